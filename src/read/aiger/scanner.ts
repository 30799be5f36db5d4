import { InputError, type Location } from '../../base/diagnostic.js';

const [TAB, NEWLINE, RETURN, SPACE, ZERO, NINE] = [9, 10, 13, 32, 48, 57];
const LONGEST_QUOTED_LINE = 200;

/** A cursor over an AIGER file, which mixes lines of text with binary numbers. */
export class Scanner {
  offset = 0;
  line = 1;
  private lineStart = 0;

  constructor(
    readonly file: string,
    private readonly bytes: Uint8Array,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  get location(): Location {
    return { file: this.file, line: this.line, column: this.offset - this.lineStart + 1 };
  }

  /** Steps over `text` if it comes next. */
  accept(text: string): boolean {
    for (let i = 0; i < text.length; i++) {
      if (this.bytes[this.offset + i] !== text.charCodeAt(i)) return false;
    }
    this.offset += text.length;
    return true;
  }

  atLineEnd(): boolean {
    this.skipBlanks();
    return this.remaining === 0 || this.bytes[this.offset] === NEWLINE || this.bytes[this.offset] === RETURN;
  }

  number(what: string): number {
    this.skipBlanks();
    const { bytes, offset: start } = this;
    let value = 0;
    while (bytes[this.offset] >= ZERO && bytes[this.offset] <= NINE) value = 10 * value + bytes[this.offset++] - ZERO;
    if (this.offset > start) return value;
    throw this.error(
      this.remaining === 0 ? `the file ends where ${what} should be; it was cut short` : `expected ${what}`,
    );
  }

  endLine(): void {
    if (!this.atLineEnd()) throw this.error('expected the end of the line');
    this.accept('\r');
    if (this.remaining > 0 && !this.accept('\n')) throw this.error('expected the end of the line');
    this.line++;
    this.lineStart = this.offset;
  }

  /** The text up to the end of the line, which is not consumed. */
  restOfLine(): string {
    const end = this.lineEnd();
    const text = new TextDecoder().decode(this.bytes.subarray(this.offset, end));
    this.offset = end;
    return text.trim();
  }

  /** Seven bits a byte, least significant first; the top bit says that more follow. */
  binaryNumber(): number {
    let value = 0;
    for (let weight = 1; weight <= 2 ** 28; weight *= 128) {
      if (this.remaining === 0) throw this.binaryError('the file ends among the gates; it was cut short');
      const byte = this.bytes[this.offset++];
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw this.binaryError('a gate has a number of more than 32 bits');
  }

  /** Text starts again here, after the binary gates. */
  resumeText(): void {
    this.lineStart = this.offset;
  }

  error(message: string, code = 'damaged-aiger'): InputError {
    const text = new TextDecoder().decode(
      this.bytes.subarray(this.lineStart, Math.min(this.lineEnd(), this.lineStart + LONGEST_QUOTED_LINE)),
    );
    const sourceLine = /^[\t -~]*\r?$/.test(text) ? text.trimEnd() : undefined;
    return new InputError({ code, message, ...this.location, sourceLine });
  }

  binaryError(message: string): InputError {
    return errorOnLine(this.file, this.line, `${message} (at byte ${this.offset})`);
  }

  private lineEnd(): number {
    const end = this.bytes.indexOf(NEWLINE, this.offset);
    return end < 0 ? this.bytes.length : end;
  }

  private skipBlanks(): void {
    while (this.bytes[this.offset] === SPACE || this.bytes[this.offset] === TAB) this.offset++;
  }
}

export function errorOnLine(file: string, line: number, message: string, code = 'damaged-aiger'): InputError {
  return new InputError({ code, message, file, line, column: 1 });
}
