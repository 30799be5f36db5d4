// Whether a vector of small integers is a combination of some signatures, as more of those are added.
import { countOnes, type Signature } from '../netlist/signatures.js';

export interface Span {
  /** Returns false, and adds nothing, if the signature is a combination of those before it. */
  add(signature: Signature): boolean;
  /** The multiple of each signature that was added, if they make the target. */
  solve(): number[] | undefined;
}

/** The vectors hold small integers, so one that is not in the span is further from it than this. Rounding errs far less. */
const TOLERANCE = 1e-6;

/** Over the rationals, by Gram-Schmidt. Inner products are counts of common ones. */
export class RationalSpan implements Span {
  /** Each signature with its coordinates in the orthonormal basis. */
  private readonly basis: { signature: Signature; coordinates: number[] }[] = [];
  private readonly target: number[] = [];
  /** The square of the target's distance from the span. */
  private residue = 0;

  /** The target is given by its bits, in two's complement. */
  constructor(private readonly planes: readonly Signature[]) {
    planes.forEach((plane, i) => (this.residue += this.weightOf(i) * this.withTarget(plane)));
  }

  add(signature: Signature): boolean {
    const coordinates: number[] = [];
    let residue = commonOnes(signature, signature);
    for (const other of this.basis) {
      const coordinate = nextCoordinate(commonOnes(signature, other.signature), coordinates, other.coordinates);
      coordinates.push(coordinate);
      residue -= coordinate * coordinate;
    }
    if (residue < TOLERANCE) return false;
    coordinates.push(Math.sqrt(residue));
    this.basis.push({ signature, coordinates });
    const coordinate = nextCoordinate(this.withTarget(signature), this.target, coordinates);
    this.target.push(coordinate);
    this.residue -= coordinate * coordinate;
    return true;
  }

  solve(): number[] | undefined {
    if (this.residue > TOLERANCE) return undefined;
    const multiples = [...this.target];
    for (let i = multiples.length - 1; i >= 0; i--) {
      const { coordinates } = this.basis[i];
      multiples[i] /= coordinates[i];
      for (let j = 0; j < i; j++) multiples[j] -= multiples[i] * coordinates[j];
    }
    return multiples;
  }

  private weightOf(plane: number): number {
    return plane === this.planes.length - 1 ? -(2 ** plane) : 2 ** plane;
  }

  private withTarget(signature: Signature): number {
    return this.planes.reduce((sum, plane, i) => sum + this.weightOf(i) * commonOnes(plane, signature), 0);
  }
}

/** A vector mod 2^width by its bits, and the multiple of each signature in it. */
interface Combination {
  planes: Signature[];
  multiples: number[];
}

/** Mod 2^width, by Gaussian elimination on one bit after another. */
export class ModularSpan implements Span {
  /** For each bit, vectors whose lower bits are all 0, with a pattern on which those before them have this one 0 too. */
  private readonly layers: (Combination & { word: number; bit: number })[][];
  private readonly target: Combination;
  private size = 0;

  /** The target is given by its `width` bits. */
  constructor(planes: readonly Signature[]) {
    this.layers = planes.map(() => []);
    this.target = { planes: planes.map((plane) => plane.slice()), multiples: [] };
  }

  add(signature: Signature): boolean {
    const planes = this.layers.map((_, i) => (i === 0 ? signature.slice() : new Int32Array(signature.length)));
    const multiples = new Array<number>(this.size).fill(0);
    if (!this.insert({ planes, multiples: [...multiples, 1] })) return false;
    this.size++;
    return true;
  }

  solve(): number[] | undefined {
    const { target, layers } = this;
    if (this.reduce(target) < layers.length) return undefined;
    // What was taken from the target, nearest to 0.
    const shift = 32 - layers.length;
    return Array.from({ length: this.size }, (_, i) => (-(target.multiples[i] ?? 0) << shift) >> shift);
  }

  /** Twice a new vector is 0 in its layer, and may be new in the next. */
  private insert(vector: Combination): boolean {
    const layer = this.reduce(vector);
    if (layer === this.layers.length) return false;
    const { planes, multiples } = vector;
    const word = planes[layer].findIndex((bits) => bits !== 0);
    this.layers[layer].push({ planes, multiples, word, bit: planes[layer][word] & -planes[layer][word] });
    if (layer + 1 < planes.length) {
      const doubled = [new Int32Array(planes[0].length), ...planes.slice(0, -1).map((plane) => plane.slice())];
      this.insert({ planes: doubled, multiples: multiples.map((multiple) => (2 * multiple) | 0) });
    }
    return true;
  }

  /** Clears the vector's bits from the lowest up, and returns the first that it cannot. */
  private reduce(vector: Combination): number {
    for (const [layer, rows] of this.layers.entries()) {
      for (const row of rows) if ((vector.planes[layer][row.word] & row.bit) !== 0) subtract(vector, row);
      if (vector.planes[layer].some((bits) => bits !== 0)) return layer;
    }
    return this.layers.length;
  }
}

function subtract({ planes, multiples }: Combination, other: Combination): void {
  for (let k = 0; k < planes[0].length; k++) {
    for (let i = 0, borrow = 0; i < planes.length; i++) {
      const differ = planes[i][k] ^ other.planes[i][k];
      planes[i][k] = differ ^ borrow;
      borrow = (differ & other.planes[i][k]) | (~differ & borrow);
    }
  }
  for (let i = 0; i < other.multiples.length; i++) multiples[i] = ((multiples[i] ?? 0) - other.multiples[i]) | 0;
}

/** From a vector's inner product with the next signature of the basis, and the coordinates of both. */
function nextCoordinate(product: number, known: readonly number[], next: readonly number[]): number {
  let rest = product;
  for (let j = 0; j < known.length; j++) rest -= known[j] * next[j];
  return rest / next[known.length];
}

function commonOnes(a: Signature, b: Signature): number {
  let count = 0;
  for (let k = 0; k < a.length; k++) count += countOnes(a[k] & b[k]);
  return count;
}
