// A check advises in the flags of `polyeq check`. Under `run` they are keys of the project file.
import type { CheckResult, ProveResult } from '../base/result/check.js';
import { ARTIFACT_OPTIONS } from '../task/options/artifacts.js';
import { CHECK_OPTIONS } from '../task/options/commands.js';
import type { Table } from '../task/options/option.js';

const KEYS = new Map(
  Object.entries<Table[string]>({ ...CHECK_OPTIONS, ...ARTIFACT_OPTIONS }).flatMap(([key, { flag }]) =>
    (flag?.match(/(?<=^| )-[\w-]+/g) ?? []).map((name) => [name, key]),
  ),
);
/** A short flag counts only after a word, since `a -D` may be the user's own text. */
const FLAG = /(?<![\w'-])--[a-z-]+|(?<=(?:with|by|or|pass) )-[A-Z]\b/g;

function inKeys(text: string): string {
  return text.replace(FLAG, (flag) => (KEYS.has(flag) ? `"${KEYS.get(flag)}"` : flag));
}

export function withAdviceInKeys(result: CheckResult | ProveResult): CheckResult | ProveResult {
  const reworded = <Said extends { message: string }>(said: Said): Said => ({ ...said, message: inKeys(said.message) });
  const warnings = result.warnings.map(reworded);
  if (result.verdict === 'error') return { ...result, warnings, error: reworded(result.error) };
  const unknown = result.unknown && {
    ...reworded(result.unknown),
    suggestions: result.unknown.suggestions.map(inKeys),
  };
  const common = { warnings, ...(unknown && { unknown }) };
  if ('claims' in result) return { ...result, ...common };
  const { counterexample, hints } = result;
  return {
    ...result,
    ...common,
    ...(hints && { hints: hints.map(reworded) }),
    ...(counterexample?.notes && { counterexample: { ...counterexample, notes: counterexample.notes.map(inKeys) } }),
  };
}
