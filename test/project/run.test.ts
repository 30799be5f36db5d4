import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { SaxesParser } from 'saxes';
import { expect, test, vi } from 'vitest';
import { run } from '../../src/api/index.js';
import { runProject } from '../../src/project/run.js';
import { BAD, ENDLESS, GOOD, SPEC } from '../support/designs.js';
import { CLI, Folder, hasProgram } from '../support/folder.js';

const CHECKS = {
  good: { spec: 'spec.sv', impl: 'good.sv' },
  bad: { spec: 'spec.sv', impl: 'bad.sv' },
  broken: { spec: 'spec.sv', impl: 'broken.sv' },
  endless: { spec: 'endless.sv' },
};

function project(checks: object[]): Folder {
  const files = {
    'spec.sv': SPEC,
    'good.sv': GOOD,
    'bad.sv': BAD,
    'broken.sv': GOOD.replace('(a - b)', '(a < c)'),
    'endless.sv': ENDLESS,
    'polyeq.json': { checks },
  };
  return new Folder(Object.fromEntries(Object.entries(files).map(([name, content]) => [`hw/${name}`, content])));
}

function elementsOf(xml: string): { name: string; attributes: Record<string, string> }[] {
  const elements: ReturnType<typeof elementsOf> = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ name, attributes }));
  parser.write(xml).close();
  return elements;
}

/** The processes that `parent` started, once there are so many. */
function childrenOf(parent: number, count: number): Promise<number[]> {
  return vi.waitFor(() => {
    const children = execFileSync('pgrep', ['-P', String(parent)], { encoding: 'utf8' })
      .trim()
      .split('\n')
      .map(Number);
    expect(children).toHaveLength(count);
    return children;
  }, 60_000);
}

function isRunning(id: number): boolean {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(id)], { encoding: 'utf8' }).includes('Z');
  } catch {
    return false;
  }
}

test('every check runs whatever the others do, and each format says the same', async () => {
  const folder = project([
    { ...CHECKS.endless, name: 'slow', timeout: 0.1 },
    { ...CHECKS.endless, name: 'large', memory: 90 },
    { ...CHECKS.bad, name: 'm <&> "a|b", 100%\n::notice::x\u0001\uFFFF' },
    { ...CHECKS.broken, name: 'true' },
    { ...CHECKS.good, name: 'm <&>' },
  ]).write({ 'summary.md': 'earlier\n' });
  const github = {
    GITHUB_ACTIONS: 'true',
    GITHUB_WORKSPACE: folder.path,
    GITHUB_STEP_SUMMARY: folder.at('summary.md'),
  };
  const { status, stdout, stderr } = await folder.polyeq(['run', 'hw', '--json', '--junit', 'out/junit.xml'], github);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    verdict: 'different',
    checks: [
      { unknown: { limit: 'time' } },
      { unknown: { limit: 'memory' } },
      { verdict: 'different' },
      { error: { file: 'hw/broken.sv', line: 2 } },
      { verdict: 'equivalent' },
    ],
  });

  const elements = elementsOf(folder.read('out/junit.xml'));
  expect(elements.map(({ name }) => name).join(' ')).toBe(
    'testsuites testsuite testcase error testcase error testcase failure testcase error testcase',
  );
  expect(elements[1].attributes).toMatchObject({ tests: '5', failures: '1', errors: '3' });
  expect([elements[8].attributes.name, elements[10].attributes.name]).toEqual(['true', 'm <&>']);

  const commands = stderr.split('\n').filter((line) => line.trim().startsWith('::'));
  expect(commands.map((line) => line.split(' ')[0])).toEqual(['::error', '::error', '::error', '::error']);
  expect(commands[0]).toContain('title=m <&> "a|b"%2C 100%25');
  expect(commands[3]).toMatch(/^::error file=hw\/broken\.sv,line=2,col=\d+,title=true%3A error::/);
  expect(folder.read('summary.md')).toMatch(/^earlier\n## polyeq[^<]*\| m &lt;&amp;&gt; "a\\\|b"[^<]*$/);
});

