// Changes that keep a term's function, and slips that seldom do.
import { randomAdder, randomProduct } from './circuits.js';
import type { TermMaker } from './random-term.js';
import {
  add,
  and,
  binary,
  bit,
  bitsOf,
  cat,
  constant,
  div,
  eq,
  lt,
  mul,
  mux,
  neg,
  not,
  or,
  rep,
  replacer,
  resize,
  shl,
  shr,
  slice,
  sub,
  subterms,
  top,
  WIDEST,
  xor,
  type Term,
} from './term.js';

/** A term with its operands. A rule that does not apply returns false. */
type Rule = (t: Term, a: Term, b: Term, maker: TermMaker) => Term | false;

const wider = (a: Term, signed = false): Term => resize(a, a.width + 1, signed);
const twice = (a: Term): Term => add(a, a);
const half = (width: number): Term => constant(2 ** (width - 1), width);
const commute: Rule = (t, a, b) => binary(t.op, b, a);
const associate: Rule = (t, a, b) => a.op === t.op && binary(t.op, a.args[0], binary(t.op, a.args[1], b));
const widen: Rule = (t, a, b, { random }) =>
  slice(binary(t.op, wider(a, random.below(2) === 0), wider(b, random.below(2) === 0)), 0, t.width);
const barrel: Rule = (t, a, b) =>
  b.width <= 4 && bitsOf(b).reduce((word, select, i) => mux(select, binary(t.op, word, constant(2 ** i, 4)), word), a);
const bitByBit: Rule = (t, a, b) => cat(...bitsOf(a).map((own, i) => binary(t.op, own, bit(b, i))));

function halves(a: Term, position: number): [low: Term, high: Term] {
  return [resize(slice(a, 0, position), a.width), resize(slice(a, position, a.width - position), a.width)];
}

/** ⌊a / d⌋ = ⌊a·⌈2^k / d⌉ / 2^k⌋ for k = width + ⌈log₂ d⌉. */
function byReciprocal(a: Term, divisor: number): Term | false {
  const k = a.width + Math.ceil(Math.log2(divisor));
  return k + a.width <= WIDEST && slice(mul(resize(a, k + a.width), Math.ceil(2 ** k / divisor)), k, a.width);
}

/** Barrett's estimate a·⌊2^width / d⌋ / 2^width is at most 1 too small. */
function byEstimate(a: Term, divisor: number): Term | false {
  const estimate =
    2 * a.width <= WIDEST && slice(mul(resize(a, 2 * a.width), Math.floor(2 ** a.width / divisor)), a.width, a.width);
  return estimate && mux(lt(sub(a, mul(estimate, divisor)), divisor), estimate, add(estimate, 1));
}

const BY_OPERATOR: Record<string, Rule[]> = {
  add: [
    commute,
    associate,
    widen,
    (_, a, b) => add(xor(a, b), twice(and(a, b))),
    (_, a, b) => add(or(a, b), and(a, b)),
    (_, a, b) => not(sub(not(a), b)),
    (_, { op, args: [x, y] }, z) => op === 'add' && add(xor(xor(x, y), z), twice(or(and(x, y), and(z, or(x, y))))),
    (t, a, b) => {
      const low = t.width > 1 && add(wider(bit(a, 0)), wider(bit(b, 0)));
      return (
        low &&
        cat(bit(low, 0), add(add(slice(a, 1, t.width - 1), slice(b, 1, t.width - 1)), resize(top(low), t.width - 1)))
      );
    },
    (t, a, b, { random }) => t.width <= 6 && cat(...randomAdder(random)(bitsOf(a), bitsOf(b))),
  ],
  sub: [widen, (_, a, b) => add(add(a, not(b)), 1), (_, a, b) => neg(sub(b, a))],
  mul: [
    commute,
    associate,
    widen,
    (_, a, b) => (b.op === 'add' || b.op === 'sub') && binary(b.op, mul(a, b.args[0]), mul(a, b.args[1])),
    (_, a, b) => sub(mul(add(a, b), b), mul(b, b)),
    (_, a, b) => mul(neg(a), neg(b)),
    (t, a, b, { random }) => {
      const position = random.below(t.width);
      return (
        position > 0 &&
        halves(a, position)
          .map((part) => mul(part, b))
          .reduce((low, high) => add(low, mul(high, 2 ** position)))
      );
    },
    (t, a, b) =>
      t.width <= 6 &&
      bitsOf(b)
        .map((select, i) => and(mul(a, 2 ** i), rep(select, t.width)))
        .reduce(add),
    (t, a, b, { random }) => t.width <= 3 && randomProduct(random, a, b, t.width, false),
  ],
  div: [
    (_, a, b, { random }) => b.op === 'const' && b.n > 1 && random.pick([byReciprocal, byEstimate])(a, b.n),
    (t, a, b) => slice(div(wider(a), wider(b)), 0, t.width),
  ],
  rem: [(_, a, b) => sub(a, mul(b, div(a, b)))],
  and: [commute, associate, bitByBit, (_, a, b) => not(or(not(a), not(b))), (_, a, b) => sub(add(a, b), or(a, b))],
  or: [commute, associate, bitByBit, (_, a, b) => add(a, and(b, not(a))), (_, a, b) => xor(xor(a, b), and(a, b))],
  xor: [
    commute,
    associate,
    bitByBit,
    (_, a, b) => sub(or(a, b), and(a, b)),
    (_, a, b) => or(and(a, not(b)), and(not(a), b)),
  ],
  not: [(_, a) => sub(neg(a), 1), (_, a) => xor(a, -1)],
  shl: [
    barrel,
    (t, a, b) => mul(a, shl(constant(1, t.width), b)),
    (_, a, b) => a.op === 'add' && add(shl(a.args[0], b), shl(a.args[1], b)),
    (_, a, b) => a.op === 'shl' && shl(a.args[0], add(resize(a.args[1], 6), resize(b, 6))),
  ],
  shr: [barrel, (t, a, b) => div(a, shl(constant(1, t.width), b)), (t, a, b) => slice(shr(wider(a), b), 0, t.width)],
  sar: [barrel, (t, a, b) => mux(top(a), not(shr(not(a), b)), shr(a, b))],
  eq: [commute, (_, a, b) => eq(sub(a, b), 0), (_, a, b) => eq(xor(a, b), 0), (_, a, b) => not(or(lt(a, b), lt(b, a)))],
  lt: [
    (_, a, b) => top(sub(wider(a), wider(b))),
    (_, a, b) => lt(not(b), not(a)),
    (_, a, b) => and(not(lt(b, a)), not(eq(a, b))),
  ],
  slt: [(_, a, b) => top(sub(wider(a, true), wider(b, true))), (_, a, b) => mux(xor(top(a), top(b)), top(a), lt(a, b))],
  mux: [
    ({ args: [s, x, y], width }) => or(and(x, rep(s, width)), and(y, rep(not(s), width))),
    ({ args: [s, x, y], width }) => add(y, mul(resize(s, width), sub(x, y))),
  ],
  sext: [(t, a) => sub(resize(xor(a, half(a.width)), t.width), 2 ** (a.width - 1))],
  slice: [
    (t, a) => resize(div(a, 2 ** t.n), t.width),
    (t, a) => t.n > 0 && slice(sub(a, resize(slice(a, 0, t.n), a.width)), t.n, t.width),
  ],
  cat: [(t, a, b) => t.args.length === 2 && add(resize(a, t.width), mul(resize(b, t.width, true), 2 ** a.width))],
};

