// The parameters of a black box agree only if its body could not tell them apart.
import { expect, test } from 'vitest';
import { compare } from '../../support/compare.js';

const MODULES = `
  typedef struct packed { logic [0:0] e; logic [2:0] m; } e1m3;
  typedef struct packed { logic [2:0] e; logic [0:0] m; } e3m1;
  module full #(P = 0) (input signed [3:0] a, output y); assign y = a < P; endmodule
  (* blackbox *) module stub #(P = 0) (input [3:0] a, output y); endmodule
  (* blackbox *) module typed #(type P = int) (input [3:0] a, output y); endmodule`;

test.each([
  ['full', '3', "32'sd3", 'equivalent'],
  ['full', '3', "32'd3", 'different'],
  ['full', "4'd1", "2'd1", 'different'],
  ['stub', '3', "32'd3", 'equivalent'],
  ['stub', '1', '1.0', 'different'],
  ['typed', 'e1m3', 'e1m3', 'equivalent'],
  ['typed', 'e1m3', 'e3m1', 'different'],
])('%s with %s and with %s is %s', async (module, first, second, verdict) => {
  const [spec, impl] = [first, second].map((value) => ({
    text: `${MODULES} module top(input [3:0] a, output y); ${module} #(${value}) u(a, y); endmodule`,
  }));
  const blackBox = module === 'full' ? module : undefined;
  expect((await compare({ spec, impl, top: 'top', blackBox })).verdict).toBe(verdict);
});
