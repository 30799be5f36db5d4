import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { Graph } from '../../../src/graph/graph.js';
import { Op } from '../../../src/graph/operator.js';
import { Blaster } from '../../../src/prove/netlist/bit-blaster.js';
import { Simulator } from '../../../src/prove/netlist/simulator.js';
import { CoincidenceSearch } from '../../../src/prove/simulation/coincidences.js';

test('an uncommon sum is held while the other inputs go to their corners', () => {
  const graph = new Graph();
  const [e, f, a] = [graph.input('e', 10), graph.input('f', 10), graph.input('a', 40)];
  const both = graph.and(graph.eq(graph.binary(Op.Add, e, f), graph.constant(725n, 10)), graph.eq(a, graph.zero(40)));
  const blaster = new Blaster(graph, new Budget());
  const [bug] = blaster.word(both);
  const simulator = new Simulator(blaster.netlist, [bug]);
  const search = new CoincidenceSearch(blaster, [both], simulator);

  const random = new Random();
  let hits = 0;
  for (let pass = 0; pass < 20; pass++) {
    simulator.run(() => random.word(), new Budget());
    search.observe();
    hits += simulator.count(bug);
  }
  expect(hits).toBe(0);
  search.step(new Budget(), () => (hits += simulator.count(bug)));
  expect(hits).toBeGreaterThan(0);
});
