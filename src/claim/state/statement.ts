// What was proved about two clocked designs, or what a run shows, in words.
import type { Diagnostic } from '../../base/diagnostic.js';
import { listed } from '../parts/sharing.js';
import type { Difference } from './start-decider.js';
import { startsOf, type Question } from './product/question.js';
import { cycles } from './registers/circuit.js';

const UNREACHABLE =
  'This state is common to both designs, but it may be unreachable from their reset or initial values.';

const PICKED = {
  alike: 'Registers of spec that have no start value start like their matches or namesakes in impl.',
  anyhow:
    'Registers of spec that have no start value start as shown. With any other start of them, some run differs too.',
};

export function describeProof(question: Question, isResetProved: boolean): string[] {
  const { circuit, resets, latency, afterFill, isResetGiven, resetCycles } = question;
  const { machines, miter } = circuit;
  const starts = startsOf(question);
  const length = isResetGiven ? ` of ${cycles(resetCycles)}` : '';
  const reset = `a reset (${resets.main?.text})${length} in any state${isResetProved ? '' : ' that a run reaches'}`;
  const hasInitial = [...machines.spec.registers, ...machines.impl.registers].some(
    ({ initial }) => initial !== undefined,
  );
  const powerUp = hasInitial ? 'power-up with the initial values' : 'power-up';
  const from = starts.map((start) => (start === 'reset' ? reset : powerUp)).join(', and from ');
  const same = latency === 0 ? 'the two give the same outputs' : `impl gives spec's outputs ${cycles(latency)} later`;
  const when = afterFill && circuit.depth(miter.ports.outputs) > 0 ? " after an output's stages have all loaded" : '';
  const blank = machines.spec.registers
    .filter(
      (register) => !resets.cleared.has(register) || (starts.includes('power-up') && register.initial === undefined),
    )
    .filter((register) => register.initial === undefined || starts.includes('reset'));
  return [
    `From ${from}, ${same} in every cycle${when}.`,
    ...(resets.main === undefined ? ['No reset was found; --reset names one.'] : []),
    ...(blank.length === 0
      ? []
      : [
          `Where spec has no start value, it starts like impl, or is a don't-care until it loads: ${listed(blank.map(({ name }) => name))}.`,
        ]),
  ];
}

export function fillingWarning({ circuit, exempt }: Question): Diagnostic {
  const outputs = [...exempt].map(([name, { spec, impl }]) => `${name} in the first ${cycles(Math.max(spec, impl))}`);
  const message = `retimed stages start with other values, so these may differ after a start and are not compared: ${listed(outputs)}`;
  const { location } = circuit.miter.ports.outputs.find(({ name }) => exempt.has(name))!.impl[0];
  return { code: 'differs-while-filling', message, ...location };
}

export function initialValuesWarning({ circuit }: Question): Diagnostic {
  const message =
    'the proof rests on initial values: a reset in a state that they rule out is not shown to bring the two together';
  const { spec, impl } = circuit.machines;
  const { location } = [...impl.registers, ...spec.registers].find(({ initial }) => initial !== undefined)!;
  return { code: 'needs-initial-values', message, ...location };
}

/** `restarts` are the cycles after the opening that are a reset against the assumptions. */
export function describeRun(
  { resets, latency }: Question,
  { start, trace, product, picked }: Difference,
  restarts: readonly number[],
): string[] {
  const last = trace.cycles.length - 1;
  const length = product.opening.cycles > 1 ? ` of ${cycles(product.opening.cycles)}` : '';
  const from = {
    'power-up': 'The trace begins at power-up.',
    reset: `The trace begins with a reset (${resets.main?.text})${length}, which no assumption rules out.`,
    'common state': UNREACHABLE,
  }[start];
  return [
    latency === 0
      ? `The outputs are read in cycle ${last}.`
      : `spec's outputs are read in cycle ${last - latency}, and impl's in cycle ${last}.`,
    from,
    ...(restarts.length > 0 ? [`Cycle ${restarts.at(-1)} is a reset, which no assumption rules out.`] : []),
    ...(picked && start !== 'common state' ? [PICKED[picked]] : []),
  ];
}

export const NO_INVARIANT = {
  message: 'No invariant was found that shows the two to agree, and no run that tells them apart.',
  suggestions: [
    '--map for registers that have no start value and differ in name',
    'a reset or a valid bit that keeps a loop from reading stages before they have loaded',
    '--assume that the enables are on and the reset is off',
    'a design halfway between the two, and a check of each step',
  ],
};

export const DEPENDS_ON_START = {
  message:
    'The two differ if registers of spec that have no start value start like their likeliest matches, but no difference was found from another start of these.',
  suggestions: ['an initial value or a reset for the loops of spec, and for the stages that feed them'],
};
