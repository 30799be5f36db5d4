// RISC-V's M extension on the ports of picorv32's coprocessor interface.
module spec (input [31:0] pcpi_insn, pcpi_rs1, pcpi_rs2, output [31:0] pcpi_rd);
  riscv_muldiv m (.funct3(pcpi_insn[14:12]), .rs1(pcpi_rs1), .rs2(pcpi_rs2), .y(pcpi_rd));
endmodule
