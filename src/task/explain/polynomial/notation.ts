// Polynomials as a person would write them.
import { bitLength, isPowerOfTwo, trailingZeros } from '../../../base/math/bits.js';
import type { Node } from '../../../graph/graph.js';
import type { Atom, Atoms } from '../../../prove/algebra/polynomial/atom.js';
import {
  mapCoefficients,
  subtract,
  type Monomial,
  type Polynomial,
  type Variable,
} from '../../../prove/algebra/polynomial/polynomial.js';
import { Regrouping, type NamedInput } from './regrouping.js';

/** An atom whose text is longer than this gets a name, and a line of its own. */
const LONGEST_INLINE = 36;
const LONGEST_SUM = 140;
const MOST_DEFINITIONS = 8;
const RELATIONS = { negative: ['<', '≥'], zero: ['=', '≠'] };

export function fieldName({ name, width: whole }: Omit<NamedInput, 'signed'>, low: number, width: number): string {
  if (width === whole) return name;
  return width === 1 ? `${name}[${low}]` : `${name}[${low + width - 1}:${low}]`;
}

/** Writes the polynomials of one ring. Long atoms are abbreviated, and `definitions` says what they stand for. */
export class Notation {
  private readonly regrouping: Regrouping;
  private readonly texts = new Map<Variable, string>();
  /** The atoms that have a name, in the order in which they were met. */
  private readonly abbreviated: string[] = [];

  constructor(
    private readonly atoms: Atoms,
    private readonly inputs: ReadonlyMap<Node, NamedInput>,
  ) {
    this.regrouping = new Regrouping(atoms, inputs);
  }

  /** The outermost first. */
  get definitions(): string[] {
    const all = this.abbreviated.map((text, i) => `τ${i + 1} = ${text}`).reverse();
    return all.length > MOST_DEFINITIONS
      ? [...all.slice(0, MOST_DEFINITIONS), `and ${all.length - MOST_DEFINITIONS} more`]
      : all;
  }

  write(p: Polynomial, modulus?: bigint): string {
    return this.sum(this.regrouping.apply(p, modulus));
  }

  private sum(p: Polynomial): string {
    const terms = [...p].sort(([a], [b]) => this.compare(a, b));
    // b − a reads better than −a + b.
    const positive = terms.findIndex(
      ([{ degree }, coefficient]) => coefficient > 0n && (degree === terms[0][0].degree || terms.length === 2),
    );
    if (positive > 0) terms.unshift(...terms.splice(positive, 1));
    let text = '';
    for (const [i, [monomial, coefficient]] of terms.entries()) {
      if (text.length > LONGEST_SUM && i < terms.length - 1) {
        return `${text} + … (${terms.length} terms in all, of degree up to ${terms[0][0].degree})`;
      }
      const sign = coefficient < 0n ? (i === 0 ? '−' : ' − ') : i === 0 ? '' : ' + ';
      text += sign + this.term(monomial, coefficient < 0n ? -coefficient : coefficient);
    }
    return (terms.length === 1 && terms[0][0].degree === 0 ? text.replace(/^\((.*)\)$/, '$1') : text) || '0';
  }

  private term({ variables, exponents }: Monomial, coefficient: bigint): string {
    const factors = variables
      .map((variable, i) => ({ variable, exponent: exponents[i] }))
      .sort((a, b) => this.position(a.variable) - this.position(b.variable));
    const powers = factors.map(({ variable, exponent }) => {
      if (!this.texts.has(variable)) this.texts.set(variable, this.nameOf(variable));
      const text = this.texts.get(variable)!;
      return exponent === 1 ? text : `${text.startsWith('2^') ? `(${text})` : text}^${exponent}`;
    });
    return [...(coefficient === 1n && powers.length > 0 ? [] : [formatNumber(coefficient)]), ...powers].join('·');
  }

  /** Highest degree first, then in the order of the ports, with higher powers first. */
  private compare(a: Monomial, b: Monomial): number {
    if (a.degree !== b.degree) return b.degree - a.degree;
    const keysOf = ({ variables, exponents }: Monomial): number[] =>
      variables
        .map((variable, i) => [this.position(variable), -exponents[i]])
        .sort(([x], [y]) => x - y)
        .flat();
    const [first, second] = [keysOf(a), keysOf(b)];
    return first.map((key, i) => key - (second[i] ?? 0)).find((order) => order !== 0) ?? 0;
  }

  /** Inputs in their order, and then all other atoms. */
  private position(variable: Variable): number {
    const source = this.regrouping.stands.get(variable) ?? this.atoms.get(variable);
    if (source.kind !== 'whole' && source.kind !== 'field') return 2 ** 50 + variable;
    return source.input * 2 ** 21 + (source.kind === 'field' ? source.low : 0);
  }

  private nameOf(variable: Variable): string {
    const stand = this.regrouping.stands.get(variable);
    if (stand?.kind === 'whole') return wholeName(this.inputs.get(stand.input)!, stand.signed);
    const atom = this.atoms.get(stand?.of ?? variable);
    if (atom.kind === 'field') {
      const input = this.inputs.get(atom.input)!;
      return atom.width === input.width ? wholeName(input, false) : fieldName(input, atom.low, atom.width);
    }
    const text = this.atomText(atom, stand !== undefined);
    return text.length <= LONGEST_INLINE ? text : `τ${this.abbreviated.push(text)}`;
  }

  private atomText(atom: Exclude<Atom, { kind: 'field' }>, complemented: boolean): string {
    const grouped = (text: string): string => (/[ ·−]/.test(text) ? `(${text})` : text);
    const factor = (p: Polynomial): string => grouped(this.write(p));
    const quotient = (p: Polynomial, divisor: string): string =>
      `⌊${this.regrouping.apply(p).size > 1 ? factor(p) : this.write(p)} / ${divisor}⌋`;
    switch (atom.kind) {
      case 'floor':
        return quotient(atom.argument, grouped(formatNumber(atom.divisor)));
      case 'quotient':
        return quotient(atom.operands[0], factor(atom.operands[1]));
      case 'shift':
        return quotient(atom.operands[0], `2^${factor(atom.operands[1])}`);
      case 'alias':
        return `(${this.write(atom.argument)})`;
      case 'power':
        return `2^${factor(atom.argument)}`;
      case 'and':
        return `(${atom.operands.map(factor).join(' & ')})`;
      case 'negative':
      case 'zero': {
        const difference = this.regrouping.apply(atom.argument);
        const left = mapCoefficients(difference, (coefficient) => (coefficient > 0n ? coefficient : 0n));
        return `[${this.sum(left)} ${RELATIONS[atom.kind][Number(complemented)]} ${this.sum(subtract(left, difference))}]`;
      }
    }
  }
}

/** A bare name has the sign that its port declares. */
function wholeName(input: NamedInput, signed: boolean): string {
  return signed === input.signed ? input.name : `${signed ? 'signed' : 'unsigned'}(${input.name})`;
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
