// Decides the claims of one row with binary decision diagrams. With the words interleaved and the digit fixed, a row is
// a few adders and comparisons, and each of those has a diagram of linear size, however it is built.
import type { Budget } from '../../../base/budget.js';
import { Diagrams } from '../../netlist/diagrams.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';
import { fanOuts } from '../circuit.js';

/** One row takes up to 40, and two rows of radix 4 in one window ten times that. More means a bad order or cut. */
const NODES_PER_GATE = 500;
/** Two rows of radix 4 in one window have 25 cases, and the sign of a correction doubles them. */
const MOST_CASES = 128;

export interface Question {
  netlist: Netlist;
  given: readonly Literal[];
  claims: readonly Literal[];
  /** The inputs are ordered as a walk from these meets them, the lowest column first. */
  guides: readonly Literal[];
  /** Whether to take the two values of a gate with this fan-out one after the other. */
  isSelect(gate: Gate, fanOut: number): boolean;
}

export interface Answer {
  /** For each claim that can fail where all that is given holds, the inputs that are 1 in such a case. */
  failures: Map<number, Set<Gate>>;
  /** The order of the variables, and the gates that were taken as selects. */
  inputs: Gate[];
  selects: Set<Gate>;
}

export function decideClaims(question: Question, budget: Budget): Answer {
  const { netlist, given, claims } = question;
  const gates = netlist.cone([...given, ...claims]);
  const fanOut = fanOuts(netlist, gates);
  const inputs = inputsInOrder(netlist, [...question.guides, ...given, ...claims]);
  const variables = new Map(inputs.map((input, variable) => [input, variable]));
  const diagrams = new Diagrams(NODES_PER_GATE * gates.length, budget);
  const and = (f: number, g: number): number => diagrams.apply(false, f, g);
  const edges = new Int32Array(netlist.size);
  const edgeOf = (literal: Literal): number => edges[literal >> 1] ^ (literal & 1);
  const givenGates = new Set(given.map((literal) => literal >> 1));
  const failures = new Map<number, Set<Gate>>();
  const selects = new Set<Gate>();
  let cases = 1;

  /** `care` holds the values of the selects so far, and what is given of the gates so far. */
  const visit = (from: number, care: number): void => {
    for (let i = from; i < gates.length && care !== 0; i++) {
      const gate = gates[i];
      const edge = (edges[gate] = netlist.isGate(gate)
        ? diagrams.apply(netlist.isXor(gate), edgeOf(netlist.first[gate]), edgeOf(netlist.second[gate]))
        : diagrams.node(variables.get(gate)!, 0, 1));
      if (givenGates.has(gate))
        care = given.reduce((all, each) => (each >> 1 === gate ? and(all, edgeOf(each)) : all), care);
      if (edge <= 1 || cases >= MOST_CASES || !question.isSelect(gate, fanOut[gate])) continue;
      const [ifZero, ifOne] = [and(care, edge ^ 1), and(care, edge)];
      if (ifZero !== 0 && ifOne !== 0) cases++;
      selects.add(gate);
      edges[gate] = 0;
      visit(i + 1, ifZero);
      edges[gate] = 1;
      care = ifOne;
    }
    claims.forEach((claim, index) => {
      const violation = failures.has(index) ? 0 : and(care, edgeOf(claim) ^ 1);
      if (violation !== 0)
        failures.set(index, new Set(diagrams.solution(violation).map((variable) => inputs[variable])));
    });
  };
  visit(0, given.includes(0) ? 0 : 1);
  return { failures, inputs, selects };
}

/** An input that is a guide keeps its place, whichever walk meets it first. */
function inputsInOrder(netlist: Netlist, guides: readonly Literal[]): Gate[] {
  const inputs = new Set<Gate>();
  const isSeen = new Uint8Array(netlist.size).fill(1, 0, 1);
  for (const guide of guides) if (!netlist.isGate(guide >> 1)) isSeen[guide >> 1] = 1;
  for (const guide of guides) {
    if (guide >> 1 !== 0 && !netlist.isGate(guide >> 1)) inputs.add(guide >> 1);
    for (const stack = [guide >> 1]; stack.length > 0;) {
      const gate = stack.pop()!;
      if (isSeen[gate] === 1) continue;
      isSeen[gate] = 1;
      const [a, b] = [netlist.first[gate] >> 1, netlist.second[gate] >> 1];
      if (!netlist.isGate(gate)) inputs.add(gate);
      else if (netlist.level[a] > netlist.level[b]) stack.push(b, a);
      else stack.push(a, b);
    }
  }
  return [...inputs];
}
