// ibex_ex_block with the two registers and the decoding that ibex_id_stage owns.
module ibex_unit import ibex_pkg::*; #(parameter rv32m_e RV32M = RV32MFast) (
  input clk, rst_n, request, take, data_ind_timing,
  input [2:0] funct3, input [31:0] rs1, rs2,
  output valid, output [31:0] y
);
  logic [1:0] we;
  logic [33:0] d[2], q[2];
  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) q <= '{default: '0};
    else for (int i = 0; i < 2; i++) if (we[i]) q[i] <= d[i];

  wire is_div = funct3[2];
  md_op_e operator;
  assign operator = is_div ? (funct3[1] ? MD_OP_REM : MD_OP_DIV) : funct3 == 0 ? MD_OP_MULL : MD_OP_MULH;
  wire [1:0] signs = is_div ? {2{!funct3[0]}} : {funct3 == 1, funct3 == 1 || funct3 == 2};
  ibex_ex_block #(.RV32M(RV32M)) ex (
    .clk_i(clk), .rst_ni(rst_n),
    .alu_operator_i(ALU_ADD), .alu_operand_a_i(rs1), .alu_operand_b_i(rs2), .alu_instr_first_cycle_i(1'b0),
    .bt_a_operand_i('0), .bt_b_operand_i('0),
    .multdiv_operator_i(operator), .multdiv_signed_mode_i(signs),
    .mult_en_i(request && !is_div), .div_en_i(request && is_div), .mult_sel_i(!is_div), .div_sel_i(is_div),
    .multdiv_operand_a_i(rs1), .multdiv_operand_b_i(rs2),
    .multdiv_ready_id_i(take), .data_ind_timing_i(data_ind_timing),
    .imd_val_we_o(we), .imd_val_d_o(d), .imd_val_q_i(q),
    .result_ex_o(y), .ex_valid_o(valid)
  );
endmodule
