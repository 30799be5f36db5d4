// Checks every cell of a Liberty file against its Verilog model. Build first.
//   node bench/liberty-cells.js CELLS.lib MODELS.v [MORE.v...]
import { check } from '../dist/index.js';
import { loadBundle } from './bundle.js';

const [liberty, ...models] = process.argv.slice(2);
const { disk, readFile } = await loadBundle('src/base/files/file-system.ts');
const cells = Buffer.from(readFile(disk, liberty))
  .toString()
  .split(/^\s*cell\s*\(/m)
  .slice(1);
const defines = { FUNCTIONAL: 1, UNIT_DELAY: '' };

/** A clock gate is compared by what it does to a register. */
function gatedRegister(name, text) {
  const pinsThatAre = (direction) =>
    [...text.matchAll(/\bpin\s*\("?(\w+)"?\)[^]*?\bdirection\s*:\s*"?(\w+)/g)]
      .filter((match) => match[2] === direction)
      .map(([, pin]) => pin);
  const source = {
    text: `module top (input ${pinsThatAre('input')}, data, output reg q = 0); wire ${pinsThatAre('output')};
      ${name} gate (.*); always @(posedge ${pinsThatAre('output')}) q <= data; endmodule`,
  };
  return { spec: source, impl: source, specLib: liberty, implLib: models };
}

const groups = new Map();
for (const text of cells) {
  const [name] = /\w+/.exec(text);
  const isGate = text.includes('clock_gating_integrated_cell');
  const sources = isGate ? gatedRegister(name, text) : { spec: liberty, impl: models, top: name };
  const { verdict, error, dontCares } = await check({ ...sources, defines });
  const outcome = error?.code ?? `${verdict}${dontCares ? ", with don't-cares" : ''}`;
  groups.set(outcome, [...(groups.get(outcome) ?? []), name]);
}
for (const [outcome, names] of groups) {
  console.log(`${outcome}: ${names.length}${outcome === 'equivalent' ? '' : `\n  ${names.join(' ')}`}`);
}
