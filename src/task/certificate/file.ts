// A certificate as a file: a head that records the claim, a line for each step, and a last line.
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../base/diagnostic.js';
import type { RecordedClaim } from '../../base/result/verification.js';
import { MARK } from '../../report/generated-file.js';

const VERSION = 1;
export const HEAD_LINES = 3;

const CHUNK_BYTES = 1 << 20;

export function headOf(claim: RecordedClaim): string[] {
  return [`polyeq certificate ${VERSION}`, `note ${MARK}`, `claim ${JSON.stringify(claim, encode)}`];
}

/** Throws `InputError` unless the file begins as a certificate of this version. */
export function recordedClaim(file: string): RecordedClaim {
  const head: string[] = [];
  for (const line of linesOf(file)) if (head.push(line) === HEAD_LINES || !head[0].startsWith('polyeq ')) break;
  const version = /^polyeq certificate (\d+)$/.exec(head[0] ?? '')?.[1];
  if (version === undefined) throw unreadable(file, 1, 'this is not a certificate of polyeq');
  if (version !== String(VERSION))
    throw unreadable(file, 1, `the certificate has version ${version}, and this release reads version ${VERSION}`);
  const claim = parsed(head[2] ?? '');
  const isWhole = ['check', 'prove'].includes(claim?.command ?? '') && typeof claim?.folder === 'string';
  if (!isWhole || !isRecord(claim.options)) throw unreadable(file, HEAD_LINES, 'the claim cannot be read');
  return claim as RecordedClaim;
}

export function unreadable(file: string, line: number, message: string): InputError {
  return new InputError({ code: 'bad-certificate', message, file, line });
}

/** Without their ends. Only a chunk of the file is held at a time. */
export function* linesOf(file: string): Generator<string> {
  const descriptor = explaining('cannot-read', `cannot read ${file}`, () => openSync(file, 'r'));
  try {
    const [chunk, decoder] = [Buffer.allocUnsafe(CHUNK_BYTES), new StringDecoder()];
    const read = (): number => explaining('cannot-read', `cannot read ${file}`, () => readSync(descriptor, chunk));
    let rest = '';
    for (let size = read(); size > 0; size = read()) {
      const lines = (rest + decoder.write(chunk.subarray(0, size))).split(/\r?\n/);
      rest = lines.pop()!;
      yield* lines;
    }
    if (rest !== '') yield rest;
  } finally {
    closeSync(descriptor);
  }
}

/** Writes lines a chunk at a time. */
export class LineFile {
  private readonly descriptor: number;
  private text = '';

  /** `name` is what an error calls the file. */
  constructor(
    path: string,
    private readonly name = path,
  ) {
    this.descriptor = explaining('cannot-write', `cannot write ${name}`, () => openSync(path, 'w'));
  }

  readonly write = (line: string): void => {
    this.text += `${line}\n`;
    if (this.text.length > CHUNK_BYTES) this.flush();
  };

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }

  private flush(): void {
    const { text } = this;
    this.text = '';
    explaining('cannot-write', `cannot write ${this.name}`, () => writeFileSync(this.descriptor, text));
  }
}

export function explaining<Result>(code: string, what: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new InputError({ code, message: `${what}: ${(error as Error).message.replace(/^\w+: /, '')}` });
  }
}

function parsed(line: string): Partial<RecordedClaim> | undefined {
  try {
    return line.startsWith('claim ') ? (JSON.parse(line.slice('claim '.length), decode) as RecordedClaim) : undefined;
  } catch {
    return undefined;
  }
}

/** The library takes large parameters as bigints, and the text of a design as bytes. */
export function encode(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  if (given instanceof Uint8Array) return { base64: Buffer.from(given).toString('base64') };
  return typeof value === 'bigint' ? String(value) : value;
}

function decode(key: string, value: unknown): unknown {
  const isBytes = key === 'text' && isRecord(value) && typeof value.base64 === 'string';
  return isBytes ? Buffer.from(value.base64 as string, 'base64') : value;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