const ANYWHERE: Rule[] = [
  (t, _a, _b, maker) => [maker.term(t.width, maker.random.below(2))].map((other) => sub(add(t, other), other))[0],
  (t, _a, _b, maker) => [maker.term(t.width, 0)].map((x) => add(t, mul(mul(x, add(x, 1)), half(t.width))))[0],
  (t, _a, _b, { random }) =>
    [random.below(t.width)].map((k) => k > 0 && halves(t, k).reduce((low, high) => or(low, mul(high, 2 ** k))))[0],
  (t, _a, _b, maker) => [maker.constant(t.width)].map((k) => mux(eq(t, k), k, t))[0],
  // Shannon's expansion on the select of a mux below.
  (t, _a, _b, { random }) => {
    const inner = random.pick([t, ...subterms([t]).filter(({ op }) => op === 'mux')]);
    return (
      inner.op === 'mux' && mux(inner.args[0], replacer(inner, inner.args[1])(t), replacer(inner, inner.args[2])(t))
    );
  },
];

const CONFUSED = [
  ['add', 'sub', 'or', 'xor', 'and'],
  ['shr', 'sar'],
  ['lt', 'slt'],
  ['zext', 'sext'],
  ['div', 'sdiv'],
  ['rem', 'srem'],
];

const SLIPS: Rule[] = [
  (t, _a, _b, { random }) =>
    CONFUSED.filter((ops) => ops.includes(t.op)).map((ops) => ({
      ...t,
      op: random.pick(ops.filter((op) => op !== t.op)),
    }))[0] ?? false,
  (t, _a, _b, { random }) =>
    t.op === 'const' && constant(random.pick([t.n + 1, t.n - 1, t.n ^ (1 << random.below(t.width))]), t.width),
  (t, _a, _b, { random }) => t.width > 1 && resize(slice(t, 0, t.width - 1), t.width, random.below(2) === 0),
  (t, a, b) =>
    (t.op === 'zext' || t.op === 'sext') &&
    ['add', 'sub', 'mul'].includes(a.op) &&
    !b &&
    binary(a.op, resize(a.args[0], t.width, t.op === 'sext'), resize(a.args[1], t.width, t.op === 'sext')),
  (t, a, b) => t.op === 'lt' && not(lt(b, a)),
  (t, a) => t.op === 'slice' && t.n > 0 && slice(a, t.n - 1, t.width),
  (t, a) => a?.width === t.width && a,
  (t, _a, _b, maker) => t.width === 1 && maker.random.pick([not(t), maker.constant(1)]),
  // On one input only.
  (t, _a, _b, maker) => xor(t, resize(maker.inputs.map((word) => eq(word, maker.random.word())).reduce(and), t.width)),
];

const ATTEMPTS = 20;

function change(root: Term, maker: TermMaker, rulesFor: (term: Term) => Rule[]): Term {
  const terms = subterms([root]);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const term = maker.random.pick(terms);
    const rules = rulesFor(term);
    const changed = rules.length > 0 && maker.random.pick(rules)(term, term.args[0], term.args[1], maker);
    if (changed && subterms([changed]).every(({ width }) => width <= WIDEST)) return replacer(term, changed)(root);
  }
  return root;
}

export function rewrite(root: Term, maker: TermMaker): Term {
  return change(root, maker, ({ op }) => (maker.random.below(8) === 0 ? ANYWHERE : (BY_OPERATOR[op] ?? [])));
}

export function mutate(root: Term, maker: TermMaker): Term {
  return change(root, maker, () => SLIPS);
}
