// Polynomials as a person would write them.
import { argumentsOf, type Atom, type Atoms } from '../algebra/atom.js';
import { accumulate, reduce, variablesOf, type Monomial, type Polynomial, type Terms, type Variable } from '../algebra/polynomial.js';
import { bitLength, isPowerOfTwo, pow2, trailingZeros } from '../ir/bits.js';
import type { Node } from '../ir/graph.js';
import { groupBy } from './group-by.js';

export interface NamedInput {
  name: string;
  width: number;
  signed: boolean;
}

/** An atom whose text is longer than this gets a name, and a line of its own. */
const LONGEST_INLINE = 44;
const MOST_TERMS = 12;
const MOST_DEFINITIONS = 8;
/** Fields are not put together again in a polynomial with more terms. */
const LARGEST_REJOINED = 2000;

export function fieldName({ name, width: whole }: Omit<NamedInput, 'signed'>, low: number, width: number): string {
  if (width === whole) return name;
  return width === 1 ? `${name}[${low}]` : `${name}[${low + width - 1}:${low}]`;
}

/** Writes the polynomials of one ring. Long atoms are abbreviated, and `definitions` says what they stand for. */
export class Notation {
  private readonly texts = new Map<Variable, string>();
  /** The variables that stand for a whole input that the algebra has split. */
  private readonly wholes = new Map<string, Variable>();
  private readonly positions = new Map<Variable, number>();
  private readonly abbreviations: string[] = [];

  constructor(private readonly atoms: Atoms, private readonly inputs: ReadonlyMap<Node, NamedInput>) {}

  get definitions(): string[] {
    const hidden = this.abbreviations.length - MOST_DEFINITIONS;
    const outermostFirst = this.abbreviations.toReversed();
    return hidden > 0 ? [...outermostFirst.slice(0, MOST_DEFINITIONS), `and ${hidden} more`] : outermostFirst;
  }

  write(p: Polynomial, modulus?: bigint): string {
    for (const variable of this.atoms.closure([p])) if (!this.texts.has(variable)) this.texts.set(variable, this.nameOf(variable));
    return this.sum(p, modulus);
  }

  private sum(p: Polynomial, modulus?: bigint): string {
    const terms = [...this.rejoined(p, modulus)].sort(([a], [b]) => this.compare(a, b));
    const firstPositive = terms.findIndex(([, coefficient]) => coefficient > 0n);
    if (firstPositive > 0 && terms[firstPositive][0].degree > 0) terms.unshift(...terms.splice(firstPositive, 1));
    const shown = terms.slice(0, MOST_TERMS).map(([monomial, coefficient], i) => {
      const sign = coefficient < 0n ? (i === 0 ? '−' : '− ') : (i === 0 ? '' : '+ ');
      return sign + this.term(monomial, coefficient < 0n ? -coefficient : coefficient);
    });
    if (terms.length > MOST_TERMS) shown.push(`+ … (${terms.length} terms in all, of degree up to ${terms.reduce((most, [{ degree }]) => Math.max(most, degree), 0)})`);
    return shown.join(' ') || '0';
  }

  private term({ variables, exponents }: Monomial, coefficient: bigint): string {
    const factors = variables.map((variable, i) => ({ variable, exponent: exponents[i] })).sort((a, b) => this.position(a.variable) - this.position(b.variable));
    const powers = factors.map(({ variable, exponent }) => {
      const text = this.texts.get(variable)!;
      return exponent === 1 ? text : `${text.startsWith('2^') ? `(${text})` : text}^${exponent}`;
    });
    return [...(coefficient === 1n && powers.length > 0 ? [] : [formatNumber(coefficient)]), ...powers].join('·');
  }

  /** Highest degree first, then in the order of the ports. */
  private compare(a: Monomial, b: Monomial): number {
    const [first, second] = [a, b].map(({ variables }) => variables.map((variable) => this.position(variable)).sort((x, y) => x - y));
    return b.degree - a.degree || (first.map((position, i) => position - (second[i] ?? 0)).find((order) => order !== 0) ?? 0);
  }

  private position(variable: Variable): number {
    return this.positions.get(variable) ?? Number.MAX_SAFE_INTEGER / 2 + variable;
  }

