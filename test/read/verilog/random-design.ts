// A seeded generator of modules: expressions and processes of mixed widths and signs, which Icarus Verilog can also read.
import type { Random } from '../../../src/base/math/random.js';

export interface Declared {
  name: string;
  width: number;
  signed: boolean;
  left: number;
  right: number;
}

export interface RandomOutput extends Declared {
  code: string;
  /** False if an x may reach a condition or `===`, where polyeq gives x and a simulator a value. */
  isExact: boolean;
}

const WIDTHS = [1, 1, 2, 3, 4, 5, 7, 8, 13, 16, 31, 32, 33, 48, 64, 70];
const BINARY = '+ - * / % & | ^ ~^ ^~ << >> <<< >>> < <= > >= == != && || + - * >>>'.split(' ');
const UNARY = '- + ~ ! & | ^ ~& ~| ~^ - ~'.split(' ');
const UPDATES = '+= -= *= &= |= ^= <<= >>= >>>='.split(' ');

export function declarationOf({ name, signed, left, right }: Declared): string {
  return `${signed ? 'signed ' : ''}[${left}:${right}] ${name}`;
}

export class RandomDesign {
  readonly inputs: Declared[];
  readonly outputs: RandomOutput[] = [];
  /** The number of expressions on right-hand sides and in conditions. */
  expressions = 0;
  private readable: Declared[];
  private isExact = true;

  constructor(
    private readonly random: Random,
    outputs: number,
  ) {
    this.inputs = Array.from({ length: 12 }, (_, i) =>
      this.declare(`i${i}`, i < 4 ? 2 + (i >> 1) : random.pick(WIDTHS), i % 2 === 1),
    );
    this.readable = this.inputs;
    for (let i = 0; i < outputs; i++) {
      const output = this.declare(`o${i}`, random.pick(WIDTHS), this.chance(2));
      [this.readable, this.isExact] = [this.inputs, true];
      const code =
        i % 10 === 8
          ? this.process(output)
          : i % 10 === 9
            ? this.call(output)
            : `assign ${output.name} = ${this.root(1 + random.below(4))};`;
      this.outputs.push({ ...output, code, isExact: this.isExact });
    }
  }

  get text(): string {
    const ports = [
      ...this.inputs.map((input) => `input ${declarationOf(input)}`),
      ...this.outputs.map((output) => `output logic ${declarationOf(output)}`),
    ];
    return `module top(${ports.join(',\n')});\n${this.outputs.map((output) => output.code).join('\n')}\nendmodule\n`;
  }

  private chance(oneIn: number): boolean {
    return this.random.below(oneIn) === 0;
  }

  private declare(name: string, width: number, signed: boolean): Declared {
    const low = this.chance(4) ? this.random.below(7) - 2 : 0;
    const [left, right] = this.chance(5) ? [low, low + width - 1] : [low + width - 1, low];
    return { name, width, signed, left, right };
  }

  private root(depth: number): string {
    this.expressions++;
    return this.expression(depth);
  }

  private expression(depth: number): string {
    const { random } = this;
    if (depth === 0) return this.chance(4) ? this.literal() : this.sized();
    const operand = (): string => this.expression(random.below(depth));
    const group = (text: string): string => (this.chance(3) ? text : `(${text})`);
    switch (random.below(16)) {
      case 0:
      case 1:
        return `(${random.pick(UNARY)}(${operand()}))`;
      case 2:
        return `(${operand()} ? ${operand()} : ${operand()})`;
      case 3:
        return `{${this.part(depth)}, ${this.part(depth)}}`;
      case 4:
        return `{${1 + random.below(3)}{${this.part(depth)}}}`;
      case 5:
        return `${random.pick(['$signed', '$unsigned'])}(${operand()})`;
      case 6:
        return this.chance(2)
          ? `((${operand()}) ** ${random.pick(['0', '2', '3', 'i0', 'i2'])})`
          : `${random.pick(WIDTHS)}'(${operand()})`;
      case 7:
        return this.chance(4)
          ? this.inexact(`(${operand()} ${random.pick(['===', '!=='])} ${operand()})`)
          : `((${operand()}) >>> i${random.below(4)})`;
      default:
        return group(`${operand()} ${random.pick(BINARY)} ${operand()}`);
    }
  }

