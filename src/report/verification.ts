// The result of `verify` as text.
import type { Verification } from '../base/result/verification.js';
import { duration, emphasised, joinParagraphs, place, plural, printable } from './text.js';

const TINTS = { verified: 'green', incomplete: 'yellow', rejected: 'red' } as const;

export function formatVerification(result: Verification, color = false): string {
  const { verdict, claim, command, steps, unchecked, rejection, exported = [], seconds } = result;
  const checked = `${plural(steps, 'step')} checked${unchecked.length > 0 ? `, and ${unchecked.length} not` : ''}`;
  const summary = rejection === undefined ? checked : `${place(rejection)}: ${rejection.message}`;
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${printable(line)}`);
  return joinParagraphs([
    [
      `${emphasised(verdict.toUpperCase(), TINTS[verdict], color)}: ${printable(summary)} (${duration(seconds)})`,
      ...indented([`claim: ${command}`, ...(claim.folder === '.' ? [] : [`in: ${claim.folder}`])]),
    ],
    indented(rejection === undefined ? unchecked.map((reason) => `unchecked: ${reason}`) : []),
    indented(exported.map((path) => `wrote ${path}`)),
  ]);
}
