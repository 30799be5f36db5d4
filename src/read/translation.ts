// Liberty and BLIF are read by way of Verilog, so that hierarchy, registers and faults have one meaning in all three.
import { InputError } from '../base/diagnostic.js';
import { Lines } from '../base/files/lines.js';

/** Some Verilog, and the offset of what it stands for in the user's file. */
export interface Fragment {
  text: string;
  at: number;
}

export interface TranslatedModule {
  fragments: Fragment[];
  isBlackBox?: boolean;
  /** The inouts that are known to carry only power. */
  supplies?: string[];
  /** The input that clocks the registers for which the file names no clock. */
  guessedClock?: { name: string; isAdded: boolean };
}

export class SourceText {
  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  fail(code: string, message: string, at: number): never {
    throw new InputError({ code, message, file: this.file, ...new Lines(this.text).placeOf(at) });
  }
}

/** Any name, as one of Verilog. */
export function identifier(name: string): string {
  return `\\${name.replace(/\s/g, '_') || '_'} `;
}

/** `name`, or with as many primes as make it differ from those that are taken. */
export function freeName(name: string, taken: { has(name: string): boolean }): string {
  let free = name;
  while (taken.has(free)) free += "'";
  return free;
}
