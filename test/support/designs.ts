// Small designs that many tests use.

export function product(name: string, expression: string): string {
  return `module ${name} #(parameter W = 8) (input [W-1:0] a, b, output [2*W-1:0] y);\n  assign y = ${expression};\nendmodule\n`;
}

export const SPEC = product('mul', 'a * a - b * b');
export const GOOD = product('mul', '(a + b) * (a - b)');
export const BAD = product('mul', '(a + b) * (a + b)');

/** `easy` is the same on both sides. `hard` differs only where a and b are the two 128-bit prime factors of the constant. */
export const UNDECIDABLE = `
module spec (input [127:0] a, b, output [127:0] easy, output hard);
  assign easy = a + b;
  assign hard = 0;
endmodule
module impl (input [127:0] a, b, output [127:0] easy, output hard);
  assign easy = b + a;
  assign hard = a * b == 256'd97837595918749333104411413052376673278516775991951312915457140183870310267241;
endmodule
`;

/** Elaboration alone takes more time and memory than any test allows. */
export const ENDLESS = `
module spec (input [63:0] a, output logic [63:0] y);
  always_comb begin
    y = a;
    for (int i = 0; i < 1000000; i++) for (int j = 0; j < 1000000; j++) y = y * a + i;
  end
endmodule
module impl (input [63:0] a, output [63:0] y);
  assign y = a;
endmodule
`;
