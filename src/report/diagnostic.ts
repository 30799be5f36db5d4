import type { Diagnostic } from '../base/diagnostic.js';
import { emphasised, place, printable } from './text.js';

const WIDEST_SOURCE = 160;
const SEVERITY_TINTS = { error: 'red', warning: 'yellow', hint: 'cyan' } as const;

/** An error, a warning or a hint, with its source line and a caret. */
export function formatDiagnostic(diagnostic: Diagnostic, severity: keyof typeof SEVERITY_TINTS, color = false): string {
  const { message, code, line, column, sourceLine } = diagnostic;
  const tint = SEVERITY_TINTS[severity];
  const where = diagnostic.file === undefined ? '' : `${printable(place(diagnostic))}: `;
  const text = message.split('\n').map(printable).join('\n  ');
  const lines = [
    `${where}${emphasised(`${severity}:`, tint, color)} ${text}${severity === 'hint' ? '' : ` [${code}]`}`,
  ];
  if (sourceLine === undefined) return lines[0];
  const at = (column ?? 1) - 1;
  const start = at < WIDEST_SOURCE ? 0 : at - WIDEST_SOURCE / 2;
  const before = (start > 0 ? '…' : '') + printable(sourceLine.slice(start, at));
  const after =
    printable(sourceLine.slice(at, start + WIDEST_SOURCE)) + (sourceLine.length > start + WIDEST_SOURCE ? '…' : '');
  const gutter = String(line ?? '').padStart(5);
  lines.push(`${gutter} | ${before}${after}`.trimEnd());
  if (column !== undefined)
    lines.push(`${' '.repeat(gutter.length)} | ${' '.repeat([...before].length)}${emphasised('^', tint, color)}`);
  return lines.join('\n');
}
