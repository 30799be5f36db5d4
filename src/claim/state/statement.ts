// What was proved about two clocked designs, or why nothing was, in words.
import { SIDES } from '../../base/result/spec-impl.js';
import type { Conclusion } from '../miter/proof-plan.js';
import type { Plan } from './induction/induction.js';
import { cycles } from './registers/circuit.js';
import { registersOf } from './registers/pairs.js';
import type { ProductMachine } from './registers/product-machine.js';

const MOST_NAMES = 6;

export function describeProof(
  { circuit, loops, latency }: ProductMachine,
  plan: Plan,
  starts: readonly string[],
): string[] {
  const { machines, miter } = circuit;
  const depth = circuit.depth(miter.ports.outputs);
  const stalls = SIDES.some((side) =>
    machines[side].registers.some(
      (register) => !machines[side].loops.has(register) && machines[side].hold(register).keeps,
    ),
  );
  const waitsForLoop =
    depth > 0 &&
    SIDES.some((side) => {
      const machine = machines[side];
      const enables = machine.registers
        .filter((register) => !machine.loops.has(register))
        .flatMap((register) => machine.hold(register).stretches());
      return [...machine.feeding(enables)].some((register) => machine.loops.has(register));
    });
  const from = starts.length === 0 ? 'From any states' : `From ${starts.join(' or ')}`;
  const same = latency === 0 ? 'the two give the same outputs' : `impl gives spec's outputs ${cycles(latency)} later`;
  const takes =
    plan.byHistory || plan.jumps
      ? `${cycles(depth, 'enabled ')} of each stage`
      : cycles(depth, stalls ? 'enabled ' : '');
  const filled = depth === 0 ? '' : ` once their pipelines have filled, which takes ${takes}`;
  const paired = registersOf(plan.pairs);
  const ofImpl = new Set(machines.impl.registers.map(({ name }) => name));
  const unlike = machines.spec.registers.filter(
    (register) => ofImpl.has(register.name) && !paired.has(register) && machines.spec.hold(register).keeps,
  );
  return [
    `${from}, ${same} in every cycle${filled}.`,
    ...(loops.length === 0
      ? []
      : [`Paired registers, which agree in clock edge, initial value, reset and next value: ${namesOf(loops)}.`]),
    ...(unlike.length === 0 ? [] : [`These keep their values, and may differ until they load: ${namesOf(unlike)}.`]),
    ...(waitsForLoop ? ['A loop decides when some stages load. That it ever lets them fill is not proved.'] : []),
  ];
}

function namesOf(registers: readonly { name: string }[]): string {
  const more = registers.length > MOST_NAMES ? ` and ${registers.length - MOST_NAMES} more` : '';
  return (
    registers
      .slice(0, MOST_NAMES)
      .map(({ name }) => name)
      .join(', ') + more
  );
}

export function describeGap({ start, loops }: ProductMachine, failed: 'step' | 'base' | 'filling'): Conclusion['gap'] {
  switch (failed) {
    case 'filling':
      return {
        message:
          'A stage is never enabled, by the design or under the assumptions, so it never fills and nothing follows about the outputs.',
        suggestions: ['assumptions that leave its enable free, or tie it on'],
      };
    case 'base':
      return {
        message: `The designs agree once their pipelines are full, but while those fill, '${loops[0].name}' or another loop may take in what they started with.`,
        suggestions: [
          start.hasReset
            ? 'a reset of the stages that feed the loop, or a valid bit that keeps it from reading them'
            : 'initial values or a reset for the loop and the stages that feed it',
          'the same names for stages that hold the same values, or --map',
        ],
      };
    case 'step':
      return {
        message:
          'No induction closes: the designs differ in a state that no short run reaches, such as one in which only some stages have been enabled.',
        suggestions: [
          '--assume that the enables are on and the reset is off',
          'the same names for stages that hold the same values, or --map',
        ],
      };
  }
}
