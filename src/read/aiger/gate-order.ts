import type { Aig } from './parse.js';
import { errorOnLine } from './scanner.js';

/** What a variable is, where it is not a gate's index plus one. */
const [UNDEFINED, READY] = [0, -1];

/**
 * The gates with operands before users. The binary form has that order by construction;
 * the ASCII form allows any, so it must be checked for missing, double and circular definitions.
 */
export function orderedGates(file: string, aig: Aig): Int32Array {
  if (aig.binary) return aig.gates;
  const { gates, firstGateLine } = aig;
  const definitions = findDefinitions(file, aig);
  const definitionOf = (literal: number, line: number): number => {
    if (definitions[literal >> 1] === UNDEFINED)
      throw errorOnLine(file, line, `literal ${literal} is used but never defined`);
    return definitions[literal >> 1];
  };
  for (const { literal, line } of aig.outputs) definitionOf(literal, line);
  for (const { next, line } of aig.latches) definitionOf(next, line);

  const ordered = new Int32Array(gates.length);
  const entered = new Uint8Array(gates.length / 3);
  const path: number[] = [];
  for (let root = 0, size = 0; root < entered.length; root++) {
    if (entered[root] === 0) path.push(root);
    while (path.length > 0) {
      const gate = path[path.length - 1];
      const line = firstGateLine + gate;
      entered[gate] = 1;
      const waiting = Math.max(definitionOf(gates[3 * gate + 1], line), definitionOf(gates[3 * gate + 2], line));
      if (waiting === READY) {
        for (let i = 0; i < 3; i++) ordered[size++] = gates[3 * gate + i];
        definitions[gates[3 * gate] >> 1] = READY;
        path.pop();
      } else if (entered[waiting - 1] === 1) {
        throw errorOnLine(file, line, `gate ${gates[3 * gate]} depends on itself`, 'combinational-loop');
      } else {
        path.push(waiting - 1);
      }
    }
  }
  return ordered;
}

function findDefinitions(file: string, aig: Aig): Int32Array {
  const definitions = new Int32Array(aig.variables + 1);
  definitions[0] = READY;
  const define = (literal: number, line: number, definition: number): void => {
    if (literal < 2 || literal % 2 === 1) {
      throw errorOnLine(file, line, `literal ${literal} cannot be defined: it is a constant or inverted`);
    }
    if (definitions[literal >> 1] !== UNDEFINED) throw errorOnLine(file, line, `literal ${literal} is defined twice`);
    definitions[literal >> 1] = definition;
  };
  for (const { literal, line } of [...aig.inputs, ...aig.latches]) define(literal, line, READY);
  for (let gate = 0; 3 * gate < aig.gates.length; gate++)
    define(aig.gates[3 * gate], aig.firstGateLine + gate, gate + 1);
  return definitions;
}
