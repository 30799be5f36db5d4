// The models of a BLIF file as Verilog modules. Each net is a scalar, and ports such as `a[0]`, `a[1]` make a bus.
import { basename } from 'node:path';
import { groupBuses, type Bus } from '../bus.js';
import { isClockName } from '../formats.js';
import { freeName, identifier, type Fragment, type SourceText, type TranslatedModule } from '../translation.js';
import { parseBlif, type Cover, type Instance, type Latch, type Model, type Word } from './parse.js';

type Clock = NonNullable<TranslatedModule['guessedClock']>;

/** A model as an instance of it sees it. */
interface Outside {
  inputs: Bus<Word>[];
  outputs: Bus<Word>[];
  clock?: Clock;
}

/** A wider sum or product is cut up, since one statement has a limit on its length. */
const MOST_TERMS = 16;
/** With more, each product gets a statement. The parser is quick only on statements of a shape that it has seen. */
const MOST_PRODUCTS = 2;

/** A bus has its highest index on top, unless it is among those that are `ascending`. */
export function translateBlif(source: SourceText, ascending: readonly string[] = []): TranslatedModule[] {
  const models = parseBlif(source, basename(source.file).replace(/\..*/, ''));
  const clocked = modelsWithoutClock(models);
  const outsides = new Map(models.map((model) => [model, outsideOf(source, model, clocked.has(model.name.text))]));
  const byName = new Map(models.map((model) => [model.name.text, outsides.get(model)!]));
  return models.map((model) => ({
    fragments: new ModelWriter(source, model, outsides.get(model)!, byName, new Set(ascending)).module(),
    isBlackBox: model.isBlackBox,
    guessedClock: outsides.get(model)!.clock,
  }));
}

/** Those that have a latch on the global clock, or an instance that has. */
function modelsWithoutClock(models: readonly Model[]): Set<string> {
  const users = new Map<string, Set<string>>();
  const found = new Set<string>();
  for (const { name, parts } of models) {
    for (const part of parts) {
      if (part.kind === 'latch' && part.control === undefined) found.add(name.text);
      if (part.kind === 'instance')
        users.set(part.model.text, (users.get(part.model.text) ?? new Set<string>()).add(name.text));
    }
  }
  for (const name of found) for (const user of users.get(name) ?? []) found.add(user);
  return found;
}

function outsideOf(source: SourceText, model: Model, needsClock: boolean): Outside {
  const listed = new Set(model.inputs.map(({ text }) => text));
  const words = [...model.inputs, ...model.clocks.filter(({ text }) => !listed.has(text))];
  const [inputs, outputs] = [words, model.outputs].map((ports) => groupBuses(ports, ({ text }) => text));
  const names = new Set<string>();
  for (const { name, bits } of [...inputs, ...outputs]) {
    if (names.has(name)) source.fail('duplicate-name', `two ports are named '${name}'`, bits[0].at);
    names.add(name);
  }
  if (!needsClock) return { inputs, outputs };
  const used = new Set(model.parts.flatMap(netsOf).map(({ text }) => text));
  const unread = inputs.find(({ name, low }) => low === undefined && isClockName(name) && !used.has(name));
  const declared = model.clocks.length === 1 ? model.clocks[0].text : unread?.name;
  const name = declared ?? freeName('clk', new Set([...names, ...used]));
  const added = declared === undefined ? [{ name, bits: [{ text: name, at: model.name.at }] }] : [];
  return { inputs: [...inputs, ...added], outputs, clock: { name, isAdded: declared === undefined } };
}

function netsOf(part: Model['parts'][number]): Word[] {
  if (part.kind === 'instance') return part.connections.map(({ actual }) => actual);
  return part.kind === 'cover' ? [...part.inputs, part.output] : [part.input, part.output, part.control ?? part.input];
}

