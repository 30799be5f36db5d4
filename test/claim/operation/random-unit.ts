// Small units with a start and a done. Each expression is text that means the same in Verilog and in JavaScript.
import type { Random } from '../../../src/base/math/random.js';

/** All units have the inputs rst, go, take, m and a[1:0], and the outputs ready, fin and y[1:0]. */
export interface RandomUnit {
  spec: string;
  /** In the order in which they read each other. They have the outputs among them. */
  wires: Record<string, string>;
  next: Record<string, string>;
  /** The registers that a reset clears; without a reset, those that begin as 0. */
  cleared: string[];
  /** The condition of that reset. */
  clear?: string;
}

export interface Options {
  start: string;
  done: string;
  within: [min: number, max: number];
  hold: string[];
  gap: number;
  overlap: boolean;
  assume: string;
}

export interface Subject extends Options {
  unit: RandomUnit;
}

const WORDS = ['a', 'y', 'x', 'x1', 'x2', 'n'];
const FUNCTIONS = ['@ + 1', '@ ^ 2', '# ? @ + 1 : @ ^ 3', '@ + @ + @'];
const PLAIN = { hold: [], gap: 0, overlap: false, assume: '1' };

export function widthOf(name: string): number {
  return WORDS.includes(name) ? 2 : 1;
}

type Style = (random: Random, f: (word: string, mode: string) => string) => Subject;

/** It keeps its operands, counts down, and may wait for the receiver. */
const counting: Style = (random, f) => {
  const [waits, isEager, byData] = [0, 1, 2].map(() => random.below(2) === 0);
  const length = byData ? 'a' : String(random.below(3));
  const leaves = waits ? 'fin && take' : 'fin';
  const ready = isEager ? `!busy || ${leaves}` : '!busy';
  const wires = { fin: 'busy && n == 0', ready, loads: 'go && ready', y: f('x', 'k') };
  const next = {
    busy: `loads || busy && !(${leaves})`,
    n: `loads ? ${length} : n == 0 ? 0 : n - 1`,
    x: 'loads ? a : x',
    k: 'loads ? m : k',
  };
  const start = isEager && !waits && random.below(2) === 0 ? 'go' : 'go && ready';
  const within: Options['within'] = byData ? [1, 4] : [Number(length) + 1, Number(length) + 1];
  return { ...PLAIN, unit: { spec: f('a', 'm'), wires, next, cleared: ['busy'] }, start, done: leaves, within };
};

/** It adds 1 as often as a says, so the result depends on the path. */
const accumulating: Style = (random) => {
  const wires = { fin: 'busy && n == 0', ready: '!busy', y: 'x' };
  const next = { busy: 'busy ? !fin : go', n: 'busy ? n - 1 : a', x: 'busy ? x + 1 : m ? a : 0' };
  const unit = { spec: 'm ? a + a : a', wires, next, cleared: ['busy'] };
  return { ...PLAIN, unit, start: random.pick(['go && ready', 'go']), done: 'fin', within: [1, 4] };
};

/** It reads its operands at the end, and may answer at once or start on a rising request. */
const held: Style = (random, f) => {
  const [onRise, hasShortcut] = [0, 1].map(() => random.below(2) === 0);
  const length = 1 + random.below(3);
  const fin = `n == ${length}${hasShortcut ? ' || go && n == 0 && a == 0' : ''}`;
  const wires = { fin, ready: 'n == 0', y: f('a', 'm') };
  const next = { n: `fin ? 0 : n != 0 || go${onRise ? ' && !seen' : ''} ? n + 1 : 0`, seen: 'go' };
  const unit = { spec: f('a', 'm'), wires, next, cleared: ['n', 'seen'] };
  const within: Options['within'] = [hasShortcut ? 0 : 1, length];
  return { ...PLAIN, unit, start: 'go', done: 'fin', within, hold: ['all'], gap: Number(onRise) };
};

/** Two stages that never stall, stall together, or stall apart. */
const pipelined: Style = (random, f) => {
  const kind = random.below(3);
  const wires = {
    moves: kind === 0 ? '1' : '!v2 || take',
    ready: kind === 2 ? '!v1 || moves' : 'moves',
    fin: 'v2',
    y: 'x2',
  };
  const next = {
    v1: 'ready ? go : v1',
    x1: `ready ? (${f('a', 'm')}) : x1`,
    v2: 'moves ? v1 : v2',
    x2: 'moves ? x1 : x2',
  };
  const [start, done] = kind === 0 ? ['go', 'fin'] : ['go && ready', 'fin && take'];
  const unit = { spec: f('a', 'm'), wires, next, cleared: ['v1', 'v2'] };
  return { ...PLAIN, unit, start, done, within: [1, 2], overlap: true };
};

