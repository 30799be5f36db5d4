// The algebra splits inputs and has one kind of comparison. A person does neither where that makes the polynomial longer.
import { groupBy } from '../../../base/collections.js';
import { pow2 } from '../../../base/math/bits.js';
import type { Node } from '../../../graph/graph.js';
import type { Atoms } from '../../../prove/algebra/polynomial/atom.js';
import { abs } from '../../../prove/algebra/polynomial/interval.js';
import {
  accumulate,
  ONE,
  reduce,
  subtract,
  variablesOf,
  type Polynomial,
  type Terms,
  type Variable,
} from '../../../prove/algebra/polynomial/polynomial.js';

export interface NamedInput {
  name: string;
  width: number;
  signed: boolean;
}

/** A variable that exists only for writing: a whole input, or 1 less a comparison. */
export type Stand = { kind: 'whole'; input: Node; signed: boolean } | { kind: 'complement'; of: Variable };

const LARGEST_REGROUPED = 2000;

export class Regrouping {
  readonly stands = new Map<Variable, Stand>();
  private readonly variables = new Map<string, Variable>();

  constructor(
    private readonly atoms: Atoms,
    private readonly inputs: ReadonlyMap<Node, NamedInput>,
  ) {}

  /** The same function, with stand-ins wherever they save terms. */
  apply(p: Polynomial, modulus?: bigint): Polynomial {
    if (p.size > LARGEST_REGROUPED) return p;
    let best = p;
    for (const { variable, images, isPreferred } of [...this.wholeInputs(p, modulus), ...this.complements(p)]) {
      const candidates = images.map((image) => {
        const substituted = this.atoms.ring.substitute(best, (other) => (other === variable ? image : undefined));
        return modulus === undefined ? substituted : reduce(substituted, modulus);
      });
      const shortest = candidates.reduce((a, b) => (b.size < a.size ? b : a));
      if (shortest.size < best.size || (shortest.size === best.size && isPreferred(shortest, best))) best = shortest;
    }
    return best;
  }

  /** a[14:0] − 2^15·a[15] is the signed a. The lowest field is the whole less the rest, which may cancel or vanish mod 2^n. */
  private wholeInputs(p: Polynomial, modulus?: bigint): Substitution[] {
    const { atoms } = this;
    const fields = variablesOf(p).flatMap((variable) => {
      const atom = atoms.get(variable);
      return atom.kind === 'field' ? [{ ...atom, variable }] : [];
    });
    return groupBy(
      fields.sort((a, b) => a.low - b.low),
      ({ input }) => input,
    ).flatMap((own): Substitution[] => {
      const { input, low, width, variable } = own[0];
      const port = this.inputs.get(input)!;
      const isSignIrrelevant = width === port.width && port.signed && modulus !== undefined && modulus <= pow2(width);
      if (isSignIrrelevant)
        return [{ variable, images: [this.standFor({ kind: 'whole', input, signed: true })], isPreferred: () => true }];
      if (low > 0 || width === port.width) return [];
      const cuts = [...new Set([...own.flatMap((field) => [field.low, field.low + field.width]), port.width])].slice(1);
      const rest = cuts
        .slice(0, -1)
        .map((from, i) => ({ kind: 'field' as const, input, low: from, width: cuts[i + 1] - from }));
      const top = rest.at(-1)!;
      const images = (top.width === 1 ? [port.signed, !port.signed] : [false]).map((signed) => {
        const image: Terms = new Map(this.standFor({ kind: 'whole', input, signed }));
        for (const field of rest) {
          accumulate(
            image,
            atoms.ring.of(atoms.intern(field)),
            signed && field === top ? pow2(field.low) : -pow2(field.low),
          );
        }
        return image;
      });
      return [{ variable, images, isPreferred: () => own.length === 1 }];
    });
  }

  private complements(p: Polynomial): Substitution[] {
    return variablesOf(p)
      .filter((variable) => ['negative', 'zero'].includes(this.atoms.get(variable).kind))
      .map((variable) => ({
        variable,
        images: [subtract(ONE, this.standFor({ kind: 'complement', of: variable }))],
        isPreferred: (a, b) => magnitude(a) < magnitude(b),
      }));
  }

  private standFor(stand: Stand): Polynomial {
    const key = JSON.stringify(stand);
    if (!this.variables.has(key)) this.variables.set(key, this.atoms.ring.newVariable());
    this.stands.set(this.variables.get(key)!, stand);
    return this.atoms.ring.of(this.variables.get(key)!);
  }
}

/** Equal things to put for a variable. */
interface Substitution {
  variable: Variable;
  images: Polynomial[];
  /** Decides between results of equal length. */
  isPreferred(changed: Polynomial, unchanged: Polynomial): boolean;
}

function magnitude(p: Polynomial): bigint {
  return [...p.values()].reduce((sum, coefficient) => sum + abs(coefficient), 0n);
}
