import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { Sat } from '../../../src/prove/sat/cdcl.js';

function solverOf(variables: number, clauses: number[][]): Sat {
  const sat = new Sat();
  for (let i = 0; i < variables; i++) sat.newVariable();
  for (const clause of clauses) sat.addClause(clause);
  return sat;
}

function pigeons(count: number, holes: number): Sat {
  const all = (length: number): number[] => [...Array(length).keys()];
  const sits = (pigeon: number, hole: number): number => 2 * (pigeon * holes + hole);
  const apart = all(holes).flatMap((hole) =>
    all(count).flatMap((a) => all(a).map((b) => [sits(a, hole) ^ 1, sits(b, hole) ^ 1])),
  );
  return solverOf(count * holes, [
    ...all(count).map((pigeon) => all(holes).map((hole) => sits(pigeon, hole))),
    ...apart,
  ]);
}

test('agrees with brute force as clauses are added, under assumptions', () => {
  const random = new Random(1);
  const seen = { sat: 0, unsat: 0 };
  for (let round = 0; round < 150; round++) {
    const variables = 3 + random.below(10);
    const literals = (length: number): number[] => Array.from({ length }, () => random.below(2 * variables));
    const holds =
      (row: number) =>
      (literal: number): boolean =>
        ((row >> (literal >> 1)) & 1) !== (literal & 1);
    const sat = solverOf(variables, []);
    let models = [...Array(2 ** variables).keys()];
    while (models.length > 0) {
      for (let i = 0; i < 4; i++) {
        const clause = literals(random.pick([2, 3, 3, 3, 3, 4]));
        sat.addClause(clause);
        models = models.filter((row) => clause.some(holds(row)));
      }
      const assumptions = literals(random.below(3));
      const allowed = models.filter((row) => assumptions.every(holds(row)));
      const answer = sat.solve(assumptions, Infinity, new Budget());
      expect(answer).toBe(allowed.length > 0 ? 'sat' : 'unsat');
      if (answer === 'sat')
        expect(
          allowed.includes([...Array(variables).keys()].reduce((row, i) => row | (Number(sat.value(2 * i)) << i), 0)),
        ).toBe(true);
      seen[answer]++;
    }
  }
  expect(Math.min(seen.sat, seen.unsat)).toBeGreaterThan(200);
});

test('finds a planted solution that takes many conflicts', () => {
  const random = new Random(2);
  for (let round = 0; round < 8; round++) {
    // Each clause is true in the all-true assignment and in its opposite, so that the signs give no hint.
    const flips = Array.from({ length: 130 }, () => random.below(2));
    const clauses = Array.from({ length: 620 }, () =>
      [0, 1, random.below(2)].map((sign) => [random.below(130)].map((i) => 2 * i + (sign ^ flips[i]))[0]),
    );
    const sat = solverOf(130, clauses);
    expect(sat.solve([], Infinity, new Budget())).toBe('sat');
    expect(clauses.every((clause) => clause.some((literal) => sat.value(literal)))).toBe(true);
  }
});

test('a limit on conflicts gives unknown, and the search can go on through the deletion of clauses', () => {
  const sat = pigeons(8, 7);
  expect(sat.solve([], 50, new Budget())).toBe('unknown');
  expect(sat.solve([], Infinity, new Budget())).toBe('unsat');
  expect(pigeons(8, 8).solve([], Infinity, new Budget())).toBe('sat');
});

test('shortening learnt clauses loses no solution', () => {
  const random = new Random(3);
  const variables = [0, 1, 2, 3, 4, 5];
  const clauseOf = (size) =>
    variables
      .toSorted(() => random.below(3) - 1)
      .slice(0, size)
      .map((i) => 2 * i + random.below(2));
  for (let round = 0; round < 60; round++) {
    const [short, long] = [Array.from({ length: 4 }, () => clauseOf(2)), clauseOf(5)];
    const sat = solverOf(variables.length, short);
    sat['vivify'](sat['attach'](long, long.length, 2), [...long]);
    for (let row = 0; row < 2 ** variables.length; row++) {
      const values = variables.map((i) => 2 * i + ((row >> i) & 1));
      const holds = [...short, long].every((clause) => clause.some((literal) => values.includes(literal)));
      expect(sat.solve(values, Infinity, new Budget())).toBe(holds ? 'sat' : 'unsat');
    }
  }
});
