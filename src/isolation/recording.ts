import { createHash } from 'node:crypto';
import type { FileSystem } from '../input/file-system.js';

/** One question to a file system, and a digest of the answer. */
export interface Read {
  question: keyof FileSystem;
  path: string;
  answer: string;
}

export function digest(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/** Notes all that a task learns from the disk, down to the includes that it looked for and did not find. */
export function recording(fileSystem: FileSystem, reads: Read[]): FileSystem {
  const seen = new Set<string>();
  const noted = <Answer extends ReturnType<FileSystem[keyof FileSystem]>>(question: keyof FileSystem, path: string, value: Answer): Answer => {
    const read = { question, path, answer: digestOf(value) };
    const key = JSON.stringify(read);
    if (!seen.has(key)) reads.push(read);
    seen.add(key);
    return value;
  };
  return {
    kind: (path) => noted('kind', path, fileSystem.kind(path)),
    read: (path) => noted('read', path, fileSystem.read(path)),
    list: (path) => noted('list', path, fileSystem.list(path)),
  };
}

/** Whether a file system would give the same answer now. Throws if it cannot answer. */
export function stillHolds({ question, path, answer }: Read, fileSystem: FileSystem): boolean {
  return digestOf(fileSystem[question](path)) === answer;
}

function digestOf(value: ReturnType<FileSystem[keyof FileSystem]>): string {
  return digest(value instanceof Uint8Array ? value : JSON.stringify(value ?? null));
}
