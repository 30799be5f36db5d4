import type { Random } from '../../src/base/math/random.js';
import {
  add,
  and,
  binary,
  bit,
  cat,
  constant,
  eq,
  lt,
  mux,
  neg,
  not,
  ones,
  or,
  rep,
  resize,
  slice,
  sub,
  TRUE,
  type Term,
} from './term.js';

/** A design draws its operators from one of these, so that rules meet others of their kind. */
const STYLES = [
  'add sub mul mul resize resize not shl mux',
  'add add sub mul slice slice cat resize scale',
  'add sub scale scale slice divide divide resize',
  'round round add sub mul sign divide mux',
  'and or xor xor not add sub mask resize cat',
  'add sub compare compare mux mux resize slice',
  'shl shl shr sar add sub resize mul',
  'add sub mul div rem sdiv srem divide resize mux',
  'add sub mul div shl shr sar and or xor not mux slice cat resize scale divide mask compare',
].map((style) => style.split(' '));

/** Random terms over some inputs. They often share their parts. */
export class TermMaker {
  private readonly made: Term[] = [];
  private readonly style: string[];

  constructor(
    readonly random: Random,
    readonly inputs: readonly Term[],
  ) {
    this.style = random.pick(STYLES);
  }

  term(width: number, depth: number): Term {
    const { random, made } = this;
    if (made.length > 0 && random.below(7) === 0) return this.fit(random.pick(made), width);
    if (depth <= 0) return random.below(6) === 0 ? this.constant(width) : this.fit(this.field(), width);
    const term = this.operation(random.pick(this.style), width, depth - 1);
    made.push(term);
    return term;
  }

  constant(width: number): Term {
    const { random } = this;
    return constant(
      random.pick([
        random.word(),
        random.below(8),
        -random.below(4),
        2 ** random.below(width),
        ones(random.below(width + 1)),
      ]),
      width,
    );
  }

  condition(depth: number): Term {
    const { random } = this;
    const a = random.below(2) === 0 ? this.field() : this.term(1 + random.below(6), depth);
    if (random.below(4) === 0) return bit(a, random.below(a.width));
    const b = random.below(2) === 0 ? this.constant(a.width) : this.term(a.width, depth);
    const test = binary(
      random.pick(['eq', 'lt', 'lt', 'slt']),
      ...((random.below(2) === 0 ? [a, b] : [b, a]) as [Term, Term]),
    );
    return random.below(3) === 0 ? not(test) : test;
  }

  /** Bounds, equations and their conjunctions, as users write them. */
  assumption(): Term {
    const { random } = this;
    const one = (): Term => {
      const [a, width] = [this.field(), 2 + random.below(6)];
      switch (random.below(7)) {
        case 0:
          return eq(a, this.term(a.width, 1));
        case 1:
          return eq(add(resize(a, width), this.term(width, 0)), this.term(width, 1));
        case 2:
          return lt(add(resize(a, width), resize(this.field(), width)), this.constant(width));
        case 3:
          return or(this.condition(0), this.condition(0));
        case 4:
          return eq(binary('mul', resize(a, width), resize(this.field(), width)), this.term(width, 0));
        default:
          return this.condition(1);
      }
    };
    return [() => TRUE, () => TRUE, () => TRUE, one, one, () => and(one(), one())][random.below(6)]();
  }

  private field(): Term {
    const { random } = this;
    const word = random.pick(this.inputs);
    const low = random.below(word.width);
    return random.below(5) === 0 ? slice(word, low, 1 + random.below(word.width - low)) : word;
  }

  private fit(term: Term, width: number): Term {
    return resize(term, width, this.random.below(4) === 0);
  }

  private operation(op: string, width: number, depth: number): Term {
    const { random } = this;
    const operand = (bits = width): Term => this.term(bits, depth - random.below(2));
    const extra = 1 + random.below(5);
    switch (op) {
      case 'not':
        return random.pick([not, neg])(operand());
      case 'resize':
        return this.fit(this.term(1 + random.below(Math.min(16, width + 2)), depth + random.below(2)), width);
      case 'slice':
        return width > 16
          ? operand()
          : slice(this.term(width + extra, depth + random.below(2)), 1 + random.below(extra), width);
      case 'cat':
        return width > extra ? cat(operand(extra), operand(width - extra)) : operand();
      case 'mux':
        return mux(this.condition(depth - 1), operand(), operand());
      case 'compare':
        return this.fit(this.condition(depth), width);
      case 'round':
        return width > 16 ? operand() : slice(add(this.term(width + extra, depth), 2 ** (extra - 1)), extra, width);
      case 'sign':
        return this.fit(bit(binary('mul', operand(12), this.term(12, 0)), 11), width);
      case 'scale':
        return add(binary('mul', operand(), this.constant(width)), this.constant(width));
      case 'divide':
        return binary(random.pick(['div', 'div', 'rem']), operand(), 2 + random.below(11));
      case 'mask':
        return binary(random.pick(['and', 'or', 'xor']), operand(), this.mask(width));
      case 'shl':
      case 'shr':
      case 'sar':
        return binary(op, operand(), random.below(4) === 0 ? sub(constant(width, 4), operand(4)) : operand(extra));
      default:
        return binary(op, operand(), operand());
    }
  }

  private mask(width: number): Term {
    const low = this.random.below(width);
    if (low > 0 && this.random.below(2) === 0) return cat(this.mask(low), this.mask(width - low));
    return this.random.below(2) === 0 ? this.constant(width) : rep(this.condition(0), width);
  }
}
