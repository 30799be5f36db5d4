// Random scripts in the part of SMT-LIB that every solver reads.
import { Random } from '../../../src/base/math/random.js';

/** A width, or 0 for a truth value. */
type Sort = number;

interface Name {
  /** A symbol, or a whole application. */
  text: string;
  sort: Sort;
  parameters?: Sort[];
  isFree?: boolean;
}

/** A command, and for a check the terms whose values are its model. */
export interface Line {
  text: string;
  free?: string[];
}

const UNARY = ['bvnot', 'bvneg'];
const MANY = ['bvand', 'bvor', 'bvxor', 'bvadd', 'bvmul'];
const BINARY = 'bvsub bvnand bvnor bvxnor bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr'.split(' ');
const ORDERS = ['bvult', 'bvule', 'bvugt', 'bvuge', 'bvslt', 'bvsle', 'bvsgt', 'bvsge'];

const sortText = (sort: Sort): string => (sort === 0 ? 'Bool' : `(_ BitVec ${sort})`);

export function randomScript(seed: number): Line[] {
  return new ScriptMaker(new Random(seed)).script();
}

class ScriptMaker {
  private names: Name[] = [];
  private count = 0;
  private readonly widths: number[];

  constructor(private readonly random: Random) {
    this.widths = [1, 1 + random.below(4), random.pick([2, 3, 4, 5, 6])];
  }

  script(): Line[] {
    const { random } = this;
    const lines: Line[] = [this.declaration(), this.declaration(), this.declaration()];
    if (random.below(8) === 0) lines.push(...this.states());
    const levels: Name[][] = [];
    for (let left = 2 + random.below(10); left > 0; left--) {
      const choice = random.below(14);
      if (choice < 2) lines.push(this.declaration());
      else if (choice < 4) lines.push(this.definition());
      else if (choice < 7) lines.push({ text: `(assert ${this.equation()})` });
      else if (choice < 10) lines.push({ text: `(assert ${this.term(0, 4)})` });
      else if (choice < 11) lines.push(this.check());
      else if (choice < 13 && levels.length > 0) {
        const count = 1 + random.below(levels.length);
        lines.push(this.check(), { text: `(pop ${count})` });
        [this.names] = levels.splice(-count);
      } else {
        levels.push([...this.names]);
        lines.push({ text: '(push 1)' });
      }
    }
    return [...lines, this.check()];
  }

  private check(): Line {
    const free = this.names.filter(({ isFree }) => isFree).map(({ text }) => text);
    const flags = this.names.filter(({ sort, parameters, text }) => sort === 0 && !parameters && !text.startsWith('('));
    if (flags.length === 0 || this.random.below(2) === 0) return { text: '(check-sat)', free };
    const { text } = this.random.pick(flags);
    return { text: `(check-sat-assuming (${this.random.pick([text, `(not ${text})`])}))`, free };
  }

  private sort(): Sort {
    return this.random.pick([0, ...this.widths, ...this.widths]);
  }

  private newName(): string {
    return this.random.pick([`v${this.count}`, `|v ${this.count};(|`, `v.${this.count++}`]);
  }

  private declaration(): Line {
    const [text, sort] = [this.newName(), this.sort()];
    this.names.push({ text, sort, isFree: true });
    return { text: `(${this.random.pick([`declare-const ${text}`, `declare-fun ${text} ()`])} ${sortText(sort)})` };
  }

  /** Signals of states, as Yosys writes them. */
  private states(): Line[] {
    const sort = this.sort();
    for (const state of ['s0', 's1', '(inner s0)']) this.names.push({ text: `(signal ${state})`, sort, isFree: true });
    const declarations = ['sort State 0', 'const s0 State', 'const s1 State', 'fun inner (State) State'];
    return [...declarations, `fun signal (State) ${sortText(sort)}`].map((rest) => ({ text: `(declare-${rest})` }));
  }

  private definition(): Line {
    const [text, sort] = [this.newName(), this.sort()];
    const locals = this.locals(this.random.below(3));
    const body = this.within(locals, () => this.term(sort, 3));
    this.names.push({ text, sort, parameters: locals.length > 0 ? locals.map((local) => local.sort) : undefined });
    const list = locals.map((local) => `(${local.text} ${sortText(local.sort)})`).join(' ');
    return { text: `(define-fun ${text} (${list}) ${sortText(sort)} ${body})` };
  }

  /** Their names hide others. */
  private locals(count: number): Name[] {
    const taken = this.names.filter(({ text, parameters }) => !parameters && !text.startsWith('('));
    const texts = Array.from({ length: count }, () => this.random.pick(['x', 'y', this.random.pick(taken).text]));
    return [...new Set(texts)].map((text) => ({ text, sort: this.sort() }));
  }

