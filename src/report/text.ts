// Small pieces of text that every kind of report shares.
import picocolors from 'picocolors';
import type { Location } from '../base/diagnostic.js';

/** Users' text with its control characters spelled out, so that it cannot drive a terminal or end a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu, (character) => {
    return character === '\t' ? ' ' : `\\u{${character.codePointAt(0)!.toString(16)}}`;
  });
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few items, and how many more there are. */
export function someOf(items: readonly string[], most: number): string {
  return items.length <= most ? items.join(', ') : `${items.slice(0, most).join(', ')} and ${items.length - most} more`;
}

export function duration(seconds: number): string {
  if (seconds < 0.0005) return '<1 ms';
  return seconds < 0.1 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
}

export function place({ file, line, column }: Partial<Location>): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** Rows as lines with their columns lined up. */
export function columns(rows: readonly (readonly string[])[], indent = '  '): string[] {
  const widths: number[] = [];
  for (const row of rows) row.slice(0, -1).forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows.map((row) => (indent + row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ')).trimEnd());
}

/** Those that have lines, with an empty line between them. */
export function joinParagraphs(paragraphs: readonly string[][]): string {
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** One word of a POSIX shell command. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export const VERDICTS = {
  equivalent: { word: 'Equivalent', claim: 'proved', tint: 'green' },
  different: { word: 'Different', claim: 'false', tint: 'red' },
  unknown: { word: 'Unknown', claim: 'unknown', tint: 'yellow' },
} as const;

export function emphasised(text: string, tint: 'green' | 'red' | 'yellow' | 'cyan', color: boolean): string {
  const colors = picocolors.createColors(color);
  return colors.bold(colors[tint](text));
}
