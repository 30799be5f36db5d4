import { pow2 } from '../../../base/math/bits.js';
import type { Field } from '../input-fields.js';
import { keyOf, variablesOf, type Polynomial, type Variable } from './polynomial.js';
import type { Ring } from './ring.js';

/** What a variable of the ring stands for. Each is an integer, and a function of the design's inputs. */
export type Atom =
  /** Unsigned. */
  | ({ kind: 'field' } & Field)
  /** ⌊argument / divisor⌋ */
  | { kind: 'floor'; argument: Polynomial; divisor: bigint }
  /** 1 if argument < 0, else 0. */
  | { kind: 'negative'; argument: Polynomial }
  /** 1 if argument = 0, else 0. */
  | { kind: 'zero'; argument: Polynomial }
  /** The argument itself, kept unexpanded. With `isBit` it is known to be 0 or 1. */
  | { kind: 'alias'; argument: Polynomial; isBit: boolean }
  /** 2^argument for 0 ≤ argument < width, else 0. */
  | { kind: 'power'; argument: Polynomial; width: number }
  /** The bitwise and of integers in two's complement. */
  | { kind: 'and'; operands: readonly Polynomial[] }
  /** ⌊a / b⌋ of non-negative operands; 0 for b = 0. */
  | { kind: 'quotient'; operands: readonly [Polynomial, Polynomial] }
  /** ⌊a / 2^b⌋ for a non-negative b. */
  | { kind: 'shift'; operands: readonly [Polynomial, Polynomial] };

export function argumentsOf(atom: Atom): readonly Polynomial[] {
  if (atom.kind === 'field') return [];
  return 'operands' in atom ? atom.operands : [atom.argument];
}

/** Hash-conses atoms on their canonical arguments, so that equal values tend to be one variable. */
export class Atoms {
  private readonly atoms: Atom[] = [];
  private readonly variables = new Map<string, Variable>();

  constructor(readonly ring: Ring) {}

  get(variable: Variable): Atom {
    return this.atoms[variable];
  }

  intern(atom: Atom): Variable {
    const polynomials = argumentsOf(atom);
    this.ring.budget.spend(polynomials.reduce((work, p) => work + p.size, 1));
    const key = [atom.kind, parameterOf(atom), ...polynomials.map(keyOf)].join(';');
    let variable = this.variables.get(key);
    if (variable === undefined) {
      this.variables.set(key, (variable = this.ring.newVariable(sizeOf(atom))));
      this.atoms[variable] = atom;
    }
    return variable;
  }

  /** The variables of the polynomials and, in turn, of their atoms' arguments; inner ones first. */
  closure(polynomials: readonly Polynomial[]): Variable[] {
    const found = new Set(polynomials.flatMap(variablesOf));
    for (const variable of found) {
      for (const inner of argumentsOf(this.get(variable)).flatMap(variablesOf)) found.add(inner);
    }
    return [...found].sort((a, b) => a - b);
  }

  /** Fields are independent of each other; other atoms are not. */
  isOverInputs(p: Polynomial): boolean {
    return variablesOf(p).every((variable) => this.get(variable).kind === 'field');
  }
}

function parameterOf(atom: Atom): string {
  switch (atom.kind) {
    case 'field':
      return `${atom.input},${atom.low},${atom.width}`;
    case 'floor':
      return atom.divisor.toString(16);
    case 'alias':
      return String(atom.isBit);
    case 'power':
      return String(atom.width);
    default:
      return '';
  }
}

function sizeOf(atom: Atom): bigint | undefined {
  if (atom.kind === 'field') return pow2(atom.width);
  return atom.kind === 'negative' || atom.kind === 'zero' || (atom.kind === 'alias' && atom.isBit) ? 2n : undefined;
}
