// Correct designs with a bug planted in them: one bit flips when 32 signals have the values that a known input gives them.
import { AndGraph } from './and-graph.js';
import { multiplier } from './multipliers.js';

const TRIGGER_BITS = 32;
const NETLISTS = [
  { tree: 'array', adder: 'carry-skip' },
  { tree: 'wallace', adder: 'kogge-stone' },
  { products: 'booth4', adder: 'brent-kung', signedA: true },
  { tree: 'compressor', adder: 'ling' },
];

// A design is a list of wires: a name, a width, an expression, and the same as a function. The last is the output.
// prettier-ignore
const WORD_LEVEL = [
  (n) => ({ spec: '(a * b) * c', wires: [
    ['bc', 2 * n, 'b * c', ({ b, c }) => b * c],
    ['p', 3 * n, 'a * bc', ({ a, bc }) => a * bc],
  ] }),
  (n) => ({ spec: 'a * a - b * b + c', wires: [
    ['s', 2 * n, 'a + b', ({ a, b }) => a + b],
    ['d', 2 * n, 'a - b', ({ a, b }) => a - b],
    ['p', 2 * n, 's * d', ({ s, d }) => s * d],
    ['q', 2 * n, 'p + c', ({ p, c }) => p + c],
  ] }),
  (n) => ({ spec: 'a * b + a * c', wires: [
    ['s', n + 1, 'b + c', ({ b, c }) => b + c],
    ['p', 2 * n + 1, 'a * s', ({ a, s }) => a * s],
  ] }),
  (n, h = n / 2, H = BigInt(h), low = (x) => BigInt.asUintN(h, x)) => ({ spec: 'a * b + c', wires: [
    ['lo', n, `a[${h - 1}:0] * b[${h - 1}:0]`, ({ a, b }) => low(a) * low(b)],
    ['hi', n, `a[${n - 1}:${h}] * b[${n - 1}:${h}]`, ({ a, b }) => (a >> H) * (b >> H)],
    ['sa', h + 1, `a[${h - 1}:0] + a[${n - 1}:${h}]`, ({ a }) => low(a) + (a >> H)],
    ['sb', h + 1, `b[${h - 1}:0] + b[${n - 1}:${h}]`, ({ b }) => low(b) + (b >> H)],
    ['mid', n + 2, 'sa * sb - lo - hi', ({ sa, sb, lo, hi }) => sa * sb - lo - hi],
    ['p', 2 * n, `{hi, lo} + (mid << ${h}) + c`, ({ hi, lo, mid, c }) => (hi << (2n * H)) + lo + (mid << H) + c],
  ] }),
];

/** a·b + c in carry-save rows, as an array or as a tree. */
function carrySave(n, isTree) {
  const wires = [['r', 2 * n, 'c', ({ c }) => c]];
  for (let i = 0; i < n; i++) {
    wires.push([`r${i}`, 2 * n, `(a & {${n}{b[${i}]}}) << ${i}`, ({ a, b }) => a * (b & (1n << BigInt(i)))]);
  }
  const rows = wires.map(([name]) => name);
  for (let i = 0; rows.length > 2; i++) {
    const [x, y, z] = rows.splice(0, 3);
    const majority = (v) => (v[x] & v[y]) | (v[x] & v[z]) | (v[y] & v[z]);
    wires.push([`s${i}`, 2 * n, `${x} ^ ${y} ^ ${z}`, (v) => v[x] ^ v[y] ^ v[z]]);
    wires.push([`k${i}`, 2 * n, `(${x} & ${y} | ${x} & ${z} | ${y} & ${z}) << 1`, (v) => majority(v) << 1n]);
    rows[isTree ? 'push' : 'unshift'](`s${i}`, `k${i}`);
  }
  wires.push(['p', 2 * n, rows.join(' + '), (v) => v[rows[0]] + v[rows[1]]]);
  return { spec: 'a * b + c', wires };
}

/**
 * `level` is 'word', 'bit' or 'netlist', and `trigger` 'inputs' or 'inner'. It gives the options of a check, and the
 * `witness`, on which the planted bit reaches the output.
 */
