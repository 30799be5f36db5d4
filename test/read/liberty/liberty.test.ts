import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/base/diagnostic.js';
import { Op } from '../../../src/graph/operator.js';
import { compare } from '../../support/compare.js';
import { errorOf, everyInput, outputsOf, read } from '../verilog/read.js';

const inputs = (names: string): string => `pin (${names.replaceAll(' ', ', ')}) { direction : input; }`;
const output = (name: string, formula: string, more = ''): string =>
  `pin ("${name}") { direction : "output"; function : "${formula}"; ${more} }`;
const libraryOf = (body: string): string => `/* { */ library (l) { date : Mon 12:00;
  type (two) { bit_from : 1; bit_to : 0; bit_width : 2; }
  cell (BROKEN) { pin (Y) { direction : sideways; function : "A &"; } }
  cell (C) {
    pg_pin (VDD) { pg_type : primary_power; } pg_pin (VSS) { pg_type : primary_ground; }
    leakage_power () { when : "}"; values ("1, 2", \\
      "3, 4"); }
    ${body}
  }
}`;

const cellOf = (body: string) => read(libraryOf(body), { file: 'cells.lib', top: 'C' });
const cellError = (body: string) => errorOf(libraryOf(body), { file: 'cells.lib', top: 'C' });

/** `ports` are those of the cell and of a design around it, whose body `model` is compared with an instance. */
async function verdictOf(
  body: string,
  ports: string,
  model: string,
  instance = 'C u (.*);',
): Promise<string | undefined> {
  const text = `module spec (${ports}); ${model} endmodule module impl (${ports.replaceAll(' reg', '')}); wire VDD, VSS; ${instance} endmodule`;
  const { verdict, error } = await compare({ spec: { text }, lib: { name: 'cells.lib', text: libraryOf(body) } });
  return error?.code ?? verdict;
}

test.each<[string, (a: number, b: number, c: number) => number]>([
  ['A B + C', (a, b, c) => (a & b) | c],
  ['A + B * C', (a, b, c) => a | (b & c)],
  ['A ^ B C', (a, b, c) => (a ^ b) & c],
  ['A & B ^ C', (a, b, c) => a & (b ^ c)],
  ["(A | B)' C'", (a, b, c) => ~(a | b) & ~c],
  ["!A' !(B)(C)", (a, b, c) => a & ~b & c],
  ['A 1 + 0 B + VDD C + VSS', (a, _b, c) => a | c],
  ['A B + A !C + B !C', (a, b, c) => (a & b) | (a & ~c) | (b & ~c)],
  ['!(A C + B !C)', (a, b, c) => ~(c ? a : b)],
  ['A B + A C + B C + !A !B !C', (a, b, c) => Number(a + b + c !== 1)],
])('the function %s', (formula, meaning) => {
  const design = cellOf(inputs('A B C') + output('Y', formula));
  for (const values of everyInput(design)) {
    const [a, b, c] = Object.values(values).map(Number);
    expect(outputsOf(design, values).Y).toBe(String(meaning(a, b, c) & 1));
  }
});

test('the sum of an adder cell is an xor again', () => {
  const { graph, outputs } = cellOf(inputs('A B C') + output('S', '(A&!B&!C) | (!A&B&!C) | (!A&!B&C) | (A&B&C)'));
  expect(graph.op(outputs[0].value)).toBe(Op.Xor);
});

test('buses and bundles go bit by bit, and a bit may have a function of its own', () => {
  const design = cellOf(`${inputs('E')} bus (A) { bus_type : two; direction : input; }
    type (up) { bit_from : 0; bit_to : 1; }
    bus (Y) { bus_type : up; direction : output; function : "A & E"; }
    bundle (Z) { members (Z0, Z1); direction : output; function : "!A"; pin (Z1) { function : "A[1] ^ A[0]"; } }`);
  expect(outputsOf(design, { A: 2n, E: 1n })).toEqual({ Y: '10', Z0: '0', Z1: '1' });
  expect(outputsOf(design, { A: 3n, E: 0n })).toEqual({ Y: '00', Z0: '0', Z1: '0' });
});

