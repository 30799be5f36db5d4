// JUnit XML has no standard. This keeps to the schema of Jenkins's xUnit plugin, junit-10.xsd.
import XmlBuilder from 'fast-xml-builder';
import type { NamedResult, RunResult } from '../base/result/run.js';
import { MARK } from './generated-file.js';
import { formatDetails, summaryOf } from './project.js';
import { termsOf, warningLine } from './terms.js';
import { printable } from './text.js';

export function formatJUnit(result: RunResult): string {
  const checks = 'error' in result ? [asCheck(result)] : result.checks;
  const count = (...verdicts: string[]): number => checks.filter(({ verdict }) => verdicts.includes(verdict)).length;
  const totals = {
    '@name': 'polyeq',
    '@tests': checks.length,
    '@failures': count('different'),
    '@errors': count('error', 'unknown'),
    '@time': result.seconds.toFixed(3),
  };
  const builder = new XmlBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    format: true,
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
  });
  const suite = { ...totals, '@skipped': 0, testcase: checks.map(testCaseOf) };
  const ofRun = 'error' in result ? [] : result.warnings.map(warningLine);
  const body = builder.build({ testsuites: { ...totals, testsuite: { ...suite, ...outputOf(ofRun) } } });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<!-- ${MARK} -->\n${body}`;
}

/** A project that cannot be read must not leave an empty report, which would pass. */
function asCheck(result: Extract<RunResult, { error: unknown }>): NamedResult {
  const { file = '', line = 1, column = 1 } = result.error;
  const name = result.error.code === 'unfinished' ? 'the run' : 'the project file';
  return { ...result, name, kind: 'check', location: { file, line, column }, cached: false };
}

function testCaseOf(check: NamedResult): object {
  const testCase = {
    '@name': xmlText(check.name),
    '@classname': `polyeq.${check.kind}`,
    '@time': check.seconds.toFixed(3),
  };
  const output = outputOf(termsOf(check));
  if (check.verdict === 'equivalent') return { ...testCase, ...output };
  const problem = {
    '@type': check.verdict,
    '@message': xmlText(summaryOf(check)),
    '#text': formatDetails(check).split('\n').map(xmlText).join('\n'),
  };
  return { ...testCase, [check.verdict === 'different' ? 'failure' : 'error']: problem, ...output };
}

function outputOf(lines: readonly string[]): object {
  return lines.length === 0 ? {} : { 'system-out': lines.map(xmlText).join('\n') };
}

/** XML 1.0 cannot hold control characters, lone surrogates or U+FFFE and U+FFFF, even escaped. */
function xmlText(text: string): string {
  return printable(text).replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}
