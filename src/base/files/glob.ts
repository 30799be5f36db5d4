// Globs over any file system, so that a revision of git and the cache see what they look at.
import { isAbsolute, parse } from 'node:path';
import { expandBraces } from './braces.js';
import type { FileSystem } from './file-system.js';
import { pathIn } from './path.js';

/** `**` goes no deeper, which ends a walk through a link to a folder above. */
const DEEPEST = 16;

export function isPattern(text: string): boolean {
  return /[*?]|\[.+\]|\{.+\}/.test(text);
}

/** The files that a pattern without braces matches from a folder, sorted. A wildcard does not match a leading dot. */
function matchesOf(files: FileSystem, path: string, segments: readonly string[], depth: number): string[] {
  const [segment, ...rest] = segments;
  if (segment === undefined) return files.kind(path) === 'file' ? [path] : [];
  if (!isPattern(segment)) return matchesOf(files, pathIn(path, segment), rest, depth);
  if (files.kind(path) !== 'folder') return [];
  const matcher = matcherOf(segment);
  const inside = files
    .list(path)
    .filter((name) => matcher.test(name))
    .map((name) => pathIn(path, name));
  if (segment !== '**') return inside.flatMap((each) => matchesOf(files, each, rest, depth));
  const deeper = depth === DEEPEST ? [] : inside.flatMap((each) => matchesOf(files, each, segments, depth + 1));
  return [...matchesOf(files, path, rest.length === 0 ? ['*'] : rest, depth), ...deeper];
}

/** As a shell: `*`, `?`, `[a-c]`, `{a,b}`, and `**` for any folders. */
export function glob(files: FileSystem, folder: string, pattern: string): string[] {
  const found = expandBraces(pattern).flatMap(({ pattern: plain }) => {
    const root = isAbsolute(plain) ? parse(plain).root : '';
    return matchesOf(files, root || folder, plain.slice(root.length).split('/').filter(Boolean), 0);
  });
  return [...new Set(found)];
}

function matcherOf(segment: string): RegExp {
  const source = segment.replace(/\*+|\[!?\w(?:-?\w)*\]|\W/g, (part) => {
    if (part.startsWith('*')) return '.*';
    if (part.length > 1) return part.replace('!', '^').replace(/(\w)-(\w)/g, (range, a, b) => (a <= b ? range : ''));
    return part === '?' ? '.' : `\\${part}`;
  });
  return new RegExp(`^${segment.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 's');
}
