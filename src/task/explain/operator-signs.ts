import { Op, type BinaryOp } from '../../graph/operator.js';

/** As Verilog writes them. */
export const OPERATOR_SIGNS: Record<BinaryOp, string> = {
  [Op.And]: '&', [Op.Or]: '|', [Op.Xor]: '^', [Op.Add]: '+', [Op.Sub]: '-', [Op.Mul]: '*', [Op.Div]: '/', [Op.Rem]: '%',
  [Op.Shl]: '<<', [Op.Shr]: '>>', [Op.Eq]: '==', [Op.Less]: '<',
};