test('the exit code is the first of 1, 4, 2, 3; lines are plain unless colour is asked for', async () => {
  const folder = project([{ ...CHECKS.endless, timeout: 0.1 }, CHECKS.good, CHECKS.broken, CHECKS.good]);
  const all = await folder.polyeq(['run', 'hw/polyeq.json'], { FORCE_COLOR: '1', NO_COLOR: '1' });
  const proved = await folder.polyeq(['run', 'hw/polyeq.json', '--shard', '2/2'], { FORCE_COLOR: '1' });
  expect([all.status, proved.status]).toEqual([2, 0]);
  expect(all.stdout).toMatch(/^[^\p{Cc}]*(\n[^\p{Cc}]*)*4 checks: 2 equivalent.*, 1 unknown, 1 error.*\n$/u);
  expect(proved.stdout).toContain('\u001b[32m');
});

test('shards take every check once', async () => {
  const config = project([{ ...CHECKS.good, params: { W: [1, 2, 3, 4, 5] } }]).at('hw');
  const shards: string[][] = [];
  for (const shard of ['1/3', '2/3', '3/3', '6/6'])
    await run({ config, shard, jobs: 1, onStart: (names) => shards.push(names) });
  expect(shards).toEqual([['good[W=1]', 'good[W=4]'], ['good[W=2]', 'good[W=5]'], ['good[W=3]'], []]);
  for (const shard of ['0/3', '4/3', 'half'])
    expect(await run({ config, shard })).toMatchObject({ error: { code: 'usage' } });
});

test('a check writes its own testbench, one for each value of a sweep', async () => {
  const folder = project([
    { ...CHECKS.bad, params: { W: [4, 8] }, testbench: 'out/bug.sv' },
    { ...CHECKS.good, report: 'spec.sv' },
  ]);
  expect(await run({ config: folder.at('hw') })).toMatchObject({
    checks: [{ verdict: 'different' }, { verdict: 'different' }, { error: { code: 'cannot-write' } }],
  });
  expect(readdirSync(folder.at('hw/out')).sort()).toEqual(['bug-W=4.sv', 'bug-W=8.sv']);
});

test('a source is never written over, and a project that cannot be read still gives a failing report', async () => {
  const folder = project([]);
  const [refused, empty] = await Promise.all(
    ['hw/spec.sv', 'junit.xml'].map((junit) => folder.polyeq(['run', 'hw', '--junit', junit])),
  );
  expect([refused.status, empty.status, folder.read('hw/spec.sv')]).toEqual([2, 2, SPEC]);
  expect(elementsOf(folder.read('junit.xml'))[0].attributes.errors).toBe('1');
});

test.skipIf(!hasProgram('pgrep'))('a check whose process dies is a fault, and the rest finish', async () => {
  const { child, finished } = project([CHECKS.endless, CHECKS.good, CHECKS.broken]).start(process.execPath, [
    CLI,
    'run',
    'hw',
    '--jobs',
    '1',
    '--json',
  ]);
  const [worker] = await childrenOf(child.pid!, 1);
  process.kill(worker, 'SIGTERM');
  const { status, stdout } = await finished;
  expect(status).toBe(4);
  expect(JSON.parse(stdout).checks).toMatchObject([
    { error: { code: 'internal-error' } },
    { verdict: 'equivalent' },
    { verdict: 'error' },
  ]);
});

test.skipIf(!hasProgram('pgrep'))('Ctrl-C leaves no process behind', async () => {
  const { child, finished } = project([CHECKS.good, CHECKS.endless, CHECKS.endless]).start(process.execPath, [
    CLI,
    'run',
    'hw',
    '--jobs',
    '2',
  ]);
  await once(child.stdout!, 'data');
  const workers = await childrenOf(child.pid!, 2);
  child.kill('SIGINT');
  expect((await finished).signal).toBe('SIGINT');
  await vi.waitFor(() => expect(workers.filter(isRunning)).toEqual([]), 20_000);
});

test('a check gets only the cores that are idle, unless it says how many it wants', async () => {
  const threadsOf = async (checks: object[], jobs: number): Promise<unknown[]> => {
    const given: unknown[] = [];
    await runProject({ config: project(checks).at('hw'), jobs, cache: false }, ({ threads }) => {
      given.push(threads);
      return Promise.resolve({ verdict: 'unknown', outputs: [], warnings: [], seconds: 0 });
    });
    return given;
  };
  const cores = availableParallelism();
  const all = new Array<object>(cores).fill(CHECKS.good);
  expect(await threadsOf([{ ...CHECKS.good, threads: 7 }, ...all.slice(1)], cores)).toEqual([
    7,
    ...all.slice(1).map(() => 1),
  ]);
  expect(await threadsOf([CHECKS.good], cores)).toEqual([Math.min(4, cores)]);
});
