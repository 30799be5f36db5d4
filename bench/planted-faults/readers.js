export default [
  ['claim/miter/obligation.ts', 'graph.isZero(word) || graph.isOnes(word)', 'graph.op(word) === Op.Const'],
  ['task/solve/definitions.ts', '[a, graph.not(b)] : [b, graph.not(a)]', '[a, b] : [b, a]'],
  ['task/solve/definitions.ts', 'graph.op(node) === Op.Eq && value', 'graph.op(node) === Op.Eq'],
  ['task/solve/definitions.ts', 'graph.constant(value ? 1n : 0n, 1)', 'graph.constant(1n, 1)'],
  ['task/solve/satisfy.ts', 'graph.op(miter) === Op.Xor ? miter', 'graph.op(miter) === Op.Or ? miter'],
  ['read/smtlib/operators.ts', 'graph.topBit(a), graph.constant(1n,', 'graph.topBit(a), graph.constant(-1n,'],
  ['read/smtlib/terms.ts', 'for (const [name, value] of hidden) locals.set(name, value);', ''],
  ['read/smtlib/terms.ts', "takes === 'any' && isDeclared(operand.sort)", 'false'],
  [
    'read/liberty/function.ts',
    'if (isSame(not(meaning))) return `~${text}`;',
    'if (isSame(not(meaning))) return text;',
  ],
  ['read/liberty/storage.ts', "first === 'H' ? controls.reverse()", "first === 'L' ? controls.reverse()"],
  ['read/blif/translate.ts', "value === '0' ? `~(${sum})` : sum", 'sum'],
  [
    'read/verilog/netlist/tristate.ts',
    'graph.or(conflict.unknown, graph.or(first.unknown, second.unknown))',
    'first.unknown',
  ],
  ['read/verilog/elaborate/primitive.ts', 'driven(joined)', 'joined'],
  ['claim/ports/ports.ts', 'if (!SIDES.some(mayFloat)) return [];', 'return [];'],
];
