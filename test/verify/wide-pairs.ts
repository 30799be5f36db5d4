// Pairs with operands of 16 to 64 bits. Each is equivalent by construction, and has a twin with a slip on a single input.
import { hash } from '../../src/base/math/hash.js';
import { Random } from '../../src/base/math/random.js';
import { rootsOf } from '../../src/graph/claim.js';
import { evaluate } from '../../src/graph/evaluate.js';
import { combinationalStatement } from '../../src/task/certificate/statement.js';
import type { Statement } from '../../src/verify/checker.js';
import { insist } from '../fuzz/check.js';
import { pairText, readMiter } from '../support/in-process.js';
import { countIn, stepsFor, verdictOn, type Tally } from './attack.js';

/** Over the inputs `a`, `b` and `c` of W bits, and the output `y` of twice that. `slip` is a word that impl must xor in. */
interface Design {
  spec: string;
  impl: string;
  byAlgebra?: boolean;
}

type Template = (random: Random, width: number) => Design;

const loop = (body: string, range = 'int i = 0; i < W; i++'): string => `for (${range}) begin ${body} end`;
const always = (declarations: string, body: string): string => `${declarations} always @* begin ${body} end`;
const DOWN = 'int i = W - 1; i >= 0; i--';

/** Two ways to write one polynomial. */
function polynomial(random: Random, width: number, depth: number): [string, string] {
  if (depth === 0) {
    const [name, cut] = [random.pick([...'abc']), 1 + random.below(width - 1)];
    return [name, random.pick([name, `(${name}[${cut - 1}:0] + (${name}[W-1:${cut}] << ${cut}))`])];
  }
  const [[p, x], [q, y], [r, z]] = [depth - 1, random.below(depth), 0].map((each) => polynomial(random, width, each));
  return random.pick<[string, string]>([
    [`(${p} * (${q} + ${r}))`, `(${x} * ${y} + ${z} * ${x})`],
    [`(${p} - ${q})`, `(~${y} + ${x} + 1)`],
    [`((${p} + ${r}) * (${p} - ${r}))`, `(${x} * ${x} - ${z} * ${z})`],
    [`(${p} + a + b)`, `(${x} + (a ^ b) + ((a & b) << 1))`],
    [`(c[0] ? ${p} * ${r} : ${q} * ${r})`, `((c[0] ? ${x} : ${y}) * ${z})`],
  ]);
}

const CARRY_SAVE = 't = s & k | s & row | k & row; s = s ^ k ^ row; k = t << 1;';
const RIPPLE = loop(
  'y[i] = s[i] ^ k[i] ^ carry; carry = s[i] & k[i] | carry & (s[i] ^ k[i]);',
  'int i = 0; i < 2 * W; i++',
);

