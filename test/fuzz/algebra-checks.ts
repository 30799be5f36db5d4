// What the algebra's layers promise, checked on the pair's inputs. These fail long before a verdict is wrong.
import { Budget, LimitReached, withinLimits } from '../../src/base/budget.js';
import type { Random } from '../../src/base/math/random.js';
import { cone, support } from '../../src/graph/cone.js';
import { evaluate, type Assignment } from '../../src/graph/evaluate.js';
import type { Node } from '../../src/graph/graph.js';
import { cut } from '../../src/prove/algebra/cut/cut.js';
import { discover } from '../../src/prove/algebra/cut/labels.js';
import { widen } from '../../src/prove/algebra/cut/widening.js';
import type { Facts } from '../../src/prove/algebra/facts.js';
import { Normaliser } from '../../src/prove/algebra/normaliser.js';
import { argumentsOf, type Atom } from '../../src/prove/algebra/polynomial/atom.js';
import type { Interval } from '../../src/prove/algebra/polynomial/interval.js';
import { valueAt, type Variable } from '../../src/prove/algebra/polynomial/polynomial.js';
import { shareProducts } from '../../src/prove/algebra/product-abstraction.js';
import { assuming, remainder } from '../../src/prove/algebra/remainder.js';
import { tightRange } from '../../src/prove/algebra/rules/range.js';
import { GraphWriter } from '../../src/prove/algebra/to-graph.js';
import { insist, someOf, type Check } from './check.js';
import type { Subject } from './subject.js';

const WORK = 50_000;
const ROWS = 16;

export const contains = ({ lo, hi }: Interval, value: bigint): boolean => lo <= value && value <= hi;
export const floorOf = (a: bigint, b: bigint): bigint => (a - (((a % b) + b) % b)) / b;

function meaningOf(atom: Atom, args: bigint[], inputs: Assignment): bigint {
  const [a, b] = args;
  switch (atom.kind) {
    case 'field':
      return BigInt.asUintN(atom.width, (inputs.get(atom.input) ?? 0n) >> BigInt(atom.low));
    case 'floor':
      return floorOf(a, atom.divisor);
    case 'negative':
      return BigInt(a < 0n);
    case 'zero':
      return BigInt(a === 0n);
    case 'alias':
      return a;
    case 'power':
      return a >= 0n && a < atom.width ? 1n << a : 0n;
    case 'and':
      return args.reduce((x, y) => x & y);
    case 'quotient':
      return b === 0n ? 0n : a / b;
    case 'shift':
      return a >> b;
  }
}

export function atomValues({ atoms }: Facts, inputs: Assignment): (variable: Variable) => bigint {
  const values: bigint[] = [];
  const valueOf = (variable: Variable): bigint =>
    (values[variable] ??= meaningOf(
      atoms.get(variable),
      argumentsOf(atoms.get(variable)).map((p) => valueAt(p, valueOf)),
      inputs,
    ));
  return valueOf;
}

function orTooLarge(work: () => string): string {
  const result = withinLimits(work);
  return result instanceof LimitReached ? 'too large' : result;
}

function normaliserOf({ graph, roots, claim }: Subject, random: Random): Normaliser {
  return assuming(Normaliser.of(graph, roots, new Budget(Infinity, WORK), random.below(5) === 0), claim.assume);
}

/** Under the assumption, and in a random chain of cases: each lift is its node mod 2^width, and every range holds. */
export const lifts: Check = (subject, random) =>
  orTooLarge(() => {
    const { graph, claim, truth } = subject;
    const nodes = cone(graph, [claim.left, claim.right]);
    let normaliser = normaliserOf(subject, random);
    let points = someOf(truth.rows, ROWS, random)
      .map((row) => subject.assignment(row))
      .map((inputs) => ({
        atomValue: atomValues(normaliser.facts, inputs),
        nodeValue: evaluate(graph, nodes, inputs),
      }));
    for (let cases = random.below(4); points.length > 0; cases--) {
      const { facts } = normaliser;
      insist(!facts.contradictory, 'a case that an input reaches is called contradictory');
      for (const node of nodes) {
        const [lift, exact] = [normaliser.lift(node), normaliser.exact(node)];
        const tight = tightRange(facts, exact.polynomial);
        for (const { atomValue, nodeValue } of points) {
          const value = valueAt(lift.polynomial, atomValue);
          insist(BigInt.asUintN(graph.width(node), value) === nodeValue(node), 'a lift differs from its node');
          insist(contains(lift.range, value), 'a lift leaves its range');
          insist(valueAt(exact.polynomial, atomValue) === nodeValue(node), 'an exact lift differs from its node');
          insist(
            contains(exact.range, nodeValue(node)) && contains(tight, nodeValue(node)),
            'an exact lift leaves its range',
          );
        }
      }
      for (const variable of facts.known())
        insist(
          points.every(({ atomValue }) => contains(facts.rangeOf(variable), atomValue(variable))),
          'an atom leaves its range',
        );
      if (cases === 0 || facts.known().length === 0) return 'sound';
      const variable = random.pick(facts.known());
      const value = random.pick(points).atomValue(variable);
      const range = {
        ...facts.rangeOf(variable),
        ...random.pick([{ lo: value }, { hi: value }, { lo: value, hi: value }]),
      };
      points = points.filter(({ atomValue }) => contains(range, atomValue(variable)));
      normaliser = new Normaliser(normaliser.setting, facts.clone());
      normaliser.facts.assume(facts.ring.of(variable), range);
    }
    return 'no input';
  });

