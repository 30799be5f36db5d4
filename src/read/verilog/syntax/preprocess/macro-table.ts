import type { Macro } from './macro.js';

/** A macro that a file of a library folder left defined. */
export interface Offer {
  macro: Macro;
  path: string;
}

/**
 * The macros that are defined. Files of library folders have no order, so once `freeze` is called each file starts
 * from the same macros, and what it defines is only on offer to the others.
 */
export class MacroTable {
  private frozen: ReadonlyMap<string, Macro> = new Map();
  /** What changed since `freeze`; undefined hides a frozen macro. */
  private changes = new Map<string, Macro | undefined>();
  private isCleared = false;
  /** For each name, its first definition and the first that differs from it. */
  private readonly offered = new Map<string, Offer[]>();

  get(name: string): Macro | undefined {
    return this.changes.has(name) || this.isCleared ? this.changes.get(name) : this.frozen.get(name);
  }

  set(name: string, macro: Macro | undefined): void {
    this.changes.set(name, macro);
  }

  clear(): void {
    this.changes.clear();
    this.isCleared = true;
  }

  names(): string[] {
    return [...this.frozen.keys(), ...this.changes.keys()].filter((name) => this.get(name) !== undefined);
  }

  /** Nothing is on offer where the present file has undefined it. */
  offers(name: string): readonly Offer[] {
    return this.isCleared || (this.changes.has(name) && this.get(name) === undefined)
      ? []
      : (this.offered.get(name) ?? []);
  }

  freeze(): void {
    this.frozen = new Map(this.names().map((name) => [name, this.get(name)!]));
    this.restore();
  }

  /** Ends the file at `path`: its macros go on offer. */
  setAside(path: string): void {
    for (const [name, macro] of this.changes) {
      const offers = this.offered.get(name) ?? [];
      if (macro === undefined || offers.length > 1 || offers.some((offer) => areSame(offer.macro, macro))) continue;
      this.offered.set(name, [...offers, { macro, path }]);
    }
    this.restore();
  }

  private restore(): void {
    this.changes = new Map();
    this.isCleared = false;
  }
}

export function areSame(a: Macro | undefined, b: Macro | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
