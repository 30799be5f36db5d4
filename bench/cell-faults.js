// Changes one cell of a mapped netlist at a time, and counts the verdicts and how often the first hints name that cell.
//   node bench/cell-faults.js SPEC NETLIST LIBERTY [COUNT]      Build first.
import { readFileSync } from 'node:fs';
import { check } from '../dist/index.js';
import { loadBundle } from './bundle.js';

const [spec, netlist, lib, count = 20] = process.argv.slice(2);
const { Random } = await loadBundle('src/base/math/random.ts');
const random = new Random();
const text = readFileSync(netlist, 'utf8');
const instances = [...text.matchAll(/^\s*(\w+) +(\S+) +\(\s*(\.[^;]*)\);/gm)].map((match) => ({
  module: match[1],
  name: match[2].replace(/^\\/, ''),
  pins: [...match[3].matchAll(/\.(\w+)\(([^()]*)\)/g)].map(([, pin, net]) => ({ pin, net })),
  start: match.index,
  end: match.index + match[0].length,
}));
const pinsOf = ({ pins }) => pins.map(({ pin }) => pin).join();
const familyOf = ({ module }) => module.replace(/_X?\d+$/, '');
const isInput = ({ pin }) => /^(?:[A-D]\d?|CIN?)$/.test(pin);

/** Another cell with the same pins, or one input taken from a primary input that another cell reads. */
function mutate(cell, isRewiring) {
  const others = instances.filter((other) => pinsOf(other) === pinsOf(cell) && familyOf(other) !== familyOf(cell));
  const victim = random.pick(cell.pins.filter(isInput));
  if (victim === undefined || (!isRewiring && others.length === 0)) return undefined;
  const sources = instances.flatMap(({ pins }) => pins).filter(({ net }) => /^a\[/.test(net) && net !== victim.net);
  const pins = cell.pins.map(
    (each) => `.${each.pin}(${isRewiring && each === victim ? random.pick(sources).net : each.net})`,
  );
  const module = isRewiring ? cell.module : random.pick(others).module;
  return `${text.slice(0, cell.start)}\n${module} \\${cell.name} (${pins});${text.slice(cell.end)}`;
}

const tally = { different: 0, unknown: 0, equivalent: 0, error: 0, 'named first': 0, named: 0, 'a neighbour named': 0 };
for (let done = 0; done < count;) {
  const cell = random.pick(instances);
  const changed = mutate(cell, done % 2 === 1);
  if (changed === undefined) continue;
  done++;
  const { verdict, hints = [] } = await check({ spec, impl: { name: 'changed.v', text: changed }, lib, timeout: 20 });
  const named = hints.map(({ message }) => instances.find(({ name }) => message.includes(`instance '${name}'`)));
  const isNeighbour = (other) => other?.pins.some(({ net }) => cell.pins.some((own) => own.net === net));
  tally[verdict]++;
  tally['named first'] += Number(named[0] === cell);
  tally.named += Number(named.includes(cell));
  tally['a neighbour named'] += Number(!named.includes(cell) && named.some(isNeighbour));
  if (verdict !== 'different') console.log(`${cell.name} (${cell.module}): ${verdict}`);
}
console.log(tally);
