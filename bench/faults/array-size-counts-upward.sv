// The unpacked dimension [2] means [0:1], and whole arrays are copied from left to left, not index to index.
module spec(input [3:0] a, b, output [3:0] y);
  logic [3:0] source [1:0];
  logic [3:0] copy [1:0];
  always_comb begin
    source[0] = a;
    source[1] = b;
    copy = source;
  end
  assign y = copy[0];
endmodule

module impl(input [3:0] a, b, output [3:0] y);
  logic [3:0] source [1:0];
  logic [3:0] copy [2];  // fault
  always_comb begin
    source[0] = a;
    source[1] = b;
    copy = source;
  end
  assign y = copy[0];
endmodule
