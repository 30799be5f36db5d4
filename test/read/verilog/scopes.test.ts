// Interfaces as ports, classes, upward names, the methods of arrays, and what functions and structures start from.
import { expect, test } from 'vitest';
import { compare } from '../../support/compare.js';
import { errorOf, inTop, outputsOf, read } from './read.js';
import { FEED, LANE, MIXED, PICK, SCOPE_CASES } from './scope-cases.js';

test.each(SCOPE_CASES)('%s', (text, value) => {
  const expected = typeof value === 'string' ? value : value.toString(2).padStart(8, '0');
  expect(outputsOf(read(inTop(text)), { a: 13n, b: 6n }).y).toBe(expected);
});

test.each([
  [`${PICK}${FEED('0:2')} pick p (l, y);`, 'bad-port'],
  [`${PICK}${FEED('0:2')} pick p (l[1:0], y);`, 'bad-select'],
  ['assign y = a.sum();', 'unsupported'],
  ['int k [2], n; always_comb y = k.sum() with (n++);', 'unsupported'],
  [
    'class c; static int n; static function int f(); return n; endfunction endclass int n = 1; assign y = c::f();',
    'unsupported',
  ],
  ['class c #(N = 1); localparam M = c#(N + 1)::M; endclass assign y = c#(1)::M;', 'limit-exceeded'],
  ['assign y = nowhere.a;', 'unknown-name'],
  [`${MIXED('packed')} s_t s; assign s.four = a, y = s;`, 'undriven-net'],
])('%s is the error %s', (text, code) => {
  expect(errorOf(inTop(text))?.code).toBe(code);
});

test('the signals of an interface at the top are ports', async () => {
  const outcomeOf = async (port: string, spec: string, impl: string, params = {}) => {
    const text = `${LANE}module spec (${port}); ${spec} endmodule module impl (${port}); ${impl} endmodule`;
    const { verdict, error, ports } = await compare({ spec: { text }, params });
    return (
      error?.code ??
      [verdict, ...[...ports!.inputs, ...ports!.outputs].map(({ name, width }) => `${name}:${width}`)].join(' ')
    );
  };
  const [twice, sum] = ['assign io.r = 2 * io.v;', 'assign io.r = io.v + io.v;'];
  expect(await outcomeOf('lane.sink io', twice, sum)).toBe('equivalent io.v:4 io.r:4');
  expect(await outcomeOf('lane io', twice, 'assign io.r = io.v;', { 'io.W': 9 })).toBe('different io.v:9 io.r:9');
  const crossed = 'assign io[0].r = io[1].v, io[1].r = io[0].v;';
  expect(await outcomeOf('lane.sink io [2]', crossed, crossed)).toBe(
    'equivalent io[0].v:4 io[1].v:4 io[0].r:4 io[1].r:4',
  );
  expect(await outcomeOf('lane.sink io', twice, '')).toBe('undriven-net');
  expect(await outcomeOf('lane io', twice, '')).toBe('missing-port');
  expect(await outcomeOf('lane.snk io', twice, sum)).toBe('bad-port');
  expect(await outcomeOf('interface io', twice, sum)).toBe('unsupported');
});
