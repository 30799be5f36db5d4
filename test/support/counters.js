// Multipliers whose trees are made of counters, in Verilog. An (n, m) counter gives the number of ones among n bits.

const range = (count) => Array.from({ length: count }, (_, i) => i);
const bitsFor = (size) => 32 - Math.clz32(size);
const onesIn = (row) => row.toString(2).replaceAll('0', '').length;

/** Each gives the body of a counter from `x` to `y`. */
export const COUNTERS = {
  sum: (size) =>
    `assign y = ${range(size)
      .map((i) => `x[${i}]`)
      .join(' + ')};`,
  loop: (size) => `always_comb begin y = 0; for (int i = 0; i < ${size}; i++) if (x[i]) y = y + 1; end`,
  countones: () => 'assign y = $countones(x);',
  table: (size) =>
    range(bitsFor(size))
      .map((bit) => {
        const rows = range(2 ** size).map((row) => (onesIn(row) >> bit) & 1);
        const contents = BigInt(`0b${rows.reverse().join('')}`).toString(16);
        return `localparam [${2 ** size - 1}:0] T${bit} = ${2 ** size}'h${contents}; assign y[${bit}] = T${bit}[x];`;
      })
      .join('\n'),
  case: (size) =>
    `always_comb case (x) ${range(2 ** size)
      .map((row) => `${row}: y = ${onesIn(row)};`)
      .join(' ')} endcase`,
  // Sorts the bits, so that s[k] says that more than k are set.
  sorter(size) {
    const lines = [];
    const wire = (value) => `w${lines.push(`wire w${lines.length} = ${value};`) - 1}`;
    const s = range(size).map((i) => `x[${i}]`);
    for (const round of range(size))
      for (let i = round % 2; i + 1 < size; i += 2)
        [s[i], s[i + 1]] = [wire(`${s[i]} | ${s[i + 1]}`), wire(`${s[i]} & ${s[i + 1]}`)];
    const isCount = (count) => (count < size ? `${s[count - 1]} & ~${s[count]}` : s[count - 1]);
    const countsWith = (bit) => range(size + 1).filter((count) => (count >> bit) & 1);
    return [
      ...lines,
      ...range(bitsFor(size)).map((bit) => `assign y[${bit}] = ${countsWith(bit).map(isCount).join(' | ')};`),
    ].join('\n');
  },
  // Bit k of the count is the xor of all products of 2^k bits.
  symmetric(size) {
    const lines = [];
    let sums = range(size + 1).map((degree) => (degree === 0 ? "1'b1" : "1'b0"));
    for (const i of range(size)) {
      lines.push(...range(i + 1).map((k) => `wire e${i}_${k + 1} = ${sums[k + 1]} ^ (${sums[k]} & x[${i}]);`));
      sums = sums.map((sum, degree) => (degree > 0 && degree <= i + 1 ? `e${i}_${degree}` : sum));
    }
    return [...lines, ...range(bitsFor(size)).map((bit) => `assign y[${bit}] = ${sums[2 ** bit]};`)].join('\n');
  },
};

/**
 * `spec` and `impl` for an n × n product. Each round takes `size` bits of a column at a time, and what is left in one
 * smaller counter. With a `bug`, one full counter is off by one when that many of its first bits are set.
 */
export function counterTree({ n, size, style, bug }) {
  const lines = [];
  const sizes = new Set();
  const wire = (value) => `n${lines.push(`wire n${lines.length} = ${value};`) - 1}`;
  let columns = range(2 * n).map((column) =>
    range(n).flatMap((i) => (column >= i && column - i < n ? [wire(`a[${i}] & b[${column - i}]`)] : [])),
  );
  let bugsLeft = bug === undefined ? 0 : 1;
  while (columns.some((column) => column.length > 2)) {
    const next = columns.map(() => []);
    columns.forEach((column, i) => {
      const bits = [...column];
      while (bits.length > 2) {
        const inputs = bits.splice(0, size);
        const name = `c${lines.length}`;
        sizes.add(inputs.length);
        lines.push(
          `wire [${bitsFor(inputs.length) - 1}:0] ${name}; counter${inputs.length} u${name}({${inputs.join(', ')}}, ${name});`,
        );
        const outputs = range(bitsFor(inputs.length)).map((bit) => `${name}[${bit}]`);
        if (i === n - 1 && inputs.length === size && bugsLeft-- > 0)
          outputs[0] = wire(`${outputs[0]} ^ &{${inputs.slice(0, bug).join(', ')}}`);
        outputs.forEach((output, bit) => next[i + bit]?.push(output));
      }
      next[i].push(...bits);
    });
    columns = next;
  }
  const row = (index) =>
    `{${columns
      .map((column) => column[index] ?? "1'b0")
      .reverse()
      .join(', ')}}`;
  const ports = `(input [${n - 1}:0] a, b, output [${2 * n - 1}:0] y);`;
  const counter = (inputs) =>
    `module counter${inputs}(input [${inputs - 1}:0] x, output logic [${bitsFor(inputs) - 1}:0] y);\n${COUNTERS[style](inputs)}\nendmodule`;
  return [
    `module spec${ports}\nassign y = a * b;\nendmodule`,
    ...[...sizes].map(counter),
    `module impl${ports}`,
    ...lines,
    `assign y = ${row(0)} + ${row(1)};\nendmodule\n`,
  ].join('\n');
}
