// The claim about operations by a search of all runs, as the manual words it. None of polyeq is used.
import { compileFunction } from 'node:vm';
import { widthOf, type RandomUnit, type Subject } from './random-unit.js';

type Pins = Record<'rst' | 'go' | 'take' | 'm' | 'a', number>;
type Outputs = Record<'ready' | 'fin' | 'y', number>;

const BITS = [0, 1];
const ALL_PINS: Pins[] = BITS.flatMap((go) =>
  BITS.flatMap((take) => BITS.flatMap((m) => [0, 1, 2, 3].map((a) => ({ rst: 0, go, take, m, a })))),
);
const ALL_OUTPUTS: Outputs[] = BITS.flatMap((ready) => BITS.map((fin) => ({ ready, fin, y: 0 })));

export interface Truth {
  /** The cycles of the shortest run after the reset that breaks the claim. */
  failsAfter?: number;
  /** Some run comes to a state with nothing pending from which no start follows. */
  sticks: boolean;
  canStart: boolean;
}

interface Operation {
  pins: Pins;
  age: number;
}

interface Situation {
  /** The registers, packed. */
  state: number;
  pending: Operation[];
  /** The cycles of the gap that are left. */
  pause: number;
}

type Move = 'forbidden' | 'fails' | { next: Omit<Situation, 'state'>; starts: boolean };

export function truthOf(subject: Subject, resetCycles: number): Truth {
  const step = stepOf(subject.unit);
  const move = moverOf(subject);
  const usual = ALL_PINS.filter((pins) => expression(subject.assume)(pins));
  const keyOf = ({ state, pending, pause }: Situation): string =>
    `${state} ${pause} ${pending.map(({ pins, age }) => [pins.go, pins.m, pins.a, age].join('')).join()}`;
  const reached = new Map<string, { situation: Situation; depth: number; after: Set<string> }>();
  const reach = (situation: Situation, depth: number): string => {
    const key = keyOf(situation);
    if (!reached.has(key)) reached.set(key, { situation, depth, after: new Set() });
    return key;
  };
  for (const state of firstStates(subject.unit, step, resetCycles)) reach({ state, pending: [], pause: 0 }, 0);

  const live = new Set<string>();
  for (const [key, { situation, depth, after }] of reached) {
    for (const pins of usual) {
      const { outputs, state } = step(situation.state, pins);
      const made = move(situation, pins, outputs);
      if (made === 'fails') return { failsAfter: depth + 1, sticks: false, canStart: true };
      if (made === 'forbidden') continue;
      after.add(reach({ ...made.next, state }, depth + 1));
      if (made.starts) live.add(key);
    }
  }
  for (let before = 0; before < live.size;) {
    before = live.size;
    for (const [key, { after }] of reached) if ([...after].some((other) => live.has(other))) live.add(key);
  }
  const sticks = [...reached].some(([key, { situation }]) => situation.pending.length === 0 && !live.has(key));
  return { sticks, canStart: live.size > 0 };
}

/** What one cycle means for the operations. */
function moverOf(subject: Subject): (situation: Situation, pins: Pins, outputs: Outputs) => Move {
  const { unit, within, hold, gap, overlap } = subject;
  const [min, max] = within;
  const [spec, start, done] = [unit.spec, subject.start, subject.done].map(expression);
  const reads = (text: string, name: string): boolean => new RegExp(`\\b${name}\\b`).test(text);
  const isHeldRequest = hold.includes('all');
  const inputs = ['go', 'm', 'a'] as const;
  const held = inputs.filter((name) =>
    isHeldRequest ? reads(`${unit.spec} ${subject.start}`, name) : hold.includes(name),
  );
  const unitDecides = reads(subject.start, 'ready');
  const counting = new Set(ALL_PINS.filter((pins) => ALL_OUTPUTS.some((outputs) => done(pins, outputs))));

  return ({ pending, pause }, pins, outputs) => {
    if (pending.some((operation) => held.some((name) => operation.pins[name] !== pins[name]))) return 'forbidden';
    const isDone = Boolean(done(pins, outputs));
    const starts = Boolean(start(pins, outputs)) && !(isHeldRequest && pending.length > 0);
    const endsEarlier = isDone && pending.length > 0;
    if (starts && (pause > 0 || (gap > 0 && endsEarlier))) return 'forbidden';
    if (starts && !overlap && pending.length > 0 && !isDone) return unitDecides ? 'fails' : 'forbidden';

    const queue = pending.map(({ pins: given, age }) => ({ pins: given, age: age + Number(counting.has(pins)) }));
    if (starts) queue.push({ pins, age: 0 });
    const ended = endsEarlier || (isDone && starts && min === 0) ? queue.shift() : undefined;
    if (ended === undefined && isDone && overlap) return 'fails';
    if (ended !== undefined && (ended.age < min || (spec(ended.pins) & 3) !== outputs.y)) return 'fails';
    // Each done comes in a cycle that counts.
    if (queue.some(({ age }) => age >= max) || queue.length > max) return 'fails';
    return { starts, next: { pending: queue, pause: ended === undefined ? Math.max(0, pause - 1) : gap } };
  };
}

type Step = (state: number, pins: Pins) => { outputs: Outputs; state: number };

function firstStates({ next, cleared, clear }: RandomUnit, step: Step, resetCycles: number): Set<number> {
  const fields = fieldsOf(next);
  const all = Array.from(
    { length: 2 ** fields.reduce((bits, { name }) => bits + widthOf(name), 0) },
    (_, state) => state,
  );
  const isInitial = (state: number): boolean =>
    fields.every(({ name, low, mask }) => !cleared.includes(name) || ((state >> low) & mask) === 0);
  if (clear === undefined) return new Set(all.filter(isInitial));
  const resets = ALL_PINS.map((pins) => ({ ...pins, rst: 1 }));
  let states = new Set(all);
  for (let cycle = 0, before = Infinity; cycle < resetCycles && states.size < before; cycle++) {
    before = states.size;
    states = new Set([...states].flatMap((state) => resets.map((pins) => step(state, pins).state)));
  }
  return states;
}

function fieldsOf(next: RandomUnit['next']): { name: string; low: number; mask: number }[] {
  let end = 0;
  return Object.keys(next).map((name) => ({ name, low: (end += widthOf(name)) - widthOf(name), mask: maskOf(name) }));
}

function maskOf(name: string): number {
  return 2 ** widthOf(name) - 1;
}

export function stepOf({ wires, next, cleared, clear }: RandomUnit): Step {
  const fields = fieldsOf(next);
  const loaded = (name: string): string =>
    clear && cleared.includes(name) ? `${clear} ? 0 : (${next[name]})` : next[name];
  const body = [
    'const { rst, go, take, m, a } = pins;',
    ...fields.map(({ name, low, mask }) => `const ${name} = (state >> ${low}) & ${mask};`),
    ...Object.entries(wires).map(([name, text]) => `const ${name} = (${text}) & ${maskOf(name)};`),
    `const after = ${fields.map(({ name, low, mask }) => `((${loaded(name)}) & ${mask}) << ${low}`).join(' | ')};`,
    'return { outputs: { ready, fin, y }, state: after };',
  ];
  return compileFunction(body.join('\n'), ['state', 'pins']) as Step;
}

function expression(text: string): (pins: Pins, outputs?: Outputs) => number {
  const body = `const { go, take, m, a } = pins, { ready, fin } = outputs ?? {}; return ${text};`;
  return compileFunction(body, ['pins', 'outputs']) as () => number;
}