/** The remainder as a graph is left − right, merged products keep both sides, and free ones can take the true values. */
export const residues: Check = (subject, random) =>
  orTooLarge(() => {
    const {
      graph,
      claim: { left, right },
      truth,
    } = subject;
    if (truth.rows.length === 0) return 'no input';
    const width = graph.width(left);
    const normaliser = normaliserOf(subject, random);
    const written = new GraphWriter(graph, normaliser.facts).wrapped(remainder(normaliser, left, right), width);
    const [merged, free] = [true, false].map((exact) => shareProducts(normaliser, left, right, exact));
    const points = someOf(truth.rows, ROWS, random).map((row) => subject.assignment(row));
    for (const inputs of points) {
      const valueOf = evaluate(graph, [left, right, written, merged.left, merged.right], inputs);
      insist(
        valueOf(written) === BigInt.asUintN(width, valueOf(left) - valueOf(right)),
        'the remainder is not the difference',
      );
      insist(
        valueOf(merged.left) === valueOf(left) && valueOf(merged.right) === valueOf(right),
        'merging products changed a side',
      );
    }
    const products = support(graph, [free.left, free.right, free.constraint]).filter((node) => !points[0].has(node));
    if (products.length !== 1 || graph.width(products[0]) > 8) return merged.shared > 0 ? 'shared products' : 'sound';
    for (const inputs of someOf(points, 3, random)) {
      insist(
        Array.from({ length: 2 ** graph.width(products[0]) }, (_, value) => BigInt(value)).some((value) => {
          const valueOf = evaluate(
            graph,
            [left, right, free.left, free.right, free.constraint],
            new Map([...inputs, [products[0], value]]),
          );
          return (
            valueOf(free.constraint) === 1n &&
            valueOf(free.left) === valueOf(left) &&
            valueOf(free.right) === valueOf(right)
          );
        }),
        'no value of the free product gives the true sides',
      );
    }
    return 'shared products';
  });

/** A′ is A and lies in its range, and if the sides differ at all they differ on a cut input. */
export const widening: Check = (subject, random) => {
  const {
    graph,
    claim: { left, right, assume },
    truth,
  } = subject;
  const width = graph.width(left);
  const rows = Array.from(truth.column(subject.pair.left).keys());
  const holds =
    (a: Node, b: Node) =>
    (row: number): boolean =>
      [evaluate(graph, [a, b], subject.assignment(row))].every((valueOf) => valueOf(a) === valueOf(b));
  const discovery = discover(graph, [left, right], [assume], ({ extended, widened }) =>
    rows.every(holds(extended, widened)),
  );
  const outermost = widen(graph, [left], { outermost: true });
  const [range] = outermost.ranges;
  for (const row of someOf(rows, ROWS, random)) {
    const valueOf = evaluate(graph, [left, right, ...discovery.widened, ...outermost.roots], subject.assignment(row));
    insist(
      [left, right, left].every((root, i) => valueOf(root) === valueOf([...discovery.widened, ...outermost.roots][i])),
      'widening changed a side',
    );
    insist(
      range === undefined || range.lo + BigInt.asUintN(width, valueOf(left) - range.lo) <= range.hi,
      'a widened sum leaves its range',
    );
  }
  if (discovery.fields.every((field) => field.kept === field.width)) return 'not cut';
  const {
    roots: [a, b],
    conditions: [assumed],
  } = cut(graph, discovery, [assume]);
  const violated = graph.and(assumed, graph.not(graph.eq(a, b)));
  insist(rows.every(holds(violated, graph.zero(1))) === subject.isEquivalent, 'the cut changed the verdict');
  return subject.isEquivalent ? 'equivalent' : 'different';
};
