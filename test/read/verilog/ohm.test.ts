// What the parser relies on in Ohm, beyond its documentation.
import { grammar, type FailedMatchResult } from 'ohm-js';
import { expect, test } from 'vitest';
import { expressionActions } from '../../../src/read/verilog/syntax/expression-actions.js';
import { itemActions } from '../../../src/read/verilog/syntax/item-actions.js';
import { statementActions } from '../../../src/read/verilog/syntax/statement-actions.js';
import { grammar as verilog, kindOf } from '../../../src/read/verilog/syntax/vocabulary.js';

const shapeOf = (tokens: string): string => String.fromCharCode(...tokens.split(' ').map(kindOf));

test('a rule in lower case skips nothing, though some kinds of token are spelt as white space', () => {
  expect(Object.keys(verilog.rules).filter((rule) => !/^[a-z]/.test(rule))).toEqual([]);
  expect(verilog.match(shapeOf('NAME + NAME'), 'expression').succeeded()).toBe(true);
  for (const space of ' \t\n')
    expect(verilog.match(`${shapeOf('NAME + NAME')}${space}${space}`, 'expression').failed()).toBe(true);
});

test('a failure has the position of the token, and the terminals that could stand there', () => {
  const match = verilog.match(shapeOf('assign NAME = NAME NAME ;'), 'items') as FailedMatchResult & {
    getRightmostFailures(): { text: string }[];
  };
  expect(match.getRightmostFailurePosition()).toBe(4);
  expect(match.getRightmostFailures().map(({ text }) => text)).toContain(shapeOf(';'));
});

test('a double negation leaves no node, so the terminals of a tree are the tokens in order', () => {
  const small = grammar('G { start = "a" ~(~"b") (~"c" any)* "c"? }');
  const terminals = small.createSemantics().addOperation<string>('text', {
    _terminal() {
      return this.sourceString;
    },
    _iter: (...children) => children.map((child) => child.text()).join(''),
    _nonterminal: (...children) => children.map((child) => child.text()).join(''),
  });
  expect(terminals(small.match('abbc')).text()).toBe('abbc');
});

test('every action has a rule, and every rule of several parts an action', () => {
  const actions = Object.keys({ ...expressionActions, ...statementActions, ...itemActions });
  const rules = verilog.rules as unknown as Record<string, { body: { getArity(): number } }>;
  // `list` is built by the parser, and the rest lie inside text that is ignored.
  const needsNone = /^(?:list$|ignoredItem_)/;
  expect(actions.filter((action) => !(action in rules))).toEqual([]);
  expect(
    Object.keys(rules).filter(
      (rule) => rules[rule].body.getArity() > 1 && !actions.includes(rule) && !needsNone.test(rule),
    ),
  ).toEqual([]);
});

test('a repetition of several terms would put its terminals out of order, so the grammar has none', () => {
  const hasWideRepetition = (part: unknown): boolean => {
    if (typeof part !== 'object' || part === null) return false;
    const { expr, terms, factors, args, maxNumMatches, getArity } = part as Record<string, unknown> & {
      getArity?: () => number;
    };
    if (maxNumMatches === Infinity && getArity!.call(part) > 1) return true;
    return [expr, terms, factors, args].flat().some(hasWideRepetition);
  };
  expect(
    Object.entries(verilog.rules)
      .filter(([, { body }]) => hasWideRepetition(body))
      .map(([name]) => name),
  ).toEqual([]);
});