  /** a[14:0] − 2^15·a[15] is the signed a. The lowest field is replaced by the whole less the others, where that gives fewer terms. */
  private rejoined(p: Polynomial, modulus?: bigint): Polynomial {
    if (p.size > LARGEST_REJOINED) return p;
    const { atoms } = this;
    const fields = variablesOf(p).flatMap((variable) => {
      const atom = atoms.get(variable);
      return atom.kind === 'field' ? [{ ...atom, variable }] : [];
    });
    let best = p;
    for (const [lowest, ...others] of groupBy(fields.sort((a, b) => a.low - b.low), ({ input }) => input)) {
      const input = this.inputs.get(lowest.input)!;
      const top = others.at(-1);
      if (top === undefined || others.reduce((covered, { width }) => covered + width, lowest.width) < input.width) continue;
      for (const signed of top.width === 1 ? [input.signed, !input.signed] : [false]) {
        const image: Terms = new Map(atoms.ring.of(this.whole(lowest.input, signed)));
        for (const field of others) accumulate(image, atoms.ring.of(field.variable), signed && field === top ? pow2(field.low) : -pow2(field.low));
        const substituted = atoms.ring.substitute(best, (variable) => (variable === lowest.variable ? image : undefined));
        const candidate = modulus === undefined ? substituted : reduce(substituted, modulus);
        if (candidate.size < best.size) best = candidate;
      }
    }
    return best;
  }

  private whole(node: Node, signed: boolean): Variable {
    const key = `${node} ${signed}`;
    if (!this.wholes.has(key)) {
      const input = this.inputs.get(node)!;
      const variable = this.atoms.ring.newVariable();
      this.wholes.set(key, variable);
      this.texts.set(variable, wholeName(input, signed));
      this.positions.set(variable, positionOf(node, input.width));
    }
    return this.wholes.get(key)!;
  }

  private nameOf(variable: Variable): string {
    const atom = this.atoms.get(variable);
    if (atom.kind === 'field') {
      const input = this.inputs.get(atom.input)!;
      this.positions.set(variable, positionOf(atom.input, atom.low));
      return atom.width === input.width ? wholeName(input, false) : fieldName(input, atom.low, atom.width);
    }
    const text = atomText(atom, argumentsOf(atom).map((argument) => this.sum(argument)));
    if (text.length <= LONGEST_INLINE) return text;
    const name = `τ${this.abbreviations.length + 1}`;
    this.abbreviations.push(`${name} = ${text}`);
    return name;
  }
}

function positionOf(input: Node, low: number): number {
  return input * 2 ** 21 + low;
}

/** A bare name has the sign that its port declares. */
function wholeName(input: NamedInput, signed: boolean): string {
  return signed === input.signed ? input.name : `${signed ? 'signed' : 'unsigned'}(${input.name})`;
}

function atomText(atom: Exclude<Atom, { kind: 'field' }>, texts: string[]): string {
  const grouped = (text: string): string => (/[ ·−]/.test(text) ? `(${text})` : text);
  const numerator = /[ ]/.test(texts[0]) ? `(${texts[0]})` : texts[0];
  switch (atom.kind) {
    case 'floor': return `⌊${numerator} / ${grouped(formatNumber(atom.divisor))}⌋`;
    case 'negative': return `[${texts[0]} < 0]`;
    case 'zero': return `[${texts[0]} = 0]`;
    case 'alias': return `(${texts[0]})`;
    case 'power': return `2^${grouped(texts[0])}`;
    case 'and': return `(${texts.map(grouped).join(' & ')})`;
    case 'quotient': return `⌊${numerator} / ${grouped(texts[1])}⌋`;
    case 'shift': return `⌊${numerator} / 2^${grouped(texts[1])}⌋`;
  }
}

/** A positive number, with powers of two where they are shorter than digits. */
function formatNumber(value: bigint): string {
  if (value < 256n) return String(value);
  const twos = trailingZeros(value);
  const odd = value >> BigInt(twos);
  if (odd === 1n) return `2^${twos}`;
  if (value < 100_000n) return String(value);
  if (twos >= 8) return `${formatNumber(odd)}·2^${twos}`;
  if (isPowerOfTwo(value + 1n)) return `(2^${bitLength(value)} − 1)`;
  return isPowerOfTwo(value - 1n) ? `(2^${bitLength(value) - 1} + 1)` : String(value);
}
