// The AIGER format, version 1.9, in its ASCII (`aag`) and binary (`aig`) forms.
// A literal is twice a variable, plus one if it is inverted. Variable 0 is the constant false.
import { decodeText } from '../../base/files/decode.js';
import { limitMessage, LIMITS } from '../../base/limits.js';
import { Scanner } from './scanner.js';

/** An input, a latch or an output. */
export interface Terminal {
  literal: number;
  line: number;
  symbol?: string;
}

export interface Latch extends Terminal {
  next: number;
  /** Undefined if the latch starts with any value. */
  initial: 0 | 1 | undefined;
}

export interface Aig {
  binary: boolean;
  variables: number;
  inputs: Terminal[];
  latches: Latch[];
  outputs: Terminal[];
  /** Three literals a gate: its own, then its operands. */
  gates: Int32Array;
  firstGateLine: number;
}

interface Header {
  binary: boolean;
  variables: number;
  inputs: number;
  latches: number;
  outputs: number;
  gates: number;
}

export function parseAiger(file: string, bytes: Uint8Array): Aig {
  const isBinary = String.fromCharCode(...bytes.subarray(0, 3)) === 'aig';
  const scanner = new Scanner(file, isBinary ? bytes : Buffer.from(decodeText(bytes)));
  const header = readHeader(scanner);
  const { binary, variables } = header;
  const inputs = Array.from({ length: header.inputs }, (_, i) =>
    binary ? { literal: 2 * (i + 1), line: 1 } : readTerminal(scanner, header, 'an input'),
  );
  const latches = Array.from({ length: header.latches }, (_, i) => readLatch(scanner, header, i));
  const outputs = Array.from({ length: header.outputs }, () => readTerminal(scanner, header, 'an output'));
  const firstGateLine = scanner.line;
  const gates = binary ? readBinaryGates(scanner, header) : readTextGates(scanner, header);
  const aig = { binary, variables, inputs, latches, outputs, gates, firstGateLine };
  readSymbols(scanner, aig);
  return aig;
}

function readHeader(scanner: Scanner): Header {
  const binary = scanner.accept('aig ');
  if (!binary && !scanner.accept('aag ')) {
    throw scanner.error('this is not an AIGER file, which starts with "aig" or "aag" and five numbers');
  }
  const [variables, inputs, latches, outputs, gates] = ['variables', 'inputs', 'latches', 'outputs', 'gates'].map(
    (what) => scanner.number(`the number of ${what}`),
  );
  for (const what of ['bad-state properties', 'constraints', 'justice properties', 'fairness constraints']) {
    if (!scanner.atLineEnd() && scanner.number(`the number of ${what}`) > 0) {
      throw scanner.error(
        `the file has ${what}, which belong to model checking; write it again with outputs only`,
        'unsupported-aiger',
      );
    }
  }
  const header = { binary, variables, inputs, latches, outputs, gates };
  checkCounts(scanner, header);
  if (binary && scanner.accept('\r')) {
    throw scanner.error('the line ends of this binary file were converted, which damages it; copy it as a binary file');
  }
  scanner.endLine();
  return header;
}

/** Nothing is allocated on the header's word alone. */
function checkCounts(scanner: Scanner, { binary, variables, inputs, latches, outputs, gates }: Header): void {
  if (Math.max(variables, gates) > LIMITS.aigerVariables.most)
    throw scanner.error(limitMessage('aigerVariables'), 'limit-exceeded');
  if (inputs + latches + outputs > LIMITS.aigerPorts.most)
    throw scanner.error(limitMessage('aigerPorts'), 'limit-exceeded');
  const defined = inputs + latches + gates;
  if (binary ? defined !== variables : defined > variables) {
    throw scanner.error(`the header counts ${variables} variables, but ${defined} inputs, latches and gates`);
  }
  if (2 * gates > scanner.remaining)
    throw scanner.error(`the file is too short for the ${gates} gates of its header; it was cut short`);
}

