import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { decideClaims } from '../../../src/prove/division/proof/decide.js';
import { Netlist } from '../../../src/prove/netlist/netlist.js';

const INPUTS = 5;

test('diagrams with cases find exactly the claims that some input breaks', () => {
  const random = new Random(1);
  const counts = { holding: 0, failing: 0 };
  for (let round = 0; round < 300; round++) {
    const netlist = new Netlist();
    const inputs = Array.from({ length: INPUTS }, () => netlist.input());
    const literals = [...inputs];
    const pick = (): number => random.pick(literals) ^ random.below(2);
    while (literals.length < 25) literals.push(netlist[random.pick(['and', 'and', 'xor'] as const)](pick(), pick()));
    const given = Array.from({ length: random.below(3) }, pick);
    const claims = Array.from({ length: 8 }, pick);
    const isSelect = (): boolean => random.below(4) === 0;
    const { failures } = decideClaims({ netlist, given, claims, guides: [pick()], isSelect }, new Budget());

    const patterns = Array.from({ length: 2 ** INPUTS }, (_, row) => {
      return new Set(inputs.filter((_, i) => (row >> i) & 1).map((input) => input >> 1));
    });
    claims.forEach((claim, index) => {
      const breaks = (ones: Set<number>): boolean =>
        [...given, claim ^ 1].every((literal) => netlist.evaluate(literal, (input) => ones.has(input)));
      expect(failures.has(index)).toBe(patterns.some(breaks));
      if (failures.has(index)) expect(breaks(failures.get(index)!)).toBe(true);
      counts[failures.has(index) ? 'failing' : 'holding']++;
    });
  }
  expect(Math.min(counts.holding, counts.failing)).toBeGreaterThan(300);
});