describe('cells with a state', () => {
  const both = `ff (IQ, IQN) { clocked_on : "!CK"; next_state : D; clear : "!RN"; preset : S;
    clear_preset_var1 : L; clear_preset_var2 : L; } ${inputs('CK D RN S')} ${output('Q', 'IQ')} ${output('QN', 'IQN')}`;
  const ports = 'input CK, D, RN, S, output Q, QN';
  const flop = (edge: string, arms: string, inverse: string): string =>
    `reg q; always @(${edge} CK or negedge RN or posedge S) ${arms} else q <= D; assign Q = q, QN = ${inverse};`;
  const clearWins = 'if (!RN) q <= 0; else if (S) q <= 1;';

  test('clear and preset together give what the library says', async () => {
    expect(await verdictOf(both, ports, flop('negedge', clearWins, '!q && !S'))).toBe('equivalent');
    expect(await verdictOf(both, ports, flop('negedge', clearWins, '!q'))).toBe('different');
    expect(await verdictOf(both, ports, flop('negedge', 'if (S) q <= 1; else if (!RN) q <= 0;', '!q && !S'))).toBe(
      'different',
    );
    expect(await verdictOf(both, ports, flop('posedge', clearWins, '!q && !S'))).not.toBe('equivalent');
    const unsaid = both.replace(/clear_preset_var\d : L;/g, '');
    expect(await verdictOf(unsaid, ports, flop('negedge', clearWins, '!q'))).toBe('different');
  });

  test('a scan cell is its own ff, and not that of its test_cell', async () => {
    const scan = `ff (IQ, IQN) { clocked_on : CK; next_state : "D !SE + SI SE"; } ${inputs('CK D SE SI')} ${output('Q', 'IQ')}
      test_cell () { ff (IQ, IQN) { clocked_on : CK; next_state : D; } }`;
    const scanPorts = 'input CK, D, SE, SI, output reg Q';
    expect(await verdictOf(scan, scanPorts, 'always @(posedge CK) Q <= SE ? SI : D;')).toBe('equivalent');
    expect(await verdictOf(scan, scanPorts, 'always @(posedge CK) Q <= D;')).toBe('different');
  });

  test('a bank has a register for each bit', () => {
    const design = cellOf(`ff_bank (IQ, IQN, 2) { clocked_on : CK; next_state : D; } ${inputs('CK')}
      bus (D) { bus_type : two; direction : input; } bundle (Q) { members (Q1, Q0); direction : output; function : IQ; }`);
    const { graph, registers, outputs } = design;
    const feeding = (node: number) => registers.find(({ state }) => state.value === node)!.next.value;
    expect(outputs.map(({ value }) => graph.low(feeding(value)))).toEqual([1, 0]);
  });

  test('a latch follows its data while it is open', () => {
    const design = cellOf(
      `latch (IQ, IQN) { enable : "!G"; data_in : D; clear : R; } ${inputs('G D R')} ${output('Q', 'IQ')}`,
    );
    expect([0n, 1n].map((R) => outputsOf(design, { G: 0n, D: 1n, R }).Q)).toEqual(['1', '0']);
    expect(() => outputsOf(design, { G: 1n })).toThrow(/latch/);
  });

  const gatePins = `pin (CK) { direction : input; clock_gate_clock_pin : true; } pin (E) { direction : input; clock_gate_enable_pin : true; }
    pin (TE) { direction : input; clock_gate_test_pin : true; }`;
  test.each([
    `statetable ("CK E TE", "IQ") { table : "L L L : - : L, \\\n L H - : - : H, L - H : - : H, H - - : L/H : L/H"; }
      pin (IQ) { direction : internal; internal_node : IQ; } pin (GCK) { direction : output; state_function : "CK IQ"; }`,
    `latch (IQ, IQN) { enable : "CK'"; data_in : "E + TE"; } ${output('GCK', 'CK * IQ')}`,
    'clock_gating_integrated_cell : latch_posedge_precontrol; pin (GCK) { direction : output; clock_gate_out_pin : true; }',
  ])('a clock gate is an enable: %s', async (body) => {
    const gated = 'wire GCK; reg q = 0; C u (.*); always @(posedge GCK) q <= D; assign Q = q;';
    const verdictFor = (enable: string) =>
      verdictOf(
        gatePins + body,
        'input CK, E, TE, D, output Q',
        `reg q = 0; always @(posedge CK) if (${enable}) q <= D; assign Q = q;`,
        gated,
      );
    expect([await verdictFor('E || TE'), await verdictFor('E')]).toEqual(['equivalent', 'different']);
  });
});

test('tristate buffers on one net are a multiplexer, however many there are', async () => {
  const buffer = inputs('A OFF') + output('Z', 'A', 'three_state : "OFF";');
  const bus = (off: string): string =>
    `for (genvar i = 0; i < 20; i++) begin C one (.A(a[i]), .OFF(!s), .Z(y[i])), zero (.A(b[i]), .OFF(${off}), .Z(y[i])); end`;
  const verdictFor = (off: string) =>
    verdictOf(buffer, 'input [19:0] a, b, input s, t, output [19:0] y', 'assign y = s ? a : b;', bus(off));
  expect([await verdictFor('s'), await verdictFor('s && t'), await verdictFor('s || t')]).toEqual([
    'equivalent',
    'multiple-drivers',
    'high-impedance',
  ]);
});

