// Boolean functions: from Liberty's notation to Verilog's.
import type { Node } from 'ohm-js';
import { lazily } from '../../base/lazily.js';
import { limitMessage, LIMITS } from '../../base/limits.js';
import type { SourceText } from '../translation.js';
import { loadGrammar } from './grammar.generated.js';
import type { Attribute } from './syntax.js';

/** A leaf is a bit in Verilog's notation, or one of `ZERO` and `ONE`. */
export type Formula = string | { operator: '&' | '|' | '^' | '~'; operands: Formula[] };

/** The bit that a name, with the indices written after it, stands for. */
export type Resolve = (name: string, indices: number[]) => Formula;

export const [ZERO, ONE] = ["1'b0", "1'b1"];
/** An adder has three inputs and a wide xor four. Beyond that a function stays as it is written. */
const MOST_TABLED = 4;

export const not = (formula: Formula): Formula => ({ operator: '~', operands: [formula] });

function joined(operator: '&' | '|' | '^', operands: Formula[]): Formula {
  return operands.length === 1 ? operands[0] : { operator, operands };
}

const parser = lazily(() => {
  const grammar = loadGrammar();
  // Ohm adds operations and their arguments to its nodes without types.
  const resolveOf = (node: Node): Resolve => (node.args as { resolve: Resolve }).resolve;
  const formulaOf = (node: object, resolve: Resolve): Formula =>
    (node as { formula(resolve: Resolve): Formula }).formula(resolve);
  const all = (owner: Node, nodes: Node[]): Formula[] => nodes.map((node) => formulaOf(node, resolveOf(owner)));
  const semantics = grammar.createSemantics().addOperation<Formula>('formula(resolve)', {
    Or(list) {
      return joined('|', all(this, list.asIteration().children));
    },
    And(first, _operators, rest) {
      return joined('&', all(this, [first, ...rest.children]));
    },
    Xor(list) {
      return joined('^', all(this, list.asIteration().children));
    },
    Not(before, primary, after) {
      const [operand] = all(this, [primary]);
      return (before.numChildren + after.numChildren) % 2 === 1 ? not(operand) : operand;
    },

    _nonterminal(...children) {
      // A rule without an action has one part that is no bracket.
      return all(
        this,
        children.filter((child) => !child.isTerminal()),
      )[0];
    },
    Pin(name, select) {
      const indices = select.sourceString.match(/\d+/g)?.map(Number) ?? [];
      return resolveOf(this)(name.sourceString.replaceAll('\\"', ''), indices);
    },
    level(digit) {
      return digit.sourceString === '1' ? ONE : ZERO;
    },
  });
  return {
    grammar,
    build: (match: ReturnType<typeof grammar.match>, resolve: Resolve) => formulaOf(semantics(match), resolve),
  };
});

export function parseFunction(source: SourceText, { value, at }: Attribute, resolve: Resolve): Formula {
  if (value.length > LIMITS.functionLength.most) source.fail('limit-exceeded', limitMessage('functionLength'), at);
  let depth = 0;
  for (const character of value) {
    depth += Number(character === '(') - Number(character === ')');
    if (depth > LIMITS.functionNesting.most) source.fail('limit-exceeded', limitMessage('functionNesting'), at);
  }
  const match = parser().grammar.match(value);
  if (match.failed())
    source.fail(
      'syntax',
      `this is no Boolean function: ${match.shortMessage.replace(/^Line 1, col/, 'at character')}`,
      at,
    );
  return parser().build(match, resolve);
}

/** Libraries write sums of products. An xor, a majority or a multiplexer gets its own form back, which provers know. */
export function toVerilog(formula: Formula): string {
  const leaves = [...new Set(leavesOf(formula))];
  if (leaves.length < 2 || leaves.length > MOST_TABLED) return written(formula);
  const rows = Array.from({ length: 2 ** leaves.length }, (_, row) => row);
  const isSame = (other: Formula): boolean =>
    rows.every((row) => valueOf(other, leaves, row) === valueOf(formula, leaves, row));
  for (const [meaning, text] of knownForms(leaves)) {
    if (isSame(meaning)) return text;
    if (isSame(not(meaning))) return `~${text}`;
  }
  return written(formula);
}

function* knownForms(leaves: string[]): Generator<[meaning: Formula, text: string]> {
  const parity = joined('^', leaves);
  yield [parity, written(parity)];
  if (leaves.length !== 3) return;
  for (const [i, odd] of leaves.entries()) {
    const [a, b] = leaves.filter((_, other) => other !== i);
    for (const c of [odd, not(odd)]) {
      const majority = joined('|', [joined('&', [a, b]), joined('&', [c, joined('|', [a, b])])]);
      yield [majority, written(majority)];
    }
    for (const [ifOne, ifZero] of [
      [a, b],
      [b, a],
    ]) {
      yield [
        joined('|', [joined('&', [odd, ifOne]), joined('&', [not(odd), ifZero])]),
        `(${odd} ? ${ifOne} : ${ifZero})`,
      ];
    }
  }
}

/** A formula for a table whose rows count the values of the leaves, the first one lowest. An undefined row may be either. */
export function fromTable(leaves: readonly Formula[], rows: readonly (boolean | undefined)[]): Formula {
  if (!rows.includes(true)) return ZERO;
  if (!rows.includes(false)) return ONE;
  const [rest, leaf] = [leaves.slice(0, -1), leaves.at(-1)!];
  const [low, high] = [rows.slice(0, rows.length / 2), rows.slice(rows.length / 2)];
  const areAlike = low.every((value, i) => value === undefined || high[i] !== !value);
  if (areAlike)
    return fromTable(
      rest,
      low.map((value, i) => value ?? high[i]),
    );
  const [ifZero, ifOne] = [fromTable(rest, low), fromTable(rest, high)];
  if (ifZero === ONE || ifOne === ONE) return joined('|', ifOne === ONE ? [leaf, ifZero] : [not(leaf), ifOne]);
  return joined('|', [joined('&', [leaf, ifOne]), joined('&', [not(leaf), ifZero])]);
}

function leavesOf(formula: Formula): string[] {
  if (typeof formula !== 'string') return formula.operands.flatMap(leavesOf);
  return formula === ZERO || formula === ONE ? [] : [formula];
}

function valueOf(formula: Formula, leaves: readonly string[], row: number): boolean {
  if (typeof formula === 'string')
    return formula === ONE || (formula !== ZERO && ((row >> leaves.indexOf(formula)) & 1) === 1);
  const values = formula.operands.map((operand) => valueOf(operand, leaves, row));
  if (formula.operator === '^') return values.reduce((a, b) => a !== b);
  return formula.operator === '&' ? !values.includes(false) : values.includes(true) === (formula.operator === '|');
}

function written(formula: Formula): string {
  if (typeof formula === 'string') return formula;
  const operands = formula.operands.map(written);
  return formula.operator === '~' ? `(~${operands[0]})` : `(${operands.join(` ${formula.operator} `)})`;
}