/** One place, which a result passes at once if the receiver takes it. */
const skidding: Style = (_, f) => {
  const wires = { ready: '!full', fin: 'full || go', y: `full ? x : (${f('a', 'm')})` };
  const next = { full: 'fin && !take', x: 'y' };
  const unit = { spec: f('a', 'm'), wires, next, cleared: ['full'] };
  return { ...PLAIN, unit, start: 'go && ready', done: 'fin && take', within: [0, 1] };
};

const STYLES = [counting, counting, accumulating, held, pipelined, skidding];

export function randomSubject(random: Random): Subject {
  const text = random.pick(FUNCTIONS);
  const subject = random.pick(STYLES)(random, (word, mode) => text.replaceAll('@', word).replaceAll('#', mode));
  const { unit } = subject;
  if (random.below(4) === 0) addMemory(unit, random);
  unit.clear = random.pick(['rst', 'rst', 'rst', 'late', undefined]);
  if (unit.clear === 'late') {
    unit.next.late = 'rst';
    unit.wires.ready = `!late && (${unit.wires.ready})`;
  }
  for (let count = random.pick([0, 0, 1, 1, 2]); count > 0; count--) mutate(unit, random);
  for (let count = random.pick([0, 0, 1, 2]); count > 0; count--) Object.assign(subject, otherOption(subject, random));
  if (subject.overlap) subject.hold = subject.hold.filter((name) => name !== 'all');
  return subject;
}

/** A flag that an earlier operation, or a request to a busy unit, leaves behind. */
function addMemory({ wires, next, cleared }: RandomUnit, random: Random): void {
  const cause = random.pick(['fin && y == 3', 'go && !ready', 'fin && !take', 'fin && go && a == 2']);
  next.old = random.pick([`old || ${cause}`, cause, `fin ? ${cause} : old`]);
  cleared.push('old');
  const victim = random.pick(['y', 'fin', 'ready', 'none']);
  if (victim === 'y') wires.y = `old && m ? 0 : (${wires.y})`;
  else if (victim !== 'none') wires[victim] = `(${wires[victim]}) && !old`;
}

/** Changes one token, and keeps words and flags apart. */
function mutate(unit: RandomUnit, random: Random): void {
  if (random.below(12) === 0) return void unit.cleared.splice(random.below(unit.cleared.length), 1);
  const table = random.pick([unit.wires, unit.next, unit.next]);
  const name = random.pick(Object.keys(table));
  const tokens = table[name].match(/\w+|&&|\|\||[=!]=|\S/g)!;
  const at = random.below(tokens.length);
  const token = tokens[at];
  const signals = ['a', 'go', 'take', 'm', ...Object.keys(unit.next)].filter(
    (other) => widthOf(other) === widthOf(token),
  );
  const opposites: Record<string, string> = {
    '&&': '||',
    '||': '&&',
    '==': '!=',
    '!=': '==',
    '!': '',
    0: '1',
    1: '0',
    2: '3',
    3: '2',
  };
  tokens[at] = /^[a-z]/.test(token) ? random.pick(signals) : (opposites[token] ?? token);
  table[name] = tokens.join(' ');
}

function otherOption({ within: [min, max], overlap }: Options, random: Random): Partial<Options> {
  return random.pick<Partial<Options>>([
    { within: [min, max + 1] },
    { within: [Math.min(min, max - 1), Math.max(0, max - 1)] },
    { within: [random.below(max + 1), max] },
    { gap: random.below(3) },
    { hold: random.pick([[], ['a'], ['a', 'm'], ['all']]) },
    { overlap: !overlap },
    { start: random.pick(['go', 'go && ready', 'go && m', 'ready']) },
    { done: random.pick(['fin', 'fin && take', 'ready']) },
    { assume: random.pick(['take', '!m', 'a != 3', 'take || !go']) },
  ]);
}

/** What follows the name of each module. */
export function verilogOf({ spec, wires, next, cleared, clear }: RandomUnit): { spec: string; impl: string } {
  const range = (name: string): string => `[${widthOf(name) - 1}:0]`;
  const start = (name: string): string => (clear === undefined && cleared.includes(name) ? ' = 0' : '');
  const loaded = (name: string): string =>
    clear && cleared.includes(name) ? `${clear} ? 0 : (${next[name]})` : next[name];
  const inner = Object.keys(wires).filter((name) => !['ready', 'fin', 'y'].includes(name));
  const lines = [
    '(input clk, rst, go, take, m, input [1:0] a, output ready, fin, output [1:0] y);',
    ...Object.keys(next).map((name) => `reg ${range(name)} ${name}${start(name)};`),
    ...inner.map((name) => `wire ${range(name)} ${name};`),
    ...Object.entries(wires).map(([name, text]) => `assign ${name} = ${text};`),
    ...Object.keys(next).map((name) => `always @(posedge clk) ${name} <= ${loaded(name)};`),
  ];
  return { spec: `(input m, input [1:0] a, output [1:0] y); assign y = ${spec};`, impl: lines.join('\n') };
}
