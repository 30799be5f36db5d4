// The braces of a glob: `{a,b}` and `{1..12}`.
import { limitError, LIMITS } from '../limits.js';

/** One alternative of a pair of braces. */
export interface Arm {
  text: string;
  /** The braces end the pattern, after a dot, as in `*.{v,sv}`. */
  isExtension: boolean;
}

/** A pattern without braces, and the arms that it took. */
export interface Expansion {
  pattern: string;
  arms: Arm[];
}

interface Group {
  start: number;
  end: number;
  alternatives: string[];
}

export function expandBraces(pattern: string): Expansion[] {
  const group = firstGroup(pattern);
  if (group === undefined) return [{ pattern, arms: [] }];
  const [before, after] = [pattern.slice(0, group.start), pattern.slice(group.end)];
  const isExtension = after === '' && before.endsWith('*.');
  const rests = expandBraces(after);
  const expansions: Expansion[] = [];
  for (const text of group.alternatives) {
    const arm = { text, isExtension };
    for (const inner of expandBraces(text)) {
      requireFew(expansions.length + rests.length);
      for (const rest of rests) {
        expansions.push({ pattern: before + inner.pattern + rest.pattern, arms: [arm, ...inner.arms, ...rest.arms] });
      }
    }
  }
  return expansions;
}

/** The first outermost pair that holds a comma or a range. A backslash protects the character after it. */
function firstGroup(pattern: string): Group | undefined {
  let depth = 0;
  let cuts: number[] = [];
  for (const { 0: mark, index } of pattern.matchAll(/\\.|[{},]/g)) {
    if (mark === '{' && depth++ === 0) cuts = [index];
    else if (mark === ',' && depth === 1) cuts.push(index);
    else if (mark === '}' && depth > 0 && --depth === 0) {
      const parts = cuts.map((cut, i) => pattern.slice(cut + 1, cuts[i + 1] ?? index));
      const alternatives = parts.length > 1 ? parts : rangeOf(parts[0]);
      if (alternatives !== undefined) return { start: cuts[0], end: index + 1, alternatives };
    }
  }
  return undefined;
}

/** `8..10` is 8, 9 and 10; `08..10` keeps two digits; `a..c` is three letters. */
function rangeOf(text: string): string[] | undefined {
  const numbers = /^(\d+)\.\.(\d+)$/.exec(text)?.slice(1);
  if (numbers !== undefined) {
    const digits = Math.max(...numbers.map((end) => (end.startsWith('0') ? end.length : 0)));
    return between(numbers.map(Number)).map((each) => String(each).padStart(digits, '0'));
  }
  const letters = /^([a-z])\.\.([a-z])$/i.exec(text)?.slice(1);
  return letters && between(letters.map((letter) => letter.charCodeAt(0))).map((code) => String.fromCharCode(code));
}

function between([first, last]: number[]): number[] {
  const length = Math.abs(last - first) + 1;
  requireFew(length);
  return Array.from({ length }, (_, i) => Math.min(first, last) + i);
}

function requireFew(count: number): void {
  if (!(count <= LIMITS.braces.most)) throw limitError('braces');
}
