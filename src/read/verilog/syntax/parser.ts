// Ohm sees only the kinds of tokens, so one match serves every statement of the same shape, in any file.
import type { Node } from 'ohm-js';
import { checkLimit, guardStack } from '../source-error.js';
import type { Definition, Expression, Header, Item, Parameters } from './ast.js';
import { expressionActions, type Actions } from './expression-actions.js';
import { itemActions } from './item-actions.js';
import { Outline, type Stretch } from './outline.js';
import { statementActions } from './statement-actions.js';
import { syntaxError } from './syntax-error.js';
import type { Tokens } from './tokens.js';
import { COMMA, grammar, kindOf, SEMICOLON } from './vocabulary.js';

/** Makes the tree of one match for a stretch of its shape. `tokens` gives the token at each position of the shape. */
type Builder = (parser: Parser, tokens: readonly number[]) => unknown;
type Action = (at: number, ...parts: unknown[]) => unknown;

const ACTIONS: Actions = { ...expressionActions, ...statementActions, ...itemActions };
const IMPORT = kindOf('import');
const MOST_SHAPES = 50_000;
const NO_PARTS: readonly unknown[] = Object.freeze([]);

const builders = new Map<string, Builder>();

export class Parser {
  private readonly outline: Outline;

  constructor(
    readonly tokens: Tokens,
    private readonly whole: Stretch,
  ) {
    this.outline = new Outline(tokens.kinds, whole);
  }

  /** A design unit without its end keyword. */
  definition(): Definition {
    const { from, to } = this.whole;
    let end = this.outline.find(SEMICOLON, from, to);
    for (let start = from; this.outline.find(IMPORT, start, end) < end;) {
      start = end + 1;
      end = this.outline.find(SEMICOLON, start, to);
    }
    const body = Math.min(end + 1, to);
    return {
      ...(this.parse('header', { from, to: body }) as Header),
      items: this.sequence('items', { from: body, to }) as Item[],
    };
  }

  /** A class from its name on, without its end keyword. */
  classBody(): { parameters: Parameters[]; items: Item[] } {
    const { from, to } = this.whole;
    const body = Math.min(this.outline.find(SEMICOLON, from, to) + 1, to);
    return {
      parameters: this.parse('classHeader', { from, to: body }) as Parameters[],
      items: this.sequence('classItems', { from: body, to }) as Item[],
    };
  }

  items(): Item[] {
    return this.sequence('items', this.whole) as Item[];
  }

  expression(): Expression {
    return this.parse('expression', this.whole) as Expression;
  }

  /** A rule of the form `x*`, one `x` at a time. */
  sequence(rule: string, { from, to }: Stretch): unknown[] {
    const all: unknown[] = [];
    for (let start = from, end; start < to; start = end) {
      end = this.outline.endOfItem(start, to);
      for (const element of this.parse(rule, { from: start, to: end }) as unknown[]) all.push(element);
    }
    return all;
  }

  /** The elements between commas, one at a time. */
  list(rule: string, { from, to }: Stretch): unknown[] {
    const all: unknown[] = [];
    for (let start = from, end; start <= to; start = end + 1) {
      end = this.outline.find(COMMA, start, to);
      all.push(this.parse(rule, { from: start, to: end }));
    }
    return all;
  }

  private parse(rule: string, stretch: Stretch): unknown {
    const shape = this.outline.shape(stretch);
    const key = `${rule} ${shape.text}`;
    return guardStack(stretch.from, () => {
      let builder = builders.get(key);
      if (builder === undefined) {
        checkLimit('statementTokens', shape.text.length, stretch.from);
        const match = grammar.match(shape.text, rule);
        if (match.failed()) throw syntaxError(match, shape, this.tokens);
        if (builders.size === MOST_SHAPES) builders.clear();
        builders.set(key, (builder = builderOf(semantics(match), { position: 0 })));
      }
      return builder(this, shape.tokens);
    });
  }
}

/** Counts the terminals that have been passed, which is the position in the shape. */
interface Cursor {
  position: number;
}

const semantics = grammar.createSemantics().addOperation<Builder>('builder(cursor)', {
  _terminal() {
    const position = cursorOf(this).position++;
    return (parser, tokens) => parser.tokens.texts[tokens[position]];
  },
  _iter(...children) {
    const parts = buildersOf(children, cursorOf(this));
    if (this.isOptional()) return parts[0] ?? (() => undefined);
    return parts.length === 0 ? () => NO_PARTS : (parser, tokens) => parts.map((part) => part(parser, tokens));
  },
  _nonterminal(...children) {
    const cursor = cursorOf(this);
    if (this.ctorName === 'list') return listBuilder(children, cursor);
    const { position } = cursor;
    const parts = buildersOf(children, cursor);
    const apart = /^(\w+)_apart$/.exec(this.ctorName)?.[1];
    if (apart !== undefined)
      return (parser, tokens) => parser.sequence(apart, { from: tokens[position], to: tokens[position + 1] });
    const action = ACTIONS[this.ctorName] as Action | undefined;
    return action === undefined ? parts[0] : actionBuilder(action, position, parts);
  },
});

function buildersOf(nodes: Node[], cursor: Cursor): Builder[] {
  return nodes.map((node) => builderOf(node, cursor));
}

// Ohm adds operations and their arguments to its nodes without types.
function builderOf(node: object, cursor: Cursor): Builder {
  return (node as { builder(cursor: Cursor): Builder }).builder(cursor);
}

function cursorOf(node: Node): Cursor {
  return (node.args as { cursor: Cursor }).cursor;
}

function listBuilder([first, more, rest]: Node[], cursor: Cursor): Builder {
  const [head] = buildersOf([first], cursor);
  const middle = more.numChildren > 0 ? (cursor.position += 2) - 1 : undefined;
  const elements = [head, ...buildersOf(rest.children, cursor)];
  const rule = first.ctorName;
  return (parser, tokens) => {
    const written = elements.map((element) => element(parser, tokens));
    if (middle === undefined) return written;
    return written
      .slice(0, 1)
      .concat(parser.list(rule, { from: tokens[middle], to: tokens[middle + 1] }), written.slice(1));
  };
}

/** Short rules are spelt out, because a netlist runs them millions of times. */
function actionBuilder(action: Action, position: number, parts: Builder[]): Builder {
  const [a, b, c] = parts;
  switch (parts.length) {
    case 1:
      return (parser, tokens) => action(tokens[position], a(parser, tokens));
    case 2:
      return (parser, tokens) => action(tokens[position], a(parser, tokens), b(parser, tokens));
    case 3:
      return (parser, tokens) => action(tokens[position], a(parser, tokens), b(parser, tokens), c(parser, tokens));
    default:
      return (parser, tokens) => action(tokens[position], ...parts.map((part) => part(parser, tokens)));
  }
}
