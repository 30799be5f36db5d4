import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/folder.js';

const SOURCE = join(ROOT, 'src');
const folderOf = (file) => relative(SOURCE, file).split(sep)[0];

test('a folder imports only from those that the manual lists after it', () => {
  const table = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').split('## The folders')[1];
  const order = [...table.matchAll(/^\| (`.*?`) \|/gm)].flatMap(([, names]) => names.replaceAll('`', '').split(', '));
  expect(order.toSorted()).toEqual(readdirSync(SOURCE).sort());
  const backward = readdirSync(SOURCE, { recursive: true }).filter((name) => name.endsWith('.ts')).flatMap((name) => {
    const file = join(SOURCE, name);
    const imported = [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']*\.js)'/g)].map(([, path]) => folderOf(join(dirname(file), path)));
    return imported.filter((folder) => order.includes(folder) && order.indexOf(folder) < order.indexOf(folderOf(file))).map((folder) => `${name} imports ${folder}`);
  });
  expect(backward).toEqual([]);
});
