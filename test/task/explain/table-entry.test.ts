import { expect, test } from 'vitest';
import { checkText } from '../../support/in-process.js';

/** Radix-4 SRT of 12 bits, with the thresholds of one column of its table, and a last word on the digit. */
function divider(column: string, override: string): string {
  return `module spec (input [11:0] x, d, output [12:0] q);
  assign q = {x, 12'b0} / d;
endmodule
module impl (input [11:0] x, d, output [12:0] q);
  function automatic signed [2:0] select(input [2:0] column, input signed [6:0] estimate);
    reg signed [6:0] two, one, zero, minus;
    case (column)
      0: begin two = 12; one = 4; zero = -4; minus = -13; end
      3'b001: begin two = 14; one = 4; zero = -6; minus = -15; end
      3'd2: begin ${column}
      3: begin two = 16; one = 4; zero = -6; minus = -18; end
      4: begin two = 18; one = 6; zero = -8; minus = -20; end
      5: begin two = 20; one = 6; zero = -8; minus = -20; end
      6: begin two = 20; one = 8; zero = -8; minus = -22; end
      default: begin two = 24; one = 8; zero = -8; minus = -24; end
    endcase
    select = estimate >= two ? 2 : estimate >= one ? 1 : estimate >= zero ? 0 : estimate >= minus ? -1 : -2;
    ${override}
  endfunction
  reg [16:0] s, c, m, t;
  reg [13:0] sum;
  reg signed [2:0] digit;
  always @* begin
    s = x; c = 0; sum = 0;
    repeat (7) begin
      s = s << 2; c = c << 2;
      digit = select(d[10:8], s[16:10] + c[16:10]);
      m = digit[0] ? {d, 2'b0} : digit[1] ? {d, 3'b0} : 0;
      if (digit > 0) m = ~m;
      t = s & c | s & m | c & m;
      s = s ^ c ^ m; c = {t[15:0], digit > 0};
      sum = 4 * sum + 14'(digit);
    end
  end
  wire [16:0] w = s + c;
  assign q = sum - w[16];
endmodule`;
}

const COLUMN = 'two = 15; one = 4; zero = -6; minus = -16; end';

test.each([
  [
    'an entry',
    COLUMN,
    'if (column == 6 && estimate == 33) select = 0; // fault',
    /gives 0 for .* 6 and .* 33\. With 2 /,
  ],
  ['a threshold', `${COLUMN.replace('15', '16')} // fault`, '', /gives 16 for .* 2\. With 15 /],
])('the hint for %s of an SRT table names it', async (_, column, override, message) => {
  const text = divider(column, override);
  const { hints = [] } = await checkText(text, { assume: 'd[11]' });
  expect(hints[0]).toMatchObject({
    code: 'table-entry',
    message: expect.stringMatching(message),
    sourceLine: expect.stringContaining('// fault'),
  });
});
