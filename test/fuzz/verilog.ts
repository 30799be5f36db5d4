// Pairs as Verilog text, with `x` and with pipelines, through the real reader and miter.
import type { Random } from '../../src/base/math/random.js';
import { compareModules } from '../support/compare.js';
import { insist, type Check } from './check.js';
import { TermMaker } from './random-term.js';
import { rewrite } from './rewrites.js';
import {
  and,
  constant,
  folder,
  input,
  inputsOf,
  not,
  or,
  rep,
  rootsOf,
  subterms,
  TRUE,
  xor,
  type Term,
} from './term.js';
import { truthOf } from './truth.js';

const OPERATORS = {
  add: '+',
  sub: '-',
  mul: '*',
  and: '&',
  or: '|',
  xor: '^',
  shl: '<<',
  shr: '>>',
  eq: '==',
  lt: '<',
  div: '/',
  rem: '%',
};

/** Braces make an expression self-determined. A divisor of 0 gives an `x` that the condition keeps from the result. */
function expression({ op, width, n, name }: Term, operands: string[]): string {
  const [a, b, c] = operands;
  switch (op) {
    case 'input':
      return name!;
    case 'const':
      return `${width}'d${n}`;
    case 'not':
      return `~${a}`;
    case 'zext':
      return `${width}'(${a})`;
    case 'sext':
      return `${width}'($signed(${a}))`;
    case 'rep':
      return `{${width}{${a}}}`;
    case 'slice':
      return `${width}'(${a} >> ${n})`;
    case 'cat':
      return `{${operands.toReversed().join(', ')}}`;
    case 'mux':
      return `${a} ? ${b} : ${c}`;
    case 'slt':
      return `$signed(${a}) < $signed(${b})`;
    case 'sar':
      return `$signed(${a}) >>> ${b}`;
    case 'div':
    case 'rem':
      return `${b} == 0 ? ${op === 'div' ? b : a} : ${a} ${OPERATORS[op]} ${b}`;
    case 'sdiv':
    case 'srem':
      return `${b} == 0 ? ${op === 'sdiv' ? b : a} : {$signed(${a}) ${OPERATORS[op.slice(1)]} $signed(${b})}`;
    default:
      return `${a} ${OPERATORS[op]} ${b}`;
  }
}

/** A module whose output is `value`, and `x` where `unknown` is 1. Its logic is spread over the stages of a pipeline. */
function moduleText(inputs: readonly Term[], value: Term, unknown: Term, latency: number, random: Random): string {
  const lines: string[] = [];
  const declare = (width: number, driver: (name: string) => string): string => {
    const name = `w_${lines.length}`;
    lines.push(`logic [${width - 1}:0] ${name}; ${driver(name)};`);
    return name;
  };
  const at = (stage: number, { name, width, ready }): string =>
    ready < stage
      ? at(stage, {
          name: declare(width, (register) => `always_ff @(posedge clk) ${register} <= ${name}`),
          width,
          ready: ready + 1,
        })
      : name;
  const wireOf = folder((term, args) => {
    if (term.name === 'z' + term.width)
      return { name: inputs.find(({ width }) => width === term.width)!.name, width: term.width, ready: 1 };
    const ready = Math.min(
      latency,
      Math.max(0, ...args.map((arg) => arg.ready)) + Number(args.length > 0 && random.below(4) === 0),
    );
    const text = expression(
      term,
      args.map((arg) => at(ready, arg)),
    );
    return { name: declare(term.width, (wire) => `assign ${wire} = ${text}`), width: term.width, ready };
  });
  const [y, x] = [value, unknown].map((term) => at(latency, wireOf(term)));
  const ports = [
    ...(latency > 0 ? ['input clk'] : []),
    ...inputs.map(({ name, width }) => `input [${width - 1}:0] ${name}`),
    `output [${value.width - 1}:0] y`,
  ];
  return `(${ports.join(', ')});\n${lines.join('\n')}\nassign y = ${unknown.op === 'const' && unknown.n === 0 ? y : `${y} & ~${x} | ${x} & 'x`};`;
}

/** One use of an input misses a register, and so reads the next cycle's value, which is the input `z`. */
function withLateInput(root: Term, word: Term, random: Random): Term {
  const user = random.pick([
    root,
    ...subterms([root]).filter(({ args }) => args.some(({ name }) => name === word.name)),
  ]);
  return folder<Term>((term, args) => ({
    ...term,
    args: args.map((arg) => (term === user && arg.name === word.name ? input('z', word.width) : arg)),
  }))(root);
}

export const throughVerilog: Check = async ({ pair }, random, seconds) => {
  const { left, assume } = pair;
  const { width } = left;
  const inputs = inputsOf(rootsOf(pair));
  if (inputs.length === 0) return 'no input';
  const maker = new TermMaker(random, inputs);
  const none = constant(0, width);
  const specX = random.pick([() => none, () => rep(maker.condition(0), width), () => maker.term(width, 1)])();
  const implX = random.pick([
    () => none,
    () => none,
    () => rewrite(specX, maker),
    () => and(specX, maker.term(width, 0)),
    () => rep(maker.condition(0), width),
  ])();
  const latency = random.pick([0, 0, 1, 2]);
  let right = random.below(2) === 0 ? pair.right : xor(pair.right, and(specX, maker.term(width, 0)));
  if (latency > 0 && assume === TRUE && random.below(3) === 0) right = withLateInput(right, inputs[0], random);

  const { differences } = truthOf({ left: and(not(specX), or(implX, xor(left, right))), right: none, assume });
  const isAboutNothing = truthOf({ left: not(specX), right: none, assume }).differences.length === 0;
  const assumption = folder<string>((term, args) => `{${expression(term, args)}}`)(assume);
  const result = await compareModules(
    moduleText(inputs, left, specX, 0, random),
    moduleText(inputs, right, implX, latency, random),
    {
      assume: assumption,
      latency: latency || undefined,
      skip: ['simulation', 'cut', 'z3', ...random.pick([[], ['algebra'], ['gates']] as const)],
      timeout: seconds,
    },
  );
  if (result.error?.code === 'unclocked-impl') return 'every register folds away';
  const expected = isAboutNothing ? 'error' : differences.length > 0 ? 'different' : 'equivalent';
  insist(
    result.verdict === expected || result.verdict === 'unknown',
    `${result.error?.message ?? result.verdict} where ${expected} is right`,
  );
  return `${result.verdict}${latency > 0 ? ', pipelined' : ''}`;
};
