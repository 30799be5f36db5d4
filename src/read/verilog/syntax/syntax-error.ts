import type { FailedMatchResult } from 'ohm-js';
import { SourceError } from '../source-error.js';
import type { Shape } from './outline.js';
import { Tokens } from './tokens.js';
import { NAME, terminalOf } from './vocabulary.js';

/** Ohm has this method but does not declare it. */
interface Failures {
  getRightmostFailures(): { text: string; type: string }[];
}

const PUNCTUATION = [';', ')', ']', '}', ',', ':', '=', '(', 'end', 'endcase'];

/** Says what stands at the point where a match failed, and what could stand there. */
export function syntaxError(match: FailedMatchResult, shape: Shape, tokens: Tokens): SourceError {
  const position = match.getRightmostFailurePosition();
  const at = shape.tokens[position];
  const failures = (match as unknown as Failures).getRightmostFailures();
  const expected = new Set(
    failures.filter(({ type }) => type === 'string').map(({ text }) => terminalOf(text.charCodeAt(0))),
  );
  const found = tokens.texts[at] ? `'${tokens.texts[at]}'` : 'the end of the text';
  const isKeyword = at < tokens.length && tokens.kinds[at] !== NAME && /^[a-z]/.test(tokens.texts[at]);

  if (
    position > 0 &&
    expected.has(';') &&
    !expected.has('NAME') &&
    tokens.locate(at - 1).line < tokens.locate(at).line
  ) {
    const end = Tokens.placeAt(tokens.position(at - 1) + tokens.texts[at - 1].length);
    const isOnLine = tokens.locate(end).line === tokens.locate(at - 1).line;
    return new SourceError({
      code: 'syntax',
      message: `expected ';' here, before ${found}`,
      at: isOnLine ? end : at - 1,
    });
  }
  const wanted = describe(expected);
  const hint = isKeyword && wanted === 'a name' ? ', which is a keyword' : '';
  return new SourceError({
    code: 'syntax',
    message: wanted ? `expected ${wanted}, not ${found}${hint}` : `unexpected ${found}`,
    at,
  });
}

function describe(expected: Set<string>): string {
  if (expected.has('always')) return 'a module item';
  if (expected.has('forever')) return 'a statement';
  if (expected.has('STRING') && expected.has('NAME')) return 'an expression';
  const listed = PUNCTUATION.filter((text) => expected.has(text))
    .slice(0, 3)
    .map((text) => `'${text}'`);
  if (expected.has('NAME')) return 'a name';
  return listed.join(' or ');
}
