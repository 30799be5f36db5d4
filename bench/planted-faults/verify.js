// Unsound changes to the certificate checker.
export default [
  ['verify/checker.ts', "demand(claims.has(nodesOf(terms.claimOf(step))), 'the claim is not proved');", ''],
  ['verify/gates/bit-level.ts', 'supposed === undefined || supposed.node === assume.node', 'true'],
  ['verify/gates/bit-level.ts', 'this.supposed === undefined && term.width === 1', 'term.width === 1'],
  ['verify/gates/bit-level.ts', 'if (gates.areEqual(assumed, TRUE)) gates.unite', 'if (true) gates.unite'],
  ['verify/gates/diagram.ts', 'given.every((literal) => gates.areEqual(literal, TRUE))', 'true'],
  ['verify/gates/diagram.ts', 'if (!holdsFrom(i + 1, and(care, edge ^ 1))) return false;', ''],
  ['verify/gates/diagram.ts', 'care = and(care, edge);', 'care = FALSE;'],
  ['verify/algebra/bounds.ts', 'coefficient >= 0n || factors.some(isEquation)', 'true'],
  ['verify/algebra/bounds.ts', 'facts.range(total).hi < 0n', 'facts.range(total).hi <= 0n'],
  ['verify/algebra/bounds.ts', 'factor.op === Op.Less && conditions.has(factor)', 'factor.op === Op.Less'],
  ['verify/algebra/bounds.ts', 'factor.op === Op.Eq && conditions.get(factor) === 1n', 'factor.op === Op.Eq'],
];
