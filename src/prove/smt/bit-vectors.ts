// The graph in SMT-LIB's theory of bit-vectors.
import { cone } from '../../graph/cone.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

export interface Query {
  script: string;
  inputs(model: ReadonlyMap<string, bigint>): Assignment;
}

const FUNCTIONS: Partial<Record<Op, string>> = {
  [Op.Not]: 'bvnot',
  [Op.And]: 'bvand',
  [Op.Or]: 'bvor',
  [Op.Xor]: 'bvxor',
  [Op.Add]: 'bvadd',
  [Op.Sub]: 'bvsub',
  [Op.Mul]: 'bvmul',
  [Op.Eq]: 'bvcomp',
  // In SMT-LIB too, a % 0 is a.
  [Op.Rem]: 'bvurem',
};

/** Satisfiable exactly when the one-bit node can be 1. Nodes for which `isFree` holds are left unconstrained. */
export function bitVectorQuery(graph: Graph, condition: Node, isFree: (node: Node) => boolean = () => false): Query {
  const nodes = cone(graph, [condition], isFree);
  const declared = nodes.filter((node) => graph.op(node) === Op.Input || isFree(node));
  const defined = nodes.filter((node) => graph.op(node) !== Op.Input && !isFree(node));
  const script = [
    ...declared.map((node) => `(declare-const n${node} (_ BitVec ${graph.width(node)}))`),
    '(assert',
    ...defined.map((node) => `(let ((n${node} ${expression(graph, node)}))`),
    `(= n${condition} #b1)${')'.repeat(defined.length)})`,
  ].join('\n');
  const inputs = declared.filter((node) => graph.op(node) === Op.Input);
  return { script, inputs: (model) => new Map(inputs.map((node) => [node, model.get(`n${node}`) ?? 0n])) };
}

function expression(graph: Graph, node: Node): string {
  const width = graph.width(node);
  const operands = graph.operands(node).map((operand) => `n${operand}`);
  const [a, b, c] = operands;
  const zero = `(_ bv0 ${width})`;
  switch (graph.op(node)) {
    case Op.Const:
      return `(_ bv${graph.value(node)} ${width})`;
    // In SMT-LIB a / 0 is all ones.
    case Op.Div:
      return `(ite (= ${b} ${zero}) ${zero} (bvudiv ${a} ${b}))`;
    case Op.Shl:
    case Op.Shr: {
      const amountWidth = graph.width(graph.operand(node, 1));
      const common = Math.max(width, amountWidth);
      const shift = graph.op(node) === Op.Shl ? 'bvshl' : 'bvlshr';
      return `((_ extract ${width - 1} 0) (${shift} ((_ zero_extend ${common - width}) ${a}) ((_ zero_extend ${common - amountWidth}) ${b})))`;
    }
    case Op.Less:
      return `(ite (bvult ${a} ${b}) #b1 #b0)`;
    case Op.Mux:
      return `(ite (= ${a} #b1) ${b} ${c})`;
    case Op.Slice:
      return `((_ extract ${graph.low(node) + width - 1} ${graph.low(node)}) ${a})`;
    case Op.Concat:
      return `(concat ${operands.reverse().join(' ')})`;
    case Op.Repeat:
      return `((_ repeat ${width}) ${a})`;
    default:
      return `(${FUNCTIONS[graph.op(node)]} ${operands.join(' ')})`;
  }
}
