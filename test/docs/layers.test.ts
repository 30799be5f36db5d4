import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/folder.js';

const SOURCE = join(ROOT, 'src');
/** From the entry point down. */
const VERILOG = [
  'index.ts',
  'elaborate',
  'bind',
  'netlist',
  'execute',
  'code',
  'context.ts',
  'values',
  'syntax',
  'source-error.ts',
];

type Imports = ReadonlyMap<string, string[]>;

/** For each file, those that it imports, for values or for types, at once or late. */
const IMPORTS: Imports = new Map(
  readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.generated)\.ts$/.test(name))
    .map((name) => {
      const file = name.replaceAll(sep, '/');
      const paths = [
        ...readFileSync(join(SOURCE, name), 'utf8').matchAll(/(?:from |import[ (])'(\.[^']*)(?<!\.generated)\.js'/g),
      ];
      return [file, paths.map(([, path]) => posix.join(posix.dirname(file), `${path}.ts`))];
    }),
);

/** `order` must name all that stands in `folder`, and each may import only those after it. */
function expectOneWay(folder: string, order: string[]): void {
  const partOf = (file: string): string => file.slice(folder.length).split('/')[0];
  const isInside = (file: string): boolean => file.startsWith(folder);
  const files = [...IMPORTS.keys()].filter(isInside);
  expect(new Set(order)).toEqual(new Set(files.map(partOf)));
  const backward = files.flatMap((file) =>
    IMPORTS.get(file)!
      .filter((other) => isInside(other) && order.indexOf(partOf(other)) < order.indexOf(partOf(file)))
      .map((other) => `${file} imports ${other}`),
  );
  expect(backward).toEqual([]);
}

function cyclesOf(imports: Imports): string[] {
  const cycles: string[] = [];
  const seen = new Set<string>();
  function visit(file: string, path: string[]): void {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const other of imports.get(file)!) visit(other, [...path, file]);
  }
  for (const file of imports.keys()) visit(file, []);
  return cycles;
}

test('a folder imports only from those that the manual lists after it', () => {
  const table = readFileSync(join(ROOT, 'docs/contributing.md'), 'utf8');
  expectOneWay(
    '',
    [...table.matchAll(/^\| `(\w+)` \|/gm)].map(([, name]) => name),
  );
});

test('the parts of the Verilog reader import one way', () => expectOneWay('read/verilog/', VERILOG));

test('no file imports itself through others', () => {
  expect(
    cyclesOf(
      new Map([
        ['a', ['b', 'c']],
        ['b', ['c']],
        ['c', ['b']],
      ]),
    ),
  ).toEqual(['b → c → b']);
  expect(cyclesOf(IMPORTS)).toEqual([]);
});

const importsFrom = (folder) =>
  [...IMPORTS].filter(([file]) => file.startsWith(folder)).flatMap(([, others]) => others);

test("a report needs only the result's shape, and that only diagnostics", () => {
  expect(importsFrom('report/').filter((file) => !/^(report|base)\//.test(file))).toEqual([]);
  expect(importsFrom('base/result/').filter((file) => !/^base\/(result\/|diagnostic)/.test(file))).toEqual([]);
});

test('the certificate checker is short, and needs only the graph, the syntax of identities and the base', () => {
  const files = [...IMPORTS.keys()].filter((file) => file.startsWith('verify/'));
  const reached = new Set(files);
  for (const file of reached) for (const other of IMPORTS.get(file)!) reached.add(other);
  const isAllowed = (file: string): boolean => /^(verify\/|graph\/|base\/|read\/identity\/expression)/.test(file);
  expect([...reached].filter((file) => !isAllowed(file))).toEqual([]);
  const text = files.map((file) => readFileSync(join(SOURCE, file), 'utf8')).join('');
  expect(text.match(/(?:from |import[ (])'[^.].*/g)).toBeNull();
  expect(text.split('\n').length).toBeLessThanOrEqual(2500);
});

test('there are at most 11 folders at the top, and 16 files in any', () => {
  const folders = [...IMPORTS.keys()].map((file) => posix.dirname(file));
  expect(new Set(folders.map((folder) => folder.split('/')[0])).size).toBeLessThanOrEqual(11);
  expect(folders.filter((folder) => folders.filter((other) => other === folder).length > 16)).toEqual([]);
});
