import type { FailedMatchResult, Node as Syntax } from 'ohm-js';
import { InputError, type Location } from '../../base/diagnostic.js';
import { limitError, limitMessage, LIMITS } from '../../base/limits.js';
import { claimsOf, descendants, type Line } from './claim.js';
import type { Identity } from './expression.js';
import { plainText } from './plain-text.js';
import { loadGrammar } from './grammar.generated.js';

/** What a line is likely to have meant, by the text at which reading stopped. */
const ADVICE: [RegExp, string][] = [
  [
    /^(\/|÷|\\[dt]?frac|\\binom)/,
    'there is no division in a claim; multiply both sides, and the modulus, by the divisor',
  ],
  [/^%/, 'there is no remainder operator; write the modulus once, at the end: "a == b mod 8"'],
  [/^(!=|≠|≢|[<>≤≥]|\\neq?\b|\\[lg]eq?\b|\\not)/, 'a claim is an equation; inequalities are not supported'],
  [/^(\.\.|…|⋯|\\[lc]?dots)/, 'write out all the terms in place of the dots'],
  [/^\d/, 'a number cannot follow here; write "*" before it for a product, or "^" for a power'],
  [
    /^(=|≡|\\equiv)/,
    'an equals sign cannot follow here; each side needs a value, and the modulus stands once, at the end',
  ],
];

const grammar = loadGrammar();
const semantics = grammar.createSemantics();

/** The claims of a `.eq` text. A chain `a = b = c` is a claim for each equals sign. Throws `InputError`. */
export function parseIdentities(file: string, text: string): Identity[] {
  const bits = new Set<string>();
  const identities: Identity[] = [];
  for (const [index, source] of text.split(/\r\n?|\n/).entries()) {
    const line = lineOf(file, index + 1, source);
    const statement = parseLine(line);
    if (statement?.ctorName === 'Claim') identities.push(...claimsOf(statement, line, bits));
    else if (statement !== undefined) for (const name of descendants(statement, 'name')) bits.add(name.sourceString);
  }
  if (identities.length === 0)
    throw new InputError({ code: 'no-claims', message: 'there is no claim to prove', file, line: 1, column: 1 });
  return identities;
}

function lineOf(file: string, line: number, sourceLine: string): Line {
  const code = sourceLine.split('//', 1)[0];
  if (code.length > LIMITS.claimLength.most) throw limitError('claimLength', { file, line, column: 1 });
  const { text, offsets } = plainText(code);
  const locate = (offset: number): Location => ({ file, line, column: offsets[offset] + 1 });
  return {
    text,
    locate,
    error: (offset, code, message) => new InputError({ code, message, ...locate(offset), sourceLine }),
  };
}

function parseLine(line: Line): Syntax | undefined {
  if (line.text.trim() === '') return undefined;
  checkNesting(line);
  const match = grammar.match(line.text);
  if (match.failed()) throw syntaxError(line, match);
  const root = semantics(match) as Syntax;
  return root.child(0).children[0]?.child(0);
}

/** The parser recurses on each open bracket and on each power of a tower. */
function checkNesting({ text, error }: Line): void {
  const towers = [0];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/[([{]|[)\]}]|(\^|ˆ|\*\*)[\s+-]*|[-−+*·=]/g)) {
    if ('([{'.includes(token)) towers.push(depth++);
    else if (')]}'.includes(token)) depth = towers.pop() ?? 0;
    else if (/^(\^|ˆ|\*\*)/.test(token)) depth++;
    else depth = towers.length > 1 ? towers[towers.length - 1] + 1 : 0;
    if (depth > LIMITS.claimNesting.most) throw error(index, 'limit-exceeded', limitMessage('claimNesting'));
  }
}

function syntaxError(line: Line, match: FailedMatchResult): InputError {
  const offset = match.getInterval().startIdx;
  return line.error(offset, 'syntax-error', causeOf(line.text, offset));
}

function causeOf(text: string, offset: number): string {
  const rest = text.slice(offset).trimEnd();
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const unclosed = count(/[([{]/g) - count(/[)\]}]/g);
  if (unclosed !== 0) return unclosed > 0 ? 'a bracket is not closed' : 'a bracket is closed that was not opened';
  const advice = ADVICE.find(([pattern]) => pattern.test(rest));
  if (advice !== undefined) return advice[1];
  if (rest !== '') return `"${/^(\\[a-zA-Z]+|[^])/u.exec(rest)![0]}" is not expected here`;
  return count(/=|≡|\\equiv/g) === 0 ? 'a claim needs two sides, with "=" between them' : 'the claim ends too early';
}
