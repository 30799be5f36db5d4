// What levels of inputs do to the registers whatever else holds, by a simulation with three values.
import type { Budget } from '../../../base/budget.js';
import { append, groupBy } from '../../../base/collections.js';
import { SIDES, type Side } from '../../../base/result/spec-impl.js';
import type { Register } from '../../../graph/design.js';
import type { Literal } from '../../../prove/netlist/netlist.js';
import { wordName } from '../../ports/namesakes.js';
import { LANES } from '../../system/lanes.js';
import { blasterOf } from '../../system/solver.js';
import type { Circuit } from '../registers/circuit.js';
import type { Setting } from './levels.js';

/** A reset may come through so many stages, none of them wider than that. */
const LONGEST_SYNCHRONISER = 8;

/** A register, or the one-bit registers that a netlist has made of one. */
export interface Word {
  side: Side;
  registers: Register[];
  width: number;
  isLoop: boolean;
  /** It is a loop, or can keep its value. */
  lasts: boolean;
}

export interface Effect {
  /** The words that get a constant, at once or, for a loop, through a synchroniser. */
  words: Set<Word>;
  /** How many bits do, in these words and in others. */
  bits: number;
}

interface Bit {
  word: Word;
  state: Literal;
  next: Literal;
  isDelay: boolean;
}

/** A bit that is as constant when the setting is turned round is data, and does not count. */
export function effectsOf(circuit: Circuit, settings: readonly Setting[], budget: Budget): Effect[] {
  const bits = stateBits(circuit, budget);
  const byWord = new Map<Word, Bit[]>();
  for (const bit of bits) append(byWord, bit.word, bit);
  const batch = LANES / 2;
  return Array.from({ length: Math.ceil(settings.length / batch) }, (_, i) =>
    settings.slice(i * batch, (i + 1) * batch),
  ).flatMap((some) => {
    const opposites = some.map((setting) => setting.map((level) => ({ ...level, high: !level.high })));
    const constant = constantLanes(circuit, bits, [...some, ...opposites], budget);
    return some.map((_, lane) => {
      const isForced = (bit: Bit): boolean => ((constant.get(bit)! >> lane) & 1) === 1;
      const isReset = (bit: Bit): boolean => isForced(bit) && ((constant.get(bit)! >> (lane + some.length)) & 1) === 0;
      const whole = [...byWord].filter(([, own]) => own.every(isForced) && own.some(isReset));
      return { words: new Set(whole.map(([word]) => word)), bits: bits.filter(isReset).length };
    });
  });
}

function stateBits(circuit: Circuit, budget: Budget): Bit[] {
  const { miter, machines } = circuit;
  const blaster = blasterOf(miter.graph, budget);
  return SIDES.flatMap((side) => {
    const machine = machines[side];
    const nexts = machine.registers.map(({ next }) => next.value);
    const image = miter.copy(side, nexts, miter.inputs(), circuit.stateOf(side));
    blaster.blast([
      ...miter.inputs(),
      ...nexts.map(image),
      ...machine.registers.map((each) => circuit.anyValue(side, each).value),
    ]);

    return groupBy(machine.registers, wordName).flatMap((registers) => {
      const width = registers.reduce((sum, register) => sum + register.width, 0);
      const isLoop = registers.some((register) => machine.loops.has(register));
      const lasts = isLoop || registers.some((register) => machine.hold(register).keeps);
      const word = { side, registers, width, isLoop, lasts };
      return registers.flatMap((register) => {
        const next = blaster.word(image(register.next.value));
        const isDelay = !word.isLoop && width <= LONGEST_SYNCHRONISER && !machine.hold(register).keeps;
        return blaster
          .word(circuit.anyValue(side, register).value)
          .map((state, i) => ({ word, state, next: next[i], isDelay }));
      });
    });
  });
}

/** For each bit, the lanes in which its next value is a constant. Each lane has one setting, and all else unknown. */
function constantLanes(
  { miter }: Circuit,
  bits: readonly Bit[],
  settings: readonly Setting[],
  budget: Budget,
): Map<Bit, number> {
  const blaster = blasterOf(miter.graph, budget);
  const { netlist } = blaster;
  const gates = netlist.cone(bits.map(({ next }) => next)).filter((gate) => netlist.isGate(gate));
  /** For each literal, the lanes in which it is surely true. */
  const sure = new Int32Array(2 * netlist.size);
  sure[1] = -1;
  settings.forEach((setting, lane) => {
    for (const { index, bit, high } of setting)
      sure[blaster.word(miter.inputs()[index])[bit] ^ Number(!high)] |= 1 << lane;
  });
  const constant = new Map<Bit, number>();
  for (let cycle = 0; cycle <= LONGEST_SYNCHRONISER; cycle++) {
    budget.spend(gates.length >> 4);
    for (const gate of gates) {
      const [a, b] = [netlist.first[gate], netlist.second[gate]];
      const isXor = netlist.isXor(gate);
      sure[2 * gate] = isXor ? (sure[a] & sure[b ^ 1]) | (sure[a ^ 1] & sure[b]) : sure[a] & sure[b];
      sure[2 * gate + 1] = isXor ? (sure[a] & sure[b]) | (sure[a ^ 1] & sure[b ^ 1]) : sure[a ^ 1] | sure[b ^ 1];
    }
    for (const bit of bits) if (cycle === 0 || bit.word.isLoop) constant.set(bit, sure[bit.next] | sure[bit.next ^ 1]);
    const delayed = bits.filter(({ isDelay }) => isDelay).map((bit) => [bit.state, sure[bit.next], sure[bit.next ^ 1]]);
    if (delayed.every(([state, high, low]) => sure[state] === high && sure[state ^ 1] === low)) break;
    for (const [state, high, low] of delayed) sure.set([high, low], state);
  }
  return constant;
}
