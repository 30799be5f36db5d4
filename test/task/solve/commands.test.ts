import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { claimScriptTask } from '../../../src/task/solve/claim-script.js';
import { BAD, GOOD, SPEC } from '../../support/designs.js';
import { CLI, Folder } from '../../support/folder.js';
import { taskContext } from '../../support/in-process.js';
import { responses } from './run.js';

test('over a pipe each answer comes at once, a limit is "unknown", and bad input ends it', async () => {
  const { child, finished } = new Folder().start(process.execPath, [CLI, 'solve']);
  const lines = createInterface({ input: child.stdout! })[Symbol.asyncIterator]();
  const ask = async (text: string): Promise<string> => {
    child.stdin!.write(text);
    return (await lines.next()).value;
  };
  expect(await ask('(declare-const a (_ BitVec 256)) (declare-const b (_ BitVec 256)) (check-sat)')).toBe('sat');
  const wide = (name: string): string => `(bvlshr ${name} (_ bv128 256))`;
  const product = '(_ bv97837595918749333104411413052376673278516775991951312915457140183870310267241 256)';
  const factors = `(assert (= (bvmul ${wide('a')} ${wide('b')}) ${product}))`;
  expect(await ask(`(push 1) (set-option :timeout 50) ${factors} (check-sat)`)).toBe('unknown');
  expect(await ask('(pop 1) (set-option :timeout 0) (assert (bvult a b)) (check-sat)')).toBe('sat');
  expect(await ask('(assert a) (check-sat)')).toMatch(/^\(error "<stdin>:1:\d+: expected Bool/);
  expect((await finished).status).toBe(2);
});

test('explain --smt writes a script that is unsat exactly for designs that agree', async () => {
  const ports = '(input [3:0] a, b, output logic [3:0] y)';
  const pair = (spec: string, impl: string): string =>
    `module spec ${ports}; ${spec} endmodule module impl ${ports}; ${impl} endmodule`;
  const folder = new Folder({
    'spec.sv': SPEC,
    'good.sv': GOOD,
    'bad.sv': BAD,
    'free.sv': pair('assign y = a / b;', 'assign y = b == 0 ? 7 : a / b;'),
    'x.sv': pair('assign y = b == 0 ? 0 : a / b;', 'assign y = a / b;'),
    'latch.sv': pair('assign y = a;', 'always @* if (b != 0 || a != 0) y = a;'),
  });
  const cases: [CheckOptions, string][] = [
    [{ spec: folder.at('spec.sv'), impl: folder.at('good.sv'), params: { W: 32 } }, 'unsat'],
    [{ spec: folder.at('spec.sv'), impl: folder.at('bad.sv') }, 'sat'],
    [{ spec: folder.at('spec.sv'), impl: folder.at('bad.sv'), assume: 'b == 0' }, 'unsat'],
    [{ spec: folder.at('free.sv') }, 'unsat'],
    [{ spec: folder.at('latch.sv') }, 'sat'],
  ];
  for (const [options, answer] of cases) {
    expect(await responses((await claimScriptTask(options, taskContext())).text)).toEqual([answer]);
  }
  await folder.polyeq(['explain', 'x.sv', '--smt', 'x.smt2']);
  expect(await responses(folder.read('x.smt2'), '(get-value (b))')).toEqual(['sat', '((b #x0))']);
});
