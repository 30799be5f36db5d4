// What the manual shows is run: each `$ polyeq` line of a console block, each js block, and each project file.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProject } from '../../src/project/project.js';
import { CLI, Folder, ROOT } from '../support/folder.js';

const PAGES = [
  ...readdirSync(ROOT),
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const TIME = /\((<?[\d.]+ m?s)\)/g;

function blocks(language: string): { page: string; text: string }[] {
  const fence = new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm');
  return PAGES.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(fence)].map(([, text]) => ({ page, text })),
  );
}

/** A folder with the shipped examples, in which polyeq is installed. */
function checkout(): Folder {
  const folder = new Folder();
  for (const name of ['examples', 'proofs'])
    cpSync(join(ROOT, name), folder.at(name), { recursive: true, filter: (path) => !path.endsWith('.polyeq-cache') });
  mkdirSync(folder.at('node_modules'));
  symlinkSync(ROOT, folder.at('node_modules/polyeq'));
  return folder;
}

/** Times may differ. A line `...` stands for any lines, and `...` at the end of a line for the rest of it. */
function patternOf(shown: string): RegExp {
  const lines = shown.replace(TIME, '(TIME)').trimEnd().split('\n');
  const literal = (line: string): string => line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pattern = (line: string): string => (line.endsWith('...') ? `${literal(line.slice(0, -3))}.*` : literal(line));
  return new RegExp(`^${lines.map((line) => (line === '...' ? '(.*\n)*' : `${pattern(line)}\n`)).join('')}$`);
}

const COMMANDS = blocks('console').flatMap(({ page, text }) =>
  [...text.matchAll(/^\$ (?:npx )?polyeq (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, shown]) => ({
    page,
    command,
    shown,
  })),
);

test.each(COMMANDS)('$page: polyeq $command', async ({ command, shown }) => {
  const words = [...command.matchAll(/'([^']*)'|"([^"]*)"|(\S+)/g)].map(
    ([, single, double, bare]) => single ?? double ?? bare,
  );
  const { status, stdout, stderr } = await checkout().start(process.execPath, [CLI, ...words]).finished;
  expect(status, stderr).not.toBe(4);
  if (shown === '') expect(status, stderr).toBeLessThan(2);
  else expect((status === 2 ? stderr : stdout).replace(TIME, '(TIME)')).toMatch(patternOf(shown));
});

test.each(blocks('js'))('$page: a program prints what its comments say', async ({ text }) => {
  const expected = [...text.matchAll(/^console\.log.*\/\/ (.*\n)/gm)].map(([, line]) => line).join('');
  expect(await checkout().write({ 'user.mjs': text }).start(process.execPath, ['user.mjs']).finished).toMatchObject({
    status: 0,
    stdout: expected,
  });
});

test.each(blocks('json').filter(({ text }) => text.includes('"checks"')))(
  '$page: a project file is valid',
  ({ text }) => {
    expect(readProject(checkout().write({ 'polyeq.json': text }).path).items.length).toBeGreaterThan(0);
  },
);
