// The terms of a pass: what "equivalent" covers, and what polyeq warned of on the way.
import type { Diagnostic } from '../base/diagnostic.js';
import type { CheckResult, ProveResult } from '../base/result/check.js';
import { place } from './text.js';

type Result = CheckResult | ProveResult;

/** Assumptions, don't-cares, black boxes and the cycles that count, a sentence each. */
export function scopeOf(result: Result): string[] {
  return 'proved' in result ? (result.proved ?? []) : [];
}

/** The scope and then the warnings, a line each. */
export function termsOf(result: Result): string[] {
  return [...scopeOf(result), ...result.warnings.map(warningLine)];
}

export function warningLine(warning: Diagnostic): string {
  const where = warning.file === undefined ? '' : `${place(warning)}: `;
  return `Warning: ${where}${warning.message.replace(/\s*\n\s*/g, ' ')} [${warning.code}]`;
}
