import { dirname, parse } from 'node:path';
import { listOf } from '../base/collections.js';
import { InputError, type Diagnostic, type Location } from '../base/diagnostic.js';
import { decodeText } from '../base/files/decode.js';
import { disk, readFile } from '../base/files/file-system.js';
import { pathIn } from '../base/files/path.js';
import { limitMessage, LIMITS } from '../base/limits.js';
import type { ArtifactOptions } from '../task/options/artifacts.js';
import type { CheckOptions, ProveOptions } from '../task/options/commands.js';
import { librariesOf, matches } from './globs.js';
import { ProjectFile, type CheckEntry, type Sweep, type SweptKey } from './project-file.js';

export const PROJECT_FILE = 'polyeq.json';
const SWEPT: Record<SweptKey, string> = { params: '', specParam: 'spec.', implParam: 'impl.' };

/** One unit of work. Its paths are relative to the project's folder. */
export type Item = { name: string; location: Location } & (
  { kind: 'check'; options: CheckOptions; files: ArtifactOptions } | { kind: 'proof'; options: ProveOptions }
);

export interface Project {
  /** As the caller named it. */
  folder: string;
  /** In an order that depends on nothing but the file and the names that its globs match. */
  items: Item[];
  warnings: Diagnostic[];
}

/** Reads a `polyeq.json`, or the one in a folder. Throws `InputError`. */
export function readProject(path: string): Project {
  const file = disk.kind(path) === 'folder' ? pathIn(path, PROJECT_FILE) : path;
  if (disk.kind(file) === undefined) {
    throw new InputError({
      code: 'file-not-found',
      message: `there is no ${file}; the least one is { "checks": [{ "spec": "spec.sv", "impl": "impl.sv" }] }`,
      file,
    });
  }
  const project = new ProjectFile(file, decodeText(readFile(disk, file)));
  const { checks = [], proofs } = project.content;
  const items: Item[] = [];
  for (const [index, entry] of checks.entries()) {
    for (const item of checksOf(project, entry, index, LIMITS.checks.most - items.length)) items.push(item);
  }
  const proofFiles = new Map<string, Location>();
  listOf(proofs).forEach((pattern, i) => {
    for (const name of matches(project, pattern, ['proofs', i])) proofFiles.set(name, project.locate(['proofs', i]));
  });
  for (const [name, location] of proofFiles) items.push({ kind: 'proof', name, location, options: { files: name } });
  if (items.length === 0)
    throw project.error('no-checks', 'there are no checks and no proofs, so there is nothing to prove', []);
  return { folder: dirname(file), items: withDistinctNames(items), warnings: project.warnings };
}

function checksOf(project: ProjectFile, check: CheckEntry, index: number, most: number): Item[] {
  const { name, params, specParam, implParam, testbench, vcd, report, certificate, ...entry } = check;
  const path = ['checks', index];
  const file = listOf(entry.impl ?? entry.spec).at(0);
  if (file === undefined)
    throw project.error('invalid-value', `checks[${index}] names no design: give 'spec', 'impl' or both`, path);
  refuseOverriddenSweeps(project, check, index);
  const libraries = librariesOf(project, check, path);
  const axes = Object.entries({ params, specParam, implParam }).flatMap(([key, sweep]) =>
    axesOf(key as SweptKey, sweep),
  );
  if (axes.reduce((count, axis) => count * axis.length, 1) > most)
    throw project.error('limit-exceeded', limitMessage('checks'), path);
  const location = project.locate(path);
  return combinations(axes).map((point) => {
    const settings = Object.keys(SWEPT).map(
      (key) => [key, valuesOf(point.filter((setting) => setting.key === key))] as const,
    );
    const labels = point.flatMap(({ label }) => label ?? []);
    return {
      kind: 'check',
      name: (name ?? parse(file).name) + (labels.length === 0 ? '' : `[${labels.join(',')}]`),
      location,
      files: { testbench: labelled(testbench, labels), vcd: labelled(vcd, labels), report: labelled(report, labels) },
      options: { ...entry, ...libraries, ...Object.fromEntries(settings), certificate: labelled(certificate, labels) },
    };
  });
}

/** The checks would be named after values that one side, or neither, was given. */
function refuseOverriddenSweeps(project: ProjectFile, check: CheckEntry, index: number): void {
  for (const key of ['specParam', 'implParam'] as const) {
    const name = Object.keys(check[key] ?? {}).find((each) => Array.isArray(check.params?.[each]));
    if (name === undefined) continue;
    const advice = `to sweep one side alone, move the list to '${key === 'specParam' ? 'implParam' : 'specParam'}'`;
    const message = `'${key}' overrides the sweep of ${name} in 'params'; ${advice}`;
    throw project.error('overridden-sweep', message, ['checks', index, key, name]);
  }
}

/** Every way to take one setting from each axis. The last axis changes fastest. */
function combinations(axes: readonly Setting[][]): Setting[][] {
  return axes.reduce<Setting[][]>(
    (points, axis) => points.flatMap((point) => axis.map((setting) => [...point, setting])),
    [[]],
  );
}

/** Each check of a sweep writes a file of its own: `bug.sv` becomes `bug-W=8.sv`. */
function labelled(path: string | undefined, labels: readonly string[]): string | undefined {
  if (path === undefined) return undefined;
  const { dir, name, ext } = parse(path);
  const escaped = labels.map((label) => label.replace(/[^\w=.-]/g, encodeURIComponent).replaceAll("'", '_'));
  return pathIn(dir, [name, ...escaped].join('-') + ext);
}

interface Setting {
  key: SweptKey;
  name: string;
  value: string | number | boolean;
  /** For the name of the check, if this is one value of a sweep. */
  label?: string;
}

function valuesOf(settings: readonly Setting[]): Record<string, Setting['value']> {
  return Object.fromEntries(settings.map(({ name, value }) => [name, value]));
}

function axesOf(key: SweptKey, sweep: Sweep = {}): Setting[][] {
  return Object.entries(sweep).map(([name, values]) =>
    listOf(values).map((value) => ({
      key,
      name,
      value,
      label: Array.isArray(values) ? `${SWEPT[key]}${name}=${value}` : undefined,
    })),
  );
}

/** CI tools tell results apart by name, so a name that stands again gets the next number that no other name has. */
function withDistinctNames(items: readonly Item[]): Item[] {
  const written = new Set(items.map(({ name }) => name));
  const counts = new Map<string, number>();
  return items.map((item) => {
    let count = (counts.get(item.name) ?? 0) + 1;
    while (count > 1 && written.has(`${item.name} (${count})`)) count++;
    counts.set(item.name, count);
    return count === 1 ? item : { ...item, name: `${item.name} (${count})` };
  });
}
