import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { nodesOf } from '../../../src/claim/miter/miter.js';
import { Run } from '../../../src/claim/miter/unrolling.js';
import { Circuit, machinesOf, range } from '../../../src/claim/state/registers/circuit.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { readMiter } from '../../support/in-process.js';
import { compareModules } from '../../support/compare.js';
import { pairText } from '../../support/in-process.js';

const PORTS = 'input clk, input [15:0] a, b, output [15:0] y';

function chain(stages: number, { first = 'a', step = 'r[i] + i', last = '' } = {}): string {
  return `logic [15:0] r [${stages + 1}]; assign r[0] = ${first}, y = r[${stages}] ${last};
    for (genvar i = 0; i < ${stages}; i++) always_ff @(posedge clk) r[i + 1] <= ${step};`;
}

async function runOf(body: string) {
  const miter = await readMiter({ spec: { text: pairText(PORTS, body, body) } });
  const circuit = new Circuit(miter, machinesOf(miter, new Budget()));
  return { miter, circuit, run: new Run(miter, 'impl', { start: circuit.stateOf('impl') }) };
}

describe('unrolling', () => {
  test('the end of a pipeline costs a few nodes for each stage', async () => {
    const stages = 200;
    const { miter, circuit, run } = await runOf(chain(stages));
    expect(circuit.depth(miter.ports.outputs)).toBe(stages);
    run.at(stages, nodesOf(miter.ports.outputs[0].impl));
    expect(miter.graph.size).toBeLessThan(10 * stages);
  });

  test('registers that are asked for in any order hold what a model gives them', async () => {
    const [stages, last] = [6, 9];
    const { miter, circuit, run } = await runOf(chain(stages, { step: `r[i] * 3 + (r[${stages} - i] ^ b)` }));
    const random = new Random(7);
    const registers = range(1, stages).map((i) =>
      circuit.machines.impl.registers.find(({ name }) => name === `r[${i}]`)!,
    );
    const inputs = new Map();
    const draw = (node): number => Number(inputs.set(node, BigInt(random.below(0x10000))).get(node));
    const model = [[0, ...registers.map((register) => draw(circuit.anyValue('impl', register).value))]];
    for (const cycle of range(0, last)) {
      const [, a, b] = miter.inputs(cycle).map(draw);
      const r = model[cycle].with(0, a);
      model.push([0, ...range(0, stages - 1).map((i) => (r[i] * 3 + (r[stages - i] ^ b)) & 0xffff)]);
    }
    for (let asked = 0; asked < 100; asked++) {
      const [cycle, i] = [random.below(last + 1), random.below(stages)];
      const { value } = run.state(cycle, [registers[i]]).get(registers[i])!;
      expect(Number(evaluate(miter.graph, [value], inputs)(value))).toBe(model[cycle][i + 1]);
    }
  });
});

describe('stages of one name that hold different values, one after the other', () => {
  test.each([
    ['equivalent', '- 5'],
    ['different', '- 4'],
    ['different', "- 5 + (r[5] == 16'hbeef)"],
  ])('are %s with %s at the end', async (verdict, last) => {
    const [spec, impl] = [chain(5), chain(5, { first: 'a + 5', last })].map((body) => `(${PORTS});\n${body}`);
    expect((await compareModules(spec, impl)).verdict).toBe(verdict);
  });
});