function readLiteral(scanner: Scanner, { variables }: Header, what: string): number {
  const literal = scanner.number(what);
  const largest = 2 * variables + 1;
  if (literal > largest)
    throw scanner.error(`literal ${literal} is above ${largest}, the largest that the header allows`);
  if (scanner.remaining === 0 && literal > 0 && 10 * literal <= largest) {
    throw scanner.error('the last line has no line end, so its number may have been cut short');
  }
  return literal;
}

function readTerminal(scanner: Scanner, header: Header, what: string): Terminal {
  const terminal = { line: scanner.line, literal: readLiteral(scanner, header, what) };
  scanner.endLine();
  return terminal;
}

function readLatch(scanner: Scanner, header: Header, index: number): Latch {
  const { line } = scanner;
  const literal = header.binary ? 2 * (header.inputs + index + 1) : readLiteral(scanner, header, 'a latch');
  const next = readLiteral(scanner, header, "a latch's next state");
  const reset = scanner.atLineEnd() ? 0 : readLiteral(scanner, header, "a latch's initial value");
  if (reset > 1 && reset !== literal)
    throw scanner.error(`a latch's initial value must be 0, 1 or its own literal (${literal})`);
  scanner.endLine();
  return { literal, line, next, initial: reset === 0 || reset === 1 ? reset : undefined };
}

function readTextGates(scanner: Scanner, header: Header): Int32Array {
  const gates = new Int32Array(3 * header.gates);
  for (let at = 0; at < gates.length; at += 3) {
    gates[at] = readLiteral(scanner, header, 'a gate');
    gates[at + 1] = readLiteral(scanner, header, "a gate's first operand");
    gates[at + 2] = readLiteral(scanner, header, "a gate's second operand");
    scanner.endLine();
  }
  return gates;
}

/** Gates are numbered in order, and each stores two differences: gate > first operand ≥ second operand. */
function readBinaryGates(scanner: Scanner, header: Header): Int32Array {
  const gates = new Int32Array(3 * header.gates);
  let literal = 2 * (header.inputs + header.latches);
  for (let at = 0; at < gates.length; at += 3) {
    literal += 2;
    const first = literal - scanner.binaryNumber();
    const second = first - scanner.binaryNumber();
    if (first === literal || second < 0)
      throw scanner.binaryError(`gate ${literal} reads a literal that does not come before it`);
    gates[at] = literal;
    gates[at + 1] = first;
    gates[at + 2] = second;
  }
  scanner.resumeText();
  return gates;
}

function readSymbols(scanner: Scanner, aig: Aig): void {
  const tables: [string, string, Terminal[]][] = [
    ['i', 'input', aig.inputs],
    ['l', 'latch', aig.latches],
    ['o', 'output', aig.outputs],
  ];
  for (; scanner.remaining > 0 && !startsComment(scanner); scanner.endLine()) {
    if (scanner.atLineEnd()) continue;
    const table = tables.find(([letter]) => scanner.accept(letter));
    if (table === undefined)
      throw scanner.error('expected a symbol or a comment; the file holds more than its header counts');
    const [, kind, terminals] = table;
    const position = scanner.number(`the position of the ${kind}`);
    const terminal = terminals[position];
    if (terminal === undefined) throw scanner.error(`there is no ${kind} ${position} to name`);
    if (terminal.symbol !== undefined) throw scanner.error(`${kind} ${position} is named twice`);
    if (!scanner.accept(' ') || scanner.atLineEnd()) throw scanner.error('expected a space and a name');
    terminal.symbol = scanner.restOfLine();
    terminal.line = scanner.line;
  }
}

/** The format wants a line end after the `c`, but ABC puts binary data there. With a digit, it would name a constraint. */
function startsComment(scanner: Scanner): boolean {
  if (!scanner.accept('c')) return false;
  if ([...'0123456789'].some((digit) => scanner.accept(digit))) throw scanner.error('there is no constraint to name');
  return true;
}
