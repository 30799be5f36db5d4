// An and-inverter graph for generated netlists. It shares no code with polyeq's own gates.

export class AndGraph {
  /** Pairs of operand literals. */
  ands = [];
  #known = new Map();

  constructor(inputs) {
    this.inputs = inputs;
  }

  /** `count` inputs, from the first-th. */
  word(first, count) {
    return Array.from({ length: count }, (_, i) => 2 * (first + i + 1));
  }

  and(a, b) {
    const [low, high] = a < b ? [a, b] : [b, a];
    if (low === 0 || low === (high ^ 1)) return 0;
    if (low === 1 || low === high) return high;
    const key = high * 2 ** 26 + low;
    if (!this.#known.has(key)) this.#known.set(key, 2 * (this.inputs + this.ands.push([high, low])));
    return this.#known.get(key);
  }

  or(a, b) {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a, b) {
    return this.or(this.and(a, b ^ 1), this.and(a ^ 1, b));
  }

  mux(select, ifOne, ifZero) {
    return this.or(this.and(select, ifOne), this.and(select ^ 1, ifZero));
  }

  /** The sum and the carry. */
  add(a, b, c = 0) {
    const differ = this.xor(a, b);
    return [this.xor(differ, c), this.or(this.and(a, b), this.and(differ, c))];
  }

  /** The indices of the ands that the outputs depend on. */
  live(outputs) {
    const needed = new Set(outputs.map((literal) => literal >> 1));
    const indices = [];
    for (let index = this.ands.length - 1; index >= 0; index--) {
      if (!needed.has(this.inputs + index + 1)) continue;
      indices.push(index);
      for (const operand of this.ands[index]) needed.add(operand >> 1);
    }
    return indices.reverse();
  }

  /** The outputs as one number, for the inputs as one number. */
  evaluate(outputs, inputs) {
    const values = [0, ...Array.from({ length: this.inputs }, (_, i) => Number((inputs >> BigInt(i)) & 1n))];
    const read = (literal) => values[literal >> 1] ^ (literal & 1);
    for (const [a, b] of this.ands) values.push(read(a) & read(b));
    return outputs.reduceRight((high, literal) => 2n * high + BigInt(read(literal)), 0n);
  }

  /** Binary AIGER without symbols. */
  toAiger(outputs) {
    const live = this.live(outputs);
    const numbers = new Map(live.map((index, i) => [this.inputs + index + 1, this.inputs + i + 1]));
    const rename = (literal) => 2 * (numbers.get(literal >> 1) ?? literal >> 1) + (literal & 1);
    const bytes = [];
    live.forEach((index, i) => {
      const [high, low] = this.ands[index].map(rename).sort((a, b) => b - a);
      for (let delta of [2 * (this.inputs + i + 1) - high, high - low]) {
        for (; delta >= 128; delta >>>= 7) bytes.push((delta & 127) | 128);
        bytes.push(delta);
      }
    });
    const header = `aig ${this.inputs + live.length} ${this.inputs} 0 ${outputs.length} ${live.length}\n${outputs.map((literal) => `${rename(literal)}\n`).join('')}`;
    return Buffer.concat([Buffer.from(header), Buffer.from(bytes)]);
  }
}
