// System functions (IEEE 1800 §20).
import { bitLength } from '../../../../base/math/bits.js';
import { dimensionsOf, INTEGER, lengthOf, LOGIC, REAL, type Range, type Type } from '../../code/types.js';
import { fail, refuse, unsupported } from '../../source-error.js';
import type { Expression, SystemCall } from '../../syntax/ast.js';
import type { Logic, Value } from '../../values/logic.js';
import { add, equal, less, subtract } from '../../values/operators.js';
import { argumentsOf } from '../arguments.js';
import { constantInteger } from '../constant.js';
import { typeOfExpression } from '../data-type.js';
import type { Site } from '../scope.js';
import { bindOperand, siteIn } from '../site.js';
import { apply, integer } from './build.js';
import { computeReal, converted, isReal, REAL_FUNCTIONS } from './real.js';
import { integral, selfDetermined, simple, withSign, type Operand } from './sizing.js';

const RANGE_QUERIES: Record<string, ((range: Range) => number) | undefined> = {
  $size: lengthOf,
  $left: ({ left }) => left,
  $right: ({ right }) => right,
  $low: ({ left, right }) => Math.min(left, right),
  $high: ({ left, right }) => Math.max(left, right),
  $increment: ({ left, right }) => (left >= right ? 1 : -1),
};
const TYPE_QUERIES: Record<string, ((type: Type) => number) | undefined> = {
  $bits: (type) => type.width,
  $dimensions: (type) => dimensionsOf(type).length,
  $unpacked_dimensions: unpackedDimensions,
};
const BIT_FUNCTIONS: Record<
  string,
  { type: Type; compute(logic: Logic, value: Value, width: number): Value } | undefined
> = {
  $clog2: { type: INTEGER, compute: ceilingLog2 },
  $countones: { type: INTEGER, compute: countOnes },
  $onehot: { type: LOGIC, compute: (logic, value, width) => equal(logic, countOnes(logic, value, width), 1n, 32) },
  $onehot0: {
    type: LOGIC,
    compute: (logic, value, width) => less(logic, countOnes(logic, value, width), 2n, 32, false),
  },
  $isunknown: { type: LOGIC, compute: (logic, value) => logic.spoiled(0n, 1, value) },
};

/** Functions that only a simulator can work out, and that write no argument. */
const SIMULATION_VALUES =
  /^\$(?:u?random|urandom_range|(?:s|real)?time|past|rose|fell|stable|changed|sampled|sformatf|test\$plusargs|fopen)$/;

export function bindSystemCall(site: Site, call: SystemCall): Operand {
  const { name, at } = call;
  const { scope } = site;
  const typeOf = (argument: Expression): Type =>
    typeOfExpression(scope, argument) ?? bindOperand(siteIn(scope), argument).type;
  const operands = (count: number): Operand[] =>
    argumentsOf(call, count).map((argument) => bindOperand(site, argument));

  const typeQuery = TYPE_QUERIES[name];
  if (typeQuery !== undefined) return integer(typeQuery(typeOf(argumentsOf(call, 1)[0])), at);
  const rangeQuery = RANGE_QUERIES[name];
  if (rangeQuery !== undefined) {
    const [array, which] = argumentsOf(call, 1, 2);
    const range = dimensionsOf(typeOf(array))[which === undefined ? 0 : constantInteger(scope, which) - 1];
    return integer(rangeQuery(range ?? fail('bad-call', `the argument of ${name} has no such dimension`, at)), at);
  }
  const bitFunction = BIT_FUNCTIONS[name];
  if (bitFunction !== undefined) {
    const [operand] = operands(1);
    const expr = isReal(operand) ? converted(site, operand, INTEGER) : selfDetermined(operand);
    return simple(
      at,
      bitFunction.type,
      apply(site, at, bitFunction.type.width, [expr], (logic, [value]) => {
        // These go through the argument bit by bit.
        scope.context.spend(expr.width * (1 + (expr.width >> 8)), at);
        return bitFunction.compute(logic, value, expr.width);
      }),
    );
  }
  if (name in REAL_FUNCTIONS)
    return computeReal(site, at, REAL, operands(REAL_FUNCTIONS[name].length), REAL_FUNCTIONS[name]);
  if (name === '$rtoi') return computeReal(site, at, INTEGER, operands(1), Math.trunc);
  if (name === '$signed' || name === '$unsigned') return withSign(operands(1)[0], name === '$signed');
  if (name === '$countbits') return bindCountBits(site, call);
  return (SIMULATION_VALUES.test(name) ? unsupported : refuse)(`the system function ${name}`, at);
}

function unpackedDimensions(type: Type): number {
  return type.kind === 'array' && !type.packed ? 1 + unpackedDimensions(type.element) : 0;
}

/** The argument is read as unsigned. */
function ceilingLog2(logic: Logic, value: Value, width: number): Value {
  if (typeof value === 'bigint') return BigInt(value === 0n ? 0 : bitLength(value - 1n));
  let result: Value = 0n;
  for (let i = 0; i < width; i++)
    result = logic.mux(less(logic, 1n << BigInt(i), value, width, false), BigInt(i + 1), result, 32);
  return logic.spoiled(result, 32, value);
}

function countOnes(logic: Logic, value: Value, width: number): Value {
  const sumWidth = bitLength(BigInt(width));
  let sum: Value = 0n;
  for (let i = 0; i < width; i++)
    sum = add(logic, sum, logic.resize(logic.slice(value, i, 1), 1, sumWidth, false), sumWidth, false);
  return logic.resize(sum, sumWidth, 32, false);
}

function bindCountBits(site: Site, call: SystemCall): Operand {
  const [vector, ...controls] = argumentsOf(call, 2, 5);
  const expr = selfDetermined(integral(bindOperand(site, vector)));
  const counted = new Set(controls.map((control) => Math.abs(constantInteger(site.scope, control) % 2)));
  return simple(
    call.at,
    INTEGER,
    apply(site, call.at, 32, [expr], (logic, [value]) => {
      const ones = countOnes(logic, value, expr.width);
      const zeros = subtract(logic, BigInt(expr.width), ones, 32, false);
      return add(logic, counted.has(1) ? ones : 0n, counted.has(0) ? zeros : 0n, 32, false);
    }),
  );
}