  private inexact(text: string): string {
    this.isExact = false;
    return text;
  }

  /** A concatenation takes no number without a size. */
  private part(depth: number): string {
    return depth < 2 || this.chance(2) ? this.sized() : `${this.sized()} ${this.random.pick(BINARY)} ${this.sized()}`;
  }

  private sized(): string {
    const source = this.random.pick(this.readable);
    return this.chance(3) ? this.select(source) : source.name;
  }

  private select({ name, left, right, width }: Declared): string {
    const { random } = this;
    const [a, b] = [0, 1]
      .map(() => Math.min(left, right) + random.below(width))
      .sort((x, y) => (left >= right ? y - x : x - y));
    const index = `i${random.below(4)}`;
    return `${name}[${random.pick([`${a}`, `${a}:${b}`, `${a}:${b}`, index, `${index} +: ${1 + random.below(3)}`, `${index} -: ${1 + random.below(3)}`])}]`;
  }

  private literal(): string {
    const { random } = this;
    const width = random.pick(WIDTHS);
    const digits = this.chance(3) ? BigInt(random.below(2)) : random.bits(width);
    if (this.chance(12)) return `4'b${Array.from({ length: 4 }, () => random.pick([...'01x'])).join('')}`;
    return random.pick([
      `${width}'h${digits.toString(16)}`,
      `${width}'sd${digits}`,
      `${random.below(9)}`,
      `'d${random.below(40)}`,
      `'sh${random.below(8)}`,
    ]);
  }

  private process(output: Declared): string {
    const local = this.declare(`t${output.name}`, this.random.pick(WIDTHS), this.chance(2));
    const start = `${local.name} = i0 + ${this.root(1)}; ${output.name} = ${this.root(1)};`;
    this.readable = [...this.inputs, local, output, local, output];
    const body = [0, 1, 2].map(() => this.statement([local, output], 2)).join(' ');
    return this.inexact(`reg ${declarationOf(local)}; always @* begin ${start} ${body} end`);
  }

  private call(output: Declared): string {
    const [result, ...formals] = [`f${output.name}`, 'p', 'q'].map((name) =>
      this.declare(name, this.random.pick(WIDTHS), this.chance(2)),
    );
    const use = `assign ${output.name} = ${result.name}(${this.root(2)}, ${this.root(2)}, i0, i1, i2, i3) + ${this.root(0)};`;
    this.readable = [...formals, ...this.inputs.slice(0, 4)];
    const ports = this.readable.map((formal) => `input ${declarationOf(formal)}`).join(', ');
    const body = `if (${this.root(1)}) return ${this.root(2)}; return ${this.root(2)};`;
    return this.inexact(`function automatic ${declarationOf(result)}(${ports}); ${body} endfunction ${use}`);
  }

  private statement(targets: Declared[], depth: number): string {
    const { random } = this;
    const target = random.pick(targets);
    const inner = (): string => this.statement(targets, depth - 1);
    switch (random.below(depth === 0 ? 4 : 9)) {
      case 0:
        return `${target.name} = ${this.root(2)};`;
      case 1:
        return `${this.select(target)} = ${this.root(2)};`;
      case 2:
        return `${target.name} ${random.pick(UPDATES)} ${this.root(1)};`;
      case 3:
        return `{${targets.map(({ name }) => name).join(', ')}} = ${this.root(2)};`;
      case 4:
        return `if (${this.root(1)}) begin ${inner()} end`;
      case 5:
        return `if (${this.root(1)}) ${inner()} else begin ${inner()} ${inner()} end`;
      case 6:
        return `for (int k${depth} = 0; k${depth} < ${random.pick(['3', 'i0'])}; k${depth}++) begin ${inner()} end`;
      case 7:
        return `casez (i${random.below(4)}) 2'b1?: ${inner()} 3'b?01, 3'sb1?0: ${inner()} endcase`;
      default:
        return `case (i${random.below(4)} + ${this.sized()}) 2'sd1, ${this.sized()}: ${inner()} default: ${inner()} -2'sd1: ${inner()} endcase`;
    }
  }
}
