import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { GOOD, SPEC } from '../support/designs.js';
import { Folder, ROOT } from '../support/folder.js';

const USER = `import { check, evaluate, prove, run, type CheckResult } from 'polyeq';

const checked: CheckResult = await check({ spec: 'spec.sv', impl: 'impl.sv', params: { W: 2 }, skip: ['algebra', 'gates', 'cut', 'simulation'] });
const evaluated = await evaluate({ file: 'spec.sv', inputs: { a: 3, b: 2 } });
console.log(checked.verdict === 'error' ? checked.error.message : checked.outputs[0].method, 'outputs' in evaluated && evaluated.outputs.y);
console.log((await prove({ text: 'a + a = 2a' })).verdict, (await run()).verdict);

// @ts-expect-error The options are typed.
export const wrong = () => check({ latency: 'two' });
`;

/** A repository with the files that a clone would have, changes that are not yet committed included. */
function freshClone(): Folder {
  const clone = new Folder();
  const names = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  }).split('\0');
  for (const name of names.filter((file) => file !== '' && existsSync(join(ROOT, file))))
    cpSync(join(ROOT, name), clone.at(name));
  return clone.commit();
}

async function succeed(folder: Folder, command: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await folder.start(command, args, { npm_config_prefer_offline: 'true' }).finished;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

async function installAndUse(source: string): Promise<void> {
  const user = new Folder({
    'package.json': { type: 'module', private: true },
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] },
      files: ['user.ts'],
    },
    'polyeq.json': { checks: [{ spec: 'spec.sv', impl: 'impl.sv' }] },
    'user.ts': USER,
    'spec.sv': SPEC,
    'impl.sv': GOOD,
  });
  await succeed(user, 'npm', 'install', '--no-audit', '--no-fund', source);
  expect(await succeed(user, 'npx', '--no', 'polyeq', 'check', 'spec.sv', 'impl.sv')).toContain('Equivalent');
  await succeed(user, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'));
  expect(await succeed(user, process.execPath, 'user.js')).toBe('z3 0x5\nequivalent equivalent\n');
  const product = ['--input', 'funct3=0', '--input', 'rs1=6', '--input', 'rs2=7'];
  expect(await succeed(user, 'npx', '--no', 'polyeq', 'eval', '@polyeq/riscv_muldiv.sv', ...product)).toContain('42');
  expect(existsSync(user.at('node_modules/polyeq/polyeq.schema.json'))).toBe(true);
}

test('npm start needs nothing before it, and leaves the clone clean', async () => {
  const clone = freshClone();
  expect(await succeed(clone, 'npm', 'start')).toMatch(/Equivalent[^]*Different[^]*proved/);
  expect(clone.git('status', '--porcelain')).toBe('');
});

test('the tarball of a fresh clone installs: command, library and types', async () => {
  const clone = freshClone();
  const tarball = (await succeed(clone, 'npm', 'pack', '--silent')).trim().split('\n').at(-1)!;
  await installAndUse(clone.at(tarball));
});

test('so does a git URL', async () => {
  await installAndUse(`git+${pathToFileURL(freshClone().path)}`);
});
