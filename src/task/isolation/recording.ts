import { createHash } from 'node:crypto';
import type { FileSystem } from '../../base/files/file-system.js';
import type { Workspace } from '../context.js';

type Answer = ReturnType<FileSystem[keyof FileSystem]>;

/** One question to a file system, and a digest of the answer. */
export interface Read {
  question: keyof FileSystem;
  path: string;
  /** A git revision of the repository around a folder; absent for the disk. */
  revision?: { folder: string; name: string };
  answer: string;
}

export function digest(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/** Notes all that a task learns from its files, down to the includes that it looked for and did not find. */
export function recording(files: FileSystem, reads: Read[], revision?: Read['revision']): Workspace {
  const seen = new Set<string>();
  const noted = <Value extends Answer>(question: keyof FileSystem, path: string, value: Value): Value => {
    const read = { question, path, revision, answer: digestOf(value) };
    const key = JSON.stringify(read);
    if (!seen.has(key)) reads.push(read);
    seen.add(key);
    return value;
  };
  return {
    kind: (path) => noted('kind', path, files.kind(path)),
    read: (path) => noted('read', path, files.read(path)),
    list: (path) => noted('list', path, files.list(path)),
    alsoWatch: (old, folder, name) => recording(old, reads, { folder, name }),
  };
}

/** The digest of what a file system says now. Throws if it cannot answer. */
export function answerTo(files: FileSystem, question: keyof FileSystem, path: string): string {
  return digestOf(files[question](path));
}

function digestOf(value: Answer): string {
  return digest(value instanceof Uint8Array ? value : JSON.stringify(value ?? null));
}