  private within(locals: Name[], make: () => string): string {
    const outer = this.names;
    this.names = [...outer.filter(({ text }) => !locals.some((local) => local.text === text)), ...locals];
    const term = make();
    this.names = outer;
    return term;
  }

  /** One that may define a name, a part of one or two at once, perhaps by itself. */
  private equation(): string {
    const { random } = this;
    const [a, b] = [0, 1].map(() => random.pick(this.names.filter(({ isFree }) => isFree)));
    const low = random.below(Math.max(1, a.sort));
    const targets: [string, Sort][] = [
      [a.text, a.sort],
      [a.text, a.sort],
    ];
    if (a.sort > 0) targets.push([`((_ extract ${a.sort - 1} ${low}) ${a.text})`, a.sort - low]);
    if (a.sort > 0 && b.sort > 0) targets.push([`(concat ${a.text} ${b.text})`, a.sort + b.sort]);
    const [target, sort] = random.pick(targets);
    const sides = [target, this.term(sort, random.below(3))];
    return `(${random.pick(['=', '=', '=', 'distinct'])} ${(random.below(2) ? sides : sides.reverse()).join(' ')})`;
  }

  private term(sort: Sort, depth: number): string {
    const { random } = this;
    if (depth === 0 || random.below(8) === 0) return this.leaf(sort);
    const inner = (wanted: Sort): string => this.term(wanted, depth - 1);
    const several = (wanted: Sort, count = random.pick([2, 2, 2, 3])): string =>
      Array.from({ length: count }, () => inner(wanted)).join(' ');
    const width = random.pick(this.widths);
    const common = [
      () => `(ite ${inner(0)} ${several(sort, 2)})`,
      () => {
        const locals = this.locals(1 + random.below(2));
        const bindings = locals.map((local) => `(${local.text} ${inner(local.sort)})`).join(' ');
        return `(let (${bindings}) ${this.within(locals, () => inner(sort))})`;
      },
      () => {
        const callee = this.names.findLast((name) => name.parameters && name.sort === sort);
        return callee ? `(${callee.text} ${callee.parameters!.map(inner).join(' ')})` : inner(sort);
      },
    ];
    const truth = [
      () => `(not ${inner(0)})`,
      () => `(${random.pick(['and', 'or', 'xor', '=>'])} ${several(0)})`,
      () => `(${random.pick(['=', 'distinct'])} ${several(this.sort())})`,
      () => `(${random.pick(['=', 'distinct'])} ${several(width, 2)})`,
      () => `(${random.pick(ORDERS)} ${several(width, 2)})`,
    ];
    const part = random.below(sort);
    const extra = random.pick([0, 1, 2, 3]);
    const vector = [
      () => `(${random.pick(UNARY)} ${inner(sort)})`,
      () => `(${random.pick(MANY)} ${several(sort)})`,
      () => `(${random.pick(BINARY)} ${several(sort, 2)})`,
      () => `(${random.pick(BINARY)} ${several(sort, 2)})`,
      () => `((_ extract ${sort + extra - 1} ${extra}) ${inner(sort + extra + random.below(2))})`,
      () => `((_ ${random.pick(['zero_extend', 'sign_extend'])} ${part}) ${inner(sort - part)})`,
      () => `((_ ${random.pick(['rotate_left', 'rotate_right'])} ${random.below(9)}) ${inner(sort)})`,
      () =>
        part === 0
          ? `((_ repeat ${sort}) (bvcomp ${several(width, 2)}))`
          : `(concat ${inner(part)} ${inner(sort - part)})`,
      () => (sort % 2 === 0 ? `((_ repeat 2) ${inner(sort / 2)})` : inner(sort)),
    ];
    return random.pick([...common, ...(sort === 0 ? truth : vector)])();
  }

  private leaf(sort: Sort): string {
    const { random } = this;
    const name = random.pick(this.names.filter((each) => !each.parameters && each.sort > 0 === sort > 0));
    if (sort === 0) return name && random.below(6) > 0 ? name.text : random.pick(['true', 'false']);
    if (name && random.below(4) > 0) {
      if (name.sort === sort) return name.text;
      return `((_ ${name.sort > sort ? `extract ${sort - 1} 0` : `sign_extend ${sort - name.sort}`}) ${name.text})`;
    }
    const value = random.pick([0n, 1n, (1n << BigInt(sort)) - 1n, 1n << BigInt(sort - 1), random.bits(sort)]);
    const hexadecimal = sort % 4 === 0 ? [`#x${value.toString(16).padStart(sort / 4, '0')}`] : [];
    return random.pick([`(_ bv${value} ${sort})`, `#b${value.toString(2).padStart(sort, '0')}`, ...hexadecimal]);
  }
}