class ModelWriter {
  private readonly fragments: Fragment[] = [];
  /** The name in the module of each net. */
  private readonly nets = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly source: SourceText,
    private readonly model: Model,
    private readonly outside: Outside,
    private readonly others: ReadonlyMap<string, Outside>,
    private readonly ascending: ReadonlySet<string>,
  ) {}

  module(): Fragment[] {
    const { name, parts, isBlackBox } = this.model;
    const { inputs, outputs } = this.outside;
    const ports = [...inputs, ...outputs];
    this.write(`module ${identifier(name.text)} (${ports.map((port) => identifier(port.name)).join()});`, name);
    ports.forEach((port, i) => this.declarePort(port, i < inputs.length));
    const registers = new Set(parts.flatMap((part) => (part.kind === 'latch' ? part.output.text : [])));
    for (const word of [...ports.flatMap(({ bits }) => bits), ...parts.flatMap(netsOf)]) {
      if (this.nets.has(word.text) || isBlackBox) continue;
      this.nets.set(word.text, this.fresh(word.text));
      this.write(`${registers.delete(word.text) ? 'reg' : 'wire'} ${this.net(word)};`, word);
    }
    if (!isBlackBox) ports.forEach((port, i) => this.connectBus(port, i < inputs.length));
    for (const part of parts) {
      if (part.kind === 'cover') this.cover(part);
      else if (part.kind === 'latch') this.latch(part);
      else this.instance(part);
    }
    this.write('endmodule', name);
    return this.fragments;
  }

  private declarePort({ name, low, bits }: Bus<Word>, isInput: boolean): void {
    this.taken.add(name);
    if (low === undefined) this.nets.set(name, identifier(name));
    const ends = low === undefined ? [] : [low + bits.length - 1, low];
    const range = low === undefined ? '' : `[${(this.ascending.has(name) ? ends.reverse() : ends).join(':')}]`;
    this.write(`${isInput ? 'input' : 'output'} ${range} ${identifier(name)};`, bits[0]);
  }

  private connectBus({ name, low, bits }: Bus<Word>, isInput: boolean): void {
    if (low === undefined) return;
    bits.forEach((bit, i) => {
      const sides = [this.net(bit), `${identifier(name)}[${low + i}]`];
      this.write(`assign ${(isInput ? sides : sides.reverse()).join(' = ')};`, bit);
    });
  }

  private cover({ inputs, output, rows, value }: Cover): void {
    const literalsOf = (row: string): string[] =>
      inputs.flatMap((input, i) => (row[i] === '-' ? [] : `${row[i] === '0' ? '~' : ''}${this.net(input)}`));
    const products = rows.map((row) => this.joined('&', literalsOf(row), output));
    const terms = products.length > MOST_PRODUCTS ? products.map((product) => this.named(product, output)) : products;
    const sum = this.joined('|', terms, output);
    this.write(`assign ${this.net(output)} = ${value === '0' ? `~(${sum})` : sum};`, output);
  }

  private joined(operator: '&' | '|', terms: string[], output: Word): string {
    if (terms.length === 0) return operator === '&' ? "1'b1" : "1'b0";
    if (terms.length <= MOST_TERMS) return terms.join(` ${operator} `);
    const parts: string[] = [];
    for (let first = 0; first < terms.length; first += MOST_TERMS)
      parts.push(this.named(this.joined(operator, terms.slice(first, first + MOST_TERMS), output), output));
    return this.joined(operator, parts, output);
  }

  /** A new wire that holds a part of the output's logic. */
  private named(expression: string, output: Word): string {
    const wire = this.fresh(`${output.text}.${this.taken.size}`);
    this.write(`wire ${wire} = ${expression};`, output);
    return wire;
  }

  private latch({ input, output, type, control, initial }: Latch): void {
    const clock = control === undefined ? this.clock() : this.net(control);
    const [state, next] = [this.net(output), this.net(input)];
    if (initial !== undefined) this.write(`initial ${state} = 1'b${initial};`, output);
    if (type.endsWith('e'))
      this.write(`always @(${type === 're' ? 'posedge' : 'negedge'} ${clock}) ${state} <= ${next};`, output);
    else this.write(`always_latch if (${type === 'al' ? '!' : ''}${clock}) ${state} = ${next};`, output);
  }

  /** The ports of a cell from a library are known only by the formals that this instance names. */
  private instance({ model, name, connections, parameters }: Instance): void {
    const inner = this.others.get(model.text);
    const formals = connections.map(({ formal, actual }) => ({ text: formal, at: actual.at }));
    const ports = inner === undefined ? groupBuses(formals, ({ text }) => text) : [...inner.inputs, ...inner.outputs];
    const actuals = new Map(connections.map(({ formal, actual }) => [formal, this.net(actual)]));
    if (actuals.size < connections.length) this.source.fail('syntax', 'this instance connects a port twice', model.at);
    if (inner?.clock !== undefined && !actuals.has(inner.clock.name)) actuals.set(inner.clock.name, this.clock());
    const known = new Set(ports.flatMap(({ bits }) => bits.map(({ text }) => text)));
    const stray = formals.find(({ text }) => !known.has(text));
    if (stray !== undefined) this.source.fail('unknown-port', `'${model.text}' has no port '${stray.text}'`, stray.at);

    const own = this.fresh(name ?? `${model.text}_${this.taken.size}`);
    const written = ports.map(({ name: port, bits }) => {
      const nets = bits.map(({ text }) => actuals.get(text) ?? this.openNet(`${model.text}.${text}`, model));
      const isAscending = inner !== undefined && this.ascending.has(port);
      return `.${identifier(port)}({${(isAscending ? nets : nets.reverse()).join()}})`;
    });
    const overrides = parameters.map(([parameter, literal]) => `.${identifier(parameter)}(${literal})`);
    this.write(
      `${identifier(model.text)} ${overrides.length > 0 ? `#(${overrides.join()})` : ''} ${own} (${written.join()});`,
      model,
    );
    for (const { name: port, low, bits } of ports.filter((each) => inner === undefined && each.bits.length > 1)) {
      const [path, high] = [`${own}.${identifier(port)}`, low! + bits.length - 1];
      const complaint = `$error("a bus of this cell is not [${high}:${low}]");`;
      this.write(`if ($left(${path}) != ${high} || $right(${path}) != ${low}) ${complaint}`, bits[0]);
    }
  }

  private openNet(name: string, place: Word): string {
    const net = this.fresh(`${name}.${this.taken.size}`);
    this.write(`wire ${net};`, place);
    return net;
  }

  private clock(): string {
    return this.nets.get(this.outside.clock!.name)!;
  }

  private net({ text }: Word): string {
    return this.nets.get(text) ?? identifier(text);
  }

  private fresh(wanted: string): string {
    const name = freeName(wanted, this.taken);
    this.taken.add(name);
    return identifier(name);
  }

  private write(text: string, { at }: Word): void {
    this.fragments.push({ text, at });
  }
}
