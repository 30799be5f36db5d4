// IEEE 754 for small formats from the host's doubles. A result is rounded by looking it up among all the numbers of
// its format, which has nothing in common with the shifts of the references.
export const [RNE, RTZ, RDN, RUP, RMM] = [0, 1, 2, 3, 4];
export const MODES = [RNE, RTZ, RDN, RUP, RMM];
const [INEXACT, UNDERFLOW, OVERFLOW, DIVIDE_BY_ZERO, INVALID] = [1, 2, 4, 8, 16];

export type Result = [y: number, flags: number];

export const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);

export class Format {
  readonly width: number;
  private readonly infinity: number;
  /** By their codes. The code of infinity has the number that would follow the largest. */
  private readonly magnitudes: number[];

  constructor(
    readonly E: number,
    readonly M: number,
  ) {
    this.width = 1 + E + M;
    this.infinity = (2 ** E - 1) * 2 ** M;
    this.magnitudes = Array.from({ length: this.infinity + 1 }, (_, code) => {
      const [field, fraction] = [code >> M, (code % 2 ** M) / 2 ** M];
      return (field === 0 ? fraction : 1 + fraction) * 2 ** (Math.max(field, 1) + 1 - 2 ** (E - 1));
    });
  }

  valueOf(code: number): number {
    const rest = code % (1 << (this.width - 1));
    const magnitude = rest === this.infinity ? Infinity : (this.magnitudes[rest] ?? NaN);
    return code === rest ? magnitude : -magnitude;
  }

  isSignalling(code: number): boolean {
    return Number.isNaN(this.valueOf(code)) && (code & (1 << (this.M - 1))) === 0;
  }

  nan(isInvalid: boolean): Result {
    return [this.infinity + (1 << (this.M - 1)), isInvalid ? INVALID : 0];
  }

  /** The exact value is `value + error`, where the error is too small for a double to hold beside the value. */
  round(mode: number, value: number, error = 0): Result {
    const { magnitudes, infinity } = this;
    const negative = isNegative(value);
    const sign = negative ? 1 << (this.width - 1) : 0;
    const [size, excess] = negative ? [-value, -error] : [value, error];
    if (size === Infinity) return [sign + infinity, 0];
    const beyond = (bound: number): number => size - bound || excess;
    let low = 0;
    for (let step = 1 << (this.width - 2); step > 0; step >>= 1) {
      if (low + step <= infinity && beyond(magnitudes[low + step]) >= 0) low += step;
    }
    if (low < infinity && beyond(magnitudes[low]) === 0) return [sign + low, 0];
    const goesUp = (from: number, to: number, isOdd: boolean): boolean =>
      picksGreater(mode, negative, beyond((from + to) / 2), isOdd);
    const code = low === infinity ? low : low + Number(goesUp(magnitudes[low], magnitudes[low + 1], low % 2 === 1));
    if (code === infinity)
      return [sign + infinity - Number(!picksGreater(mode, negative, 1, true)), OVERFLOW | INEXACT];
    // With no bound on the exponent, the numbers below the least normal one would be twice as dense.
    const normal = magnitudes[1 << this.M];
    const below = normal - magnitudes[1] / 2;
    const isTiny = beyond(normal) < 0 && !(beyond(below) > 0 && goesUp(below, normal, true));
    return [sign + code, isTiny ? UNDERFLOW | INEXACT : INEXACT];
  }

  /** The result of an operation whose value the host has found. */
  private result(mode: number, operands: number[], value: number, error = 0): Result {
    if (!Number.isNaN(value)) return this.round(mode, value, error);
    const hasNaN = operands.some((code) => Number.isNaN(this.valueOf(code)));
    return this.nan(!hasNaN || operands.some((code) => this.isSignalling(code)));
  }

  /** Knuth's two-sum gives what the host's addition lost. The host rounds to nearest, where x − x is +0. */
  private sum(mode: number, operands: number[], p: number, q: number): Result {
    const sum = mode === RDN ? -(-p - q) : p + q;
    const share = sum - p;
    return this.result(mode, operands, sum, p - (sum - share) + (q - share));
  }

  add(mode: number, a: number, b: number): Result {
    return this.sum(mode, [a, b], this.valueOf(a), this.valueOf(b));
  }

  mul(mode: number, a: number, b: number): Result {
    return this.result(mode, [a, b], this.valueOf(a) * this.valueOf(b));
  }

  fma(mode: number, a: number, b: number, c: number): Result {
    const [y, flags] = this.sum(mode, [a, b, c], this.valueOf(a) * this.valueOf(b), this.valueOf(c));
    return [y, flags | (this.mul(mode, a, b)[1] & INVALID)];
  }

  /** A double has over twice the digits of these formats, so its rounding of a quotient or a root does no harm. */
  div(mode: number, a: number, b: number): Result {
    const quotient = this.valueOf(a) / this.valueOf(b);
    const [y, flags] = this.result(mode, [a, b], quotient);
    return [y, Math.abs(quotient) === Infinity && Number.isFinite(this.valueOf(a)) ? DIVIDE_BY_ZERO : flags];
  }

  sqrt(mode: number, a: number): Result {
    return this.result(mode, [a], Math.sqrt(this.valueOf(a)));
  }

  convert(mode: number, from: Format, a: number): Result {
    return Number.isNaN(from.valueOf(a)) ? this.nan(from.isSignalling(a)) : this.round(mode, from.valueOf(a));
  }

  toInt(mode: number, a: number, width: number, signed: boolean): Result {
    const value = this.valueOf(a);
    const [least, greatest] = signed ? [-(2 ** (width - 1)), 2 ** (width - 1) - 1] : [0, 2 ** width - 1];
    const away = Math.sign(value) * Math.round(Math.abs(value));
    const even = Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : away;
    const whole = [even, Math.trunc(value), Math.floor(value), Math.ceil(value), away][mode];
    const y = Number.isNaN(value) ? greatest : Math.max(least, Math.min(greatest, whole));
    return [y & (2 ** width - 1), y !== whole ? INVALID : y !== value ? INEXACT : 0];
  }
}

/** For a magnitude strictly between two numbers. `pastMiddle` has the sign of its distance from their mean. */
function picksGreater(mode: number, negative: boolean, pastMiddle: number, lesserIsOdd: boolean): boolean {
  if (mode === RNE) return pastMiddle > 0 || (pastMiddle === 0 && lesserIsOdd);
  return mode === RMM ? pastMiddle >= 0 : mode === (negative ? RDN : RUP);
}