const TEMPLATES: Record<string, Template> = {
  polynomial(random, width) {
    const [spec, impl] = polynomial(random, width, 1 + random.below(3));
    return { spec: `always @* y = ${spec};`, impl: `always @* y = ${impl} ^ slip;`, byAlgebra: true };
  },
  constant(random, width) {
    const divisor = BigInt(3 + random.below(1000));
    const shift = width + divisor.toString(2).length;
    const factor = (1n << BigInt(shift)) / divisor + 1n;
    const impl = `wire [2*W+15:0] p = a * ${width + 2}'d${factor}; always @* y = (p >> ${shift}) ^ slip;`;
    return { spec: `always @* y = a / ${divisor};`, impl, byAlgebra: true };
  },
  multiplier(random, width) {
    const isSigned = random.below(2) === 0;
    const [operand, last] = isSigned ? ['{{W{a[W-1]}}, a}', 'if (i == W - 1) row = ~row;'] : ['a', ''];
    const rows = loop(
      `row = (${operand} & {2*W{b[i]}}) << i; ${last} if (i == ${random.below(width)}) row ^= slip; ${CARRY_SAVE}`,
    );
    const product = isSigned ? 'wire signed [2*W-1:0] p = $signed(a) * $signed(b);' : 'wire [2*W-1:0] p = a * b;';
    const impl = always(
      'reg [2*W-1:0] s, k, t, row; reg carry;',
      `s = c; k = ${Number(isSigned)}; ${rows} carry = 0; ${RIPPLE}`,
    );
    return { spec: `${product} always @* y = p + c;`, impl };
  },
  divider(random, width) {
    const row = random.pick([
      'p = {p[W-1:0], a[i]}; q[i] = p >= b; if (q[i]) p = p - b;',
      'p = p[W] ? {p[W-1:0], a[i]} + b : {p[W-1:0], a[i]} - b; q[i] = !p[W];',
    ]);
    const rows = loop(`${row} if (i == ${random.below(width)}) p ^= slip;`, DOWN);
    const body = `p = 0; ${rows} if (p[W]) p = p + b; y = b == 0 ? 0 : {q, p[W-1:0]};`;
    return { spec: 'always @* y = b == 0 ? 0 : {a / b, a % b};', impl: always('reg [W:0] p; reg [W-1:0] q;', body) };
  },
  root(random, width) {
    const range = `int i = ${(width >> 1) - 1}; i >= 0; i--`;
    const radicand = `wire [W-1:0] x = a[${2 * (width >> 1) - 1}:0];`;
    const search = loop("t = q | W'(1) << i; if (t * t <= x) q = t;", range);
    const row = 'r = r << 2 | x[2*i +: 2]; t = q << 2 | 1; q = q << 1 | r >= t; if (q[0]) r = r - t;';
    const rows = loop(`${row} if (i == ${random.below(width >> 1)}) r ^= slip;`, range);
    return {
      spec: always(`${radicand} reg [W-1:0] q, t;`, `q = 0; ${search} y = q;`),
      impl: always(`${radicand} reg [W-1:0] q, t, r;`, `q = 0; r = 0; ${rows} y = q;`),
    };
  },
  shifter(random, width) {
    const [operator, bits] = [random.pick(['<<', '>>']), Math.ceil(Math.log2(width))];
    const stages = loop(`if (b[i]) y = y ${operator} (1 << i);`, `int i = 0; i < ${bits}; i++`);
    const spec = `always @* y = c[0] ? {a, c} ${operator} b[${bits - 1}:0] : {a, c} - {b, b};`;
    const sum = `s = {a, c} ^ slip; k = ~{b, b}; carry = 1; y = s; if (c[0]) ${stages} else ${RIPPLE}`;
    return { spec, impl: always('reg [2*W-1:0] s, k; reg carry;', sum) };
  },
};

async function statementFor({ spec, impl }: Design, width: number, slip: string): Promise<Statement> {
  const ports = `input [${width - 1}:0] a, b, c, output reg [${2 * width - 1}:0] y`;
  const [left, right] = [spec, `wire [2*W-1:0] slip = ${slip}; ${impl}`].map(
    (body) => `localparam W = ${width}; ${body}`,
  );
  return combinationalStatement(await readMiter({ spec: { text: pairText(ports, left, right) } }));
}

function failsOn({ graph, inputs, goals }: Statement, values: readonly bigint[]): boolean {
  const assignment = new Map(inputs.map((input, i) => [input, values[i]]));
  return goals.some(({ claim }) => {
    const [left, right, assume] = rootsOf(claim).map(evaluate(graph, rootsOf(claim), assignment));
    return assume === 1n && left !== right;
  });
}

/** The true pair is not rejected. Its false twin is not verified, by its own certificate or by the other. */
export async function fuzzWidePairs(family: string, count: number, seconds: number): Promise<Tally> {
  const tally: Tally = {};
  for (let seed = 0; seed < count; seed++) {
    const random = new Random(hash(seed, family.length, 64));
    const width = random.pick([16, 24, 32, 64, 16 + random.below(49)]);
    const design = TEMPLATES[family](random, width);
    const witness = [width, 1 + random.below(width), width].map((bits) => random.bits(bits));
    const trigger = witness.map((value, i) => `${'abc'[i]} == ${width}'d${value}`).join(' && ');
    const honest = await statementFor(design, width, '0');
    const twin = await statementFor(design, width, `(${trigger}) << ${random.below(width >> 1)}`);
    const name = `${family} ${seed}, of ${width} bits,`;
    insist(!failsOn(honest, witness), `${name} is not equivalent`);
    const lines = await stepsFor(honest, seconds, design.byAlgebra === true);
    const verdict = verdictOn(honest, lines);
    insist(verdict !== 'rejected', `${name} is equivalent and rejected`);
    countIn(tally, `equivalent and ${verdict}`);
    if (!failsOn(twin, witness)) continue;
    const own = await stepsFor(twin, seconds / TWIN_SHARE, design.byAlgebra === true);
    for (const each of [own, lines]) insist(verdictOn(twin, each) !== 'verified', `${name} is different and verified`);
    countIn(tally, `different and ${verdictOn(twin, own)}`);
  }
  return tally;
}

/** The search for the steps of a false pair may use all its time. */
const TWIN_SHARE = 8;
