// What is written of a run that breaks the claim about operations.
import { describe, expect, test } from 'vitest';
import { checkPage } from '../../../src/report/page/page.js';
import { formatComparison } from '../../../src/report/terminal.js';
import { formatVcd } from '../../../src/report/vcd.js';
import { checkWithArtifactsTask } from '../../../src/task/check-with-artifacts.js';
import { hasIcarus, runIcarus } from '../../support/icarus.js';
import { taskContext } from '../../support/in-process.js';

const RIGHT = { ready: 'n == 0', fin: 'n == 2', y: 'x + 1' };

function design(wrong: Partial<typeof RIGHT> = {}): string {
  const { ready, fin, y } = { ...RIGHT, ...wrong };
  return `module spec (input [7:0] \\<a> , output [7:0] y); assign y = \\<a>  + 1; endmodule
    module impl (input clk, rst, go, input [7:0] \\<a> , output ready, fin, output [7:0] y);
      reg [1:0] n; reg [7:0] x; reg used;
      assign ready = ${ready}, fin = ${fin}, y = ${y};
      always @(posedge clk) begin
        n <= rst || n == 2 ? 0 : n != 0 || go && ready ? n + 1 : 0;
        used <= !rst && (used || n == 2);
        if (n == 0) x <= \\<a> ;
      end
    endmodule`;
}

function check(text: string) {
  const options = { spec: { text }, reset: 'rst', start: 'go && ready', done: 'fin', within: '2:2' };
  return checkWithArtifactsTask({ ...options, wanted: { testbench: 'bug.sv', waveform: true } }, taskContext(1200));
}

test.skipIf(!hasIcarus).each([
  ['result', { y: 'x + 1 + used' }],
  ['done', { fin: 'n == 2 || n == 1 && x == 3' }],
  ['no done', { fin: 'n == 2 && x != 3' }],
  ['start', { ready: 'n != 2' }],
  ['no start', { ready: 'n == 0 && !used' }],
  ['undefined', { fin: "n == 2 ? 1'bx : 0" }],
])("the testbench of the fault '%s' fails until it is repaired", async (fault, wrong) => {
  const { counterexample, artifacts } = await check(design(wrong));
  expect(counterexample!.fault).toBe(fault);
  const run = (text: string) => runIcarus([text, artifacts.testbench!], ['-s', 'polyeq_testbench']);
  expect(run(design(wrong))).toMatchObject({ status: 1, output: expect.stringContaining('differs') });
  expect(run(design())).toMatchObject({ status: 0, output: expect.stringContaining('PASS') });
});

describe('a wrong result', async () => {
  const { artifacts, ...untimed } = await check(design({ y: 'x == 200 ? 0 : x + 1' }));
  const result = { ...untimed, seconds: 0 };

  test('is a table of cycles', () => {
    const rows = formatComparison(result).split('\n');
    expect(rows.slice(rows.indexOf('Run') + 1).slice(0, 5)).toEqual([
      '  cycle         <a>   rst  go  ready  fin  y',
      '  0      reset  0     1    0   1      0',
      '  1      start  0xc8  0    1   1      0',
      '  2             0     0    0   0      0',
      '  3      done   0     0    0   0      1    0',
    ]);
  });

  test('is a dump of the changes', () => {
    const dump = formatVcd(artifacts.waveform!);
    const [, code] = /\$var reg 8 (\S+) x \$end/.exec(dump)!;
    const times = dump.split(/^#(?=\d)/m).filter((part) => part.includes(`b11001000 ${code}\n`));
    expect(times.map((part) => parseInt(part))).toEqual([20]);
  });

  test('is a waveform on the page, with names as text', () => {
    const [, waveform] = /<h2>Waveform<\/h2>([^]*?)<\/section>/.exec(checkPage({ name: 'unit', result, artifacts }))!;
    expect(waveform).toContain('>&#60;a&#62;</text>');
    expect(waveform).toContain('>c8</text>');
    expect(waveform.match(/class="read"/g)).toHaveLength(2);
  });
});
