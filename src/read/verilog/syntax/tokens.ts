import { lastAtOrBelow } from '../../../base/collections.js';
import type { Diagnostic, Location } from '../../../base/diagnostic.js';
import { Lines } from '../../../base/files/lines.js';
import type { At, SourceDiagnostic } from '../source-error.js';
import type { Kind } from './vocabulary.js';

interface Source {
  file: string;
  text: string;
  /** The position of its first character. Positions run on through all sources. */
  start: number;
  lines?: Lines;
}

/** All tokens of one design after preprocessing, each with its place in a user's file. */
export class Tokens {
  /** These two arrays are longer than the list of tokens, and are replaced when it outgrows them. */
  kinds = new Uint16Array(1024);
  positions = new Int32Array(1024);
  readonly texts: string[] = [];
  private readonly sources: Source[] = [];

  get length(): number {
    return this.texts.length;
  }

  /** Returns the position of the text's first character. */
  addSource(file: string, text: string): number {
    const last = this.sources.at(-1);
    const start = last === undefined ? 0 : last.start + last.text.length + 1;
    this.sources.push({ file, text, start });
    return start;
  }

  push(kind: Kind, text: string, position: number): void {
    const index = this.texts.length;
    if (index === this.kinds.length - 1) this.grow();
    this.kinds[index] = kind;
    this.positions[index] = position;
    this.texts[index] = text;
  }

  /** A place that is not a token, such as a directive. It is negative, so that it is no token's index. */
  static placeAt(position: number): At {
    return -1 - position;
  }

  position(at: At): number {
    return at < 0 ? -1 - at : this.positions[Math.min(at, this.length - 1)];
  }

  locate(at: At): Location {
    const { file, line, column } = this.find(at);
    return { file, line, column };
  }

  diagnostic({ code, message, at }: SourceDiagnostic): Diagnostic {
    return { code, message, ...this.find(at) };
  }

  private grow(): void {
    const [kinds, positions] = [new Uint16Array(2 * this.kinds.length), new Int32Array(2 * this.kinds.length)];
    kinds.set(this.kinds);
    positions.set(this.positions);
    [this.kinds, this.positions] = [kinds, positions];
  }

  private find(at: At): Location & { sourceLine: string } {
    const position = this.position(at);
    const source = this.sources[lastAtOrBelow(this.sources.length, (i) => this.sources[i].start, position)];
    return { file: source.file, ...(source.lines ??= new Lines(source.text)).placeOf(position - source.start) };
  }
}