export function plantRareBug(level, trigger, n, random) {
  for (;;) {
    const witness = { a: random.bits(n), b: random.bits(n), c: random.bits(n) };
    const design = level === 'word' ? random.pick(WORD_LEVEL)(n) : carrySave(n, random.below(2) === 0);
    const options =
      level === 'netlist' ? inNetlist(n, trigger, witness, random) : inWires(design, n, trigger, witness, random);
    if (options !== undefined) return { options, witness };
  }
}

/** Half of the time they are neighbours, as in a comparison with a constant. */
function someOf(signals, random) {
  if (random.below(2) === 0)
    return signals.slice(random.below(signals.length - TRIGGER_BITS + 1)).slice(0, TRIGGER_BITS);
  const left = [...signals];
  return Array.from({ length: TRIGGER_BITS }, () => left.splice(random.below(left.length), 1)[0]);
}

function valuesOf(wires, inputs, flip = () => 0n) {
  const values = { ...inputs };
  for (const [name, width, , compute] of wires) values[name] = BigInt.asUintN(width, compute(values)) ^ flip(name);
  return values;
}

function inWires({ spec, wires }, n, trigger, witness, random) {
  const place = random.below(wires.length);
  const [victim, victimWidth] = wires[place];
  const [output, width] = wires.at(-1);
  const bit = random.below(victimWidth);
  const right = valuesOf(wires, witness);
  if (valuesOf(wires, witness, (name) => (name === victim ? 1n << BigInt(bit) : 0n))[output] === right[output])
    return undefined;

  const samples = Array.from({ length: 16 }, () =>
    valuesOf(wires, { a: random.bits(n), b: random.bits(n), c: random.bits(n) }),
  );
  const bitOf = (values, [name, i]) => (values[name] >> BigInt(i)) & 1n;
  const words =
    trigger === 'inputs'
      ? [...'abc'].map((name) => [name, n])
      : wires.slice(0, place).filter(([name]) => name[0] !== 'r');
  const bits = words.flatMap(([name, size]) => Array.from({ length: size }, (_, i) => [name, i]));
  const lively = bits.filter((signal) => samples.some((values) => bitOf(values, signal) !== bitOf(right, signal)));
  if (lively.length < TRIGGER_BITS) return undefined;
  const hit = someOf(lively, random).map((signal) => `${bitOf(right, signal) ? '' : '~'}${signal[0]}[${signal[1]}]`);

  const ports = `(input [${n - 1}:0] a, b, c, output [${width - 1}:0] y);`;
  const lines = wires.map(([name, size, expression]) => {
    const value =
      name === victim ? `(${expression}) ^ (&{${hit.join(', ')}} ? ${size}'d1 << ${bit} : ${size}'d0)` : expression;
    return `  wire [${size - 1}:0] ${name} = ${value};\n`;
  });
  return {
    spec: {
      text: `module spec${ports}\n  assign y = ${spec};\nendmodule\nmodule impl${ports}\n${lines.join('')}  assign y = ${output};\nendmodule\n`,
    },
  };
}

function inNetlist(n, trigger, { a, b }, random) {
  const { graph, outputs, spec } = multiplier({ n, ...random.pick(NETLISTS) });
  const live = graph.live(outputs).map((index) => 2 * (graph.inputs + index + 1));
  const place = TRIGGER_BITS + random.below(live.length - TRIGGER_BITS);
  const signals = someOf(trigger === 'inputs' ? graph.word(0, 2 * n) : live.slice(0, place), random);
  const input = a | (b << BigInt(n));
  const values = graph.evaluate(signals, input);

  const faulty = new AndGraph(graph.inputs);
  const images = new Map([0, ...graph.word(0, 2 * n)].map((literal) => [literal, literal]));
  const image = (literal) => images.get(literal & ~1) ^ (literal & 1);
  const hit = () =>
    signals.reduce((all, signal, i) => faulty.and(all, image(signal) ^ Number(~(values >> BigInt(i)) & 1n)), 1);
  for (const literal of live) {
    const copy = faulty.and(...graph.ands[literal / 2 - graph.inputs - 1].map(image));
    images.set(literal, literal === live[place] ? faulty.xor(copy, hit()) : copy);
  }
  if (faulty.evaluate(outputs.map(image), input) === graph.evaluate(outputs, input)) return undefined;
  return {
    spec: { text: spec },
    impl: { name: 'impl.aig', text: faulty.toAiger(outputs.map(image)) },
    byPosition: true,
  };
}
