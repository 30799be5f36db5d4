const AT = 'claim/state';

export default [
  // The induction.
  [`${AT}/invariant/invariant.ts`, 'base: lemmasOf(first, false),', 'base: [],'],
  [
    `${AT}/invariant/invariant.ts`,
    'step: lemmasOf(afterStep, true).map(',
    'step: lemmasOf(afterStep, true).slice(1).map(',
  ],
  [`${AT}/invariant/invariant.ts`, 'graph.not(allOf(graph, parts)), assume)', 'graph.zero(1), assume)'],
  [`${AT}/invariant/invariant.ts`, ': { ...signal, unknown: cell.state.unknown };', ': signal;'],
  [
    `${AT}/invariant/invariant.ts`,
    "cell.side === 'spec' ? { spec: real, impl: said }",
    "cell.side !== 'spec' ? { spec: real, impl: said }",
  ],
  [`${AT}/invariant/check.ts`, 'combine(outcome.name, [outcome, telling])', 'outcome'],
  [`${AT}/invariant/check.ts`, 'return [true, false]', 'return [true]'],
  ['claim/system/settle.ts', 'let i = 0; i < wrong.length && answer', 'let i = 1; i < wrong.length && answer'],
  [
    'claim/system/system.ts',
    'graph.xor(spec.value, impl.value), impl.unknown)',
    'graph.xor(spec.value, impl.value), spec.unknown)',
  ],
  // The starts.
  [`${AT}/product/question.ts`, "? ['power-up', 'reset'] : ['reset']", "? ['power-up'] : ['reset']"],
  [`${AT}/product/question.ts`, "? ['power-up', 'reset'] : ['reset']", "? ['reset'] : ['reset']"],
  [
    `${AT}/product/product.ts`,
    "known(graph, circuit.anyValue('impl', register, 1).value)",
    'known(graph, graph.zero(register.width))',
  ],
  [`${AT}/product/product.ts`, 'const resetsAgain = lag === 0 &&', 'const resetsAgain = lag < 0 &&'],
  [`${AT}/product/product.ts`, 'hasStart || isStrictInResets', 'isStrictInResets'],
  [`${AT}/product/starts.ts`, 'spec.loops.has(register) || spec.hold(register).keeps);', 'spec.loops.has(register));'],
  [
    `${AT}/product/starts.ts`,
    'unmatched.length === 0 || startsUnlike(question, product, new Set(lasting), budget)',
    'unmatched.length === 0',
  ],
  [`${AT}/prove.ts`, 'withoutDontCares(circuit, product, hints, this.isPicked)', 'product'],
  [`${AT}/invariant/houdini.ts`, 'for (const bit of left) classes.neverConstant.add(bit);', ''],
  [`${AT}/start/reset.ts`, "side === 'spec' && !done.has(registers[0])", '!done.has(registers[0])'],
  [`${AT}/start/reset.ts`, 'allowed: graph.or(miter.assumed(), released),', 'allowed: miter.assumed(),'],
  // The exemption, and --after-fill.
  [`${AT}/product/exemption.ts`, 'port.width > 1 &&', ''],
  [`${AT}/product/exemption.ts`, 'Number(isRetimed && alwaysLoads())', 'Number(isRetimed)'],
  [`${AT}/product/exemption.ts`, 'Number(isRetimed && alwaysLoads())', 'Number(alwaysLoads())'],
  [`${AT}/product/filling.ts`, 'graph.mux(keeps, state, before)', 'graph.mux(keeps, graph.zero(1), before)'],
  // Shared parts.
  [`${AT}/product/product.ts`, 'miter.parts.ports.has(output) ? constraint : assumed', 'assumed'],
  ['claim/parts/timing.ts', 'if (later.size === 0) return design;', 'if (later.size >= 0) return design;'],
  ['claim/parts/storage.ts', 'graphs.spec.value(spec.value) === graphs.impl.value(impl.value)', 'true'],
  // A false "different".
  [`${AT}/product/other-starts.ts`, 'if (!isPossible) return isPossible;', 'if (isPossible) return false;'],
];
