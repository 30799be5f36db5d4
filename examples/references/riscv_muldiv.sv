// RISC-V's M extension: y is what the instruction with this funct3 writes to rd.
// MULW, DIVW and their kin are these with XLEN = 32, on the low halves, with the sign of y extended.
module riscv_muldiv #(parameter int XLEN = 32) (
  input [2:0] funct3,
  input [XLEN-1:0] rs1, rs2,
  output logic [XLEN-1:0] y
);
  localparam [2:0] MUL = 0, MULH = 1, MULHSU = 2, MULHU = 3, DIV = 4, DIVU = 5, REM = 6, REMU = 7;

  wire signed [XLEN-1:0] signed1 = rs1, signed2 = rs2;
  wire [2*XLEN-1:0] both_signed = signed1 * signed2;
  wire [2*XLEN-1:0] first_signed = signed1 * $signed({1'b0, rs2});
  wire [2*XLEN-1:0] neither_signed = rs1 * rs2;
  // The least integer divided by -1 wraps to itself and leaves 0, as the extension demands.
  wire [XLEN-1:0] quotient = signed1 / signed2;
  wire [XLEN-1:0] remainder = signed1 % signed2;

  always @*
    case (funct3)
      MUL: y = neither_signed[XLEN-1:0];
      MULH: y = both_signed[2*XLEN-1:XLEN];
      MULHSU: y = first_signed[2*XLEN-1:XLEN];
      MULHU: y = neither_signed[2*XLEN-1:XLEN];
      DIV: y = rs2 == 0 ? '1 : quotient;
      DIVU: y = rs2 == 0 ? '1 : rs1 / rs2;
      REM: y = rs2 == 0 ? rs1 : remainder;
      REMU: y = rs2 == 0 ? rs1 : rs1 % rs2;
    endcase
endmodule