test.each([
  [output('Y', 'A +'), 'syntax'],
  [output('Y', 'B'), 'unknown-name'],
  [output('Y', 'A', 'function : "!A";'), 'syntax'],
  [output('Y', 'A', 'area : 1 three_state : "A";'), 'syntax'],
  [output('Y', 'A', 'driver_type : open_drain;'), 'unsupported'],
  ['pin (Y) { direction : output; }', 'unsupported'],
  ['pin (VPWR) { direction : inout; } pin (P) { direction : inout; }', 'unsupported'],
  [`${output('Y', 'IQ')} ff (IQ, IQN) { clocked_on : A; }`, 'unsupported'],
  [`${output('Y', 'S')} statetable ("A", "S") { table : "R : - : H"; }`, 'unsupported'],
  [`${output('Y', 'S')} statetable ("A", "S") { table : "L L : - : H"; }`, 'syntax'],
  [`${output('Y', 'B')} bus (B) { bus_type : two; direction : input; }`, 'port-width'],
])('%s is the error %s, on its line', (body, code) => {
  expect(cellError(inputs('A') + body)).toMatchObject({ code, file: 'cells.lib', line: 8 });
});

const SAMPLE = libraryOf(inputs('A B') + output('Y', '!(A & B)'));
const USER = 'module top (input a, b, output y); C u (.A(a), .B(b), .Y(y)); endmodule';
const nandWith = (library: string | Uint8Array, name = 'cells.lib') =>
  outputsOf(read(USER, { libs: [name], files: { [name]: library } }), { a: 1n, b: 1n }).y;

test('a library reads the same however it was saved or named', () => {
  const utf16 = Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le');
  const saved = [
    SAMPLE.replaceAll('\n', '\r\n'),
    SAMPLE.replaceAll('\n', '\r'),
    utf16,
    gzipSync(SAMPLE),
    SAMPLE.replace(/";/g, '"'),
  ];
  expect([...saved.map((each) => nandWith(each)), nandWith(SAMPLE, 'cells.txt')]).toEqual(new Array(6).fill('0'));
});

test('a module hides a cell, but a stub does not; two cells of one name must agree', () => {
  const withLibs = (...files: [string, string][]) => ({
    libs: files.map(([name]) => name),
    files: Object.fromEntries(files),
  });
  const yOf = (...files: [string, string][]) => outputsOf(read(USER, withLibs(...files)), { a: 1n, b: 1n }).y;
  const ports = 'module C (input A, B, output Y);';
  expect(yOf(['a.lib', SAMPLE], ['c.v', `${ports} assign Y = A; endmodule`])).toBe('1');
  expect(yOf(['a.lib', SAMPLE], ['c.v', `(* blackbox *) ${ports} endmodule`], ['b.lib', SAMPLE])).toBe('0');
  expect(errorOf(USER, withLibs(['a.lib', SAMPLE], ['b.lib', SAMPLE.replace('A & B', 'A')]))?.code).toBe(
    'duplicate-definition',
  );
});

test('a file that is cut short is an error, and a damaged one is a design or an error with its line', () => {
  for (let length = 0; length < SAMPLE.length; length += 7)
    expect(() => nandWith(SAMPLE.slice(0, length))).toThrow(InputError);
  expect(() => nandWith(gzipSync(SAMPLE).subarray(0, -12))).toThrow(/cut short/);
  const rich =
    libraryOf(`${inputs('A B')} bus (D) { bus_type : two; direction : input; pin (D[0:1]) { capacitance : 1; } }
    ff (IQ, IQN) { clocked_on : A; next_state : "D[0]"; clear : B; } statetable ("A B", "S") { table : "L L/H : - : H/L, H - : - : N"; }
    ${output('Y', "IQN ^ S'", 'three_state : "B";')}`);
  const pieces = ['', '{', '}', '"', '(', ')', ';', ':', '\\', '/*', '\n', ',', '[9]', ' 0 ', 'A', 'IQ', '`x', '\0'];
  const damage = fc.tuple(fc.nat(rich.length), fc.nat(6), fc.constantFrom(...pieces));
  const isLocated = ([at, length, insert]: [number, number, string]): void => {
    const error = errorOf(USER, {
      libs: ['cells.lib'],
      files: { 'cells.lib': rich.slice(0, at) + insert + rich.slice(at + length) },
    });
    if (error !== undefined) expect(error.line).toBeGreaterThan(0);
  };
  fc.assert(fc.property(damage, isLocated), { seed: 1, numRuns: Number(process.env.POLYEQ_FUZZ ?? 150) });
}, 600_000);
