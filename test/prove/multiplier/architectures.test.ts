import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { ADDERS } from '../../support/adders.js';
import { AndGraph } from '../../support/and-graph.js';
import { compare } from '../../support/compare.js';
import { multiplier, multiply } from '../../support/multipliers.js';

const aiger = ({ graph, outputs }) => ({ name: 'netlist.aig', text: graph.toAiger(outputs) });
const check = (spec, netlist) =>
  compare({
    spec: typeof spec === 'string' ? { text: spec } : aiger(spec),
    impl: aiger(netlist),
    byPosition: true,
    skip: ['z3'],
    timeout: 300,
  });

/** The same netlist, but for one output bit on the inputs that end in 40 given bits. No simulation finds those. */
function withRareBug({ graph, outputs }) {
  const random = new Random(7);
  const trigger = graph
    .word(0, Math.min(40, graph.inputs))
    .reduce((all, bit) => graph.and(all, bit ^ random.below(2)), 1);
  return { graph, outputs: outputs.with(9, graph.xor(outputs[9], trigger)) };
}

async function expectProofAndBug(spec, netlist) {
  expect(await check(spec, netlist)).toMatchObject({ verdict: 'equivalent', outputs: [{ method: 'gates' }] });
  const refuted = await check(spec, withRareBug(netlist));
  expect(refuted.verdict).toBe('different');
  return refuted;
}

describe('a 32-bit multiplier is proved, and its twin with a rare bug is refuted', () => {
  test.each([
    ...Object.keys(ADDERS).map((adder) => ({ adder })),
    { tree: 'array', signedA: true },
    { tree: 'compressor', adder: 'sklansky' },
    { products: 'booth4', signedA: true, adder: 'ling' },
    { products: 'booth8', adder: 'brent-kung' },
    { products: 'booth8', signedA: true, adder: 'conditional-sum' },
    { products: 'booth16', signedA: true, adder: 'conditional-sum', byPriority: true },
    { products: 'booth16', tree: 'compressor', adder: 'sklansky' },
    { signedA: true, signedB: false },
    { m: 19, products: 'booth4' },
    { width: 32 },
    { low: 32, signedA: true },
  ])('%j', async (settings) => {
    const netlist = multiplier({ n: 32, ...settings });
    await expectProofAndBug(netlist.spec, netlist);
  });

  test('against another netlist, at 20 bits', async () => {
    const [spec, impl] = [
      multiplier({ n: 20, products: 'booth4', adder: 'carry-select' }),
      multiplier({ n: 20, tree: 'compressor' }),
    ];
    await expectProofAndBug(spec, impl);
  });

  const options = { products: 'plain', tree: 'wallace', adder: 'sklansky', signedA: false, signedB: false };

  test('with a pin that chooses signed or unsigned', async () => {
    const graph = new AndGraph(65);
    const extend = (word) => [...word, graph.and(word[31], graph.word(64, 1)[0])];
    const outputs = multiply(graph, extend(graph.word(0, 32)), extend(graph.word(32, 32)), 64, {
      ...options,
      products: 'booth4',
      signedA: true,
      signedB: true,
    });
    await expectProofAndBug(
      `module spec(input [31:0] a, b, input s, output [63:0] y);
      wire [63:0] signed_product = $signed(a) * $signed(b);
      assign y = s ? signed_product : a * b;
    endmodule`,
      { graph, outputs },
    );
  });

  test('by a constant', async () => {
    const graph = new AndGraph(32);
    const constant = [...(0x9e3779b9).toString(2)].reverse().map(Number);
    const outputs = multiply(graph, graph.word(0, 32), constant, 64, options);
    await expectProofAndBug("module spec(input [31:0] a, output [63:0] y); assign y = a * 32'h9e3779b9; endmodule", {
      graph,
      outputs,
    });
  });

  test('that feeds a second one', async () => {
    const graph = new AndGraph(96);
    const outputs = multiply(
      graph,
      multiply(graph, graph.word(0, 32), graph.word(32, 32), 64, options).slice(32),
      graph.word(64, 32),
      64,
      options,
    );
    await expectProofAndBug(
      `module spec(input [31:0] a, b, c, output [63:0] y);
      wire [63:0] p = a * b;
      assign y = p[63:32] * c;
    endmodule`,
      { graph, outputs },
    );
  });
});
