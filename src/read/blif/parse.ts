// The Berkeley Logic Interchange Format, with what Yosys adds to it.
import type { SourceText } from '../translation.js';

/** A word, and its offset in the file. */
export interface Word {
  text: string;
  at: number;
}

/** A sum of products. `value` is what the output is where a row fits. */
export interface Cover {
  kind: 'cover';
  inputs: Word[];
  output: Word;
  rows: string[];
  value?: string;
}

export interface Latch {
  kind: 'latch';
  input: Word;
  output: Word;
  /** `re`, `fe`, `ah` or `al`: an edge or a level. */
  type: string;
  control?: Word;
  initial?: '0' | '1';
}

export interface Instance {
  kind: 'instance';
  model: Word;
  name?: string;
  connections: { formal: string; actual: Word }[];
  parameters: [name: string, literal: string][];
}

export interface Model {
  name: Word;
  inputs: Word[];
  outputs: Word[];
  clocks: Word[];
  parts: (Cover | Latch | Instance)[];
  isBlackBox: boolean;
}

const TOKEN = /\n|\\[ \t]*\n|#.*|(?:[^\s\\]|\\(?![ \t]*\n))+/g;
const TIMING =
  /^\.(?:area|delay|wire|wire_load_slope|cycle|clock_event|and_gate_delay|attr|(?:default_)?(?:input_arrival|output_required|input_drive|output_load|max_input_load))$/;

/** The first model is the top. One without a `.model` line has the name `unnamed`. */
export function parseBlif(source: SourceText, unnamed: string): Model[] {
  const models: Model[] = [];
  let open: ModelParser | undefined;
  for (const [first, ...rest] of linesOf(source.text)) {
    if (open === undefined || first.text === '.model') {
      const name = (first.text === '.model' ? rest[0] : undefined) ?? { text: unnamed, at: first.at };
      open = new ModelParser(source, name);
      models.push(open.model);
    }
    if (first.text === '.end') open = undefined;
    else if (first.text !== '.model') open.line(first, rest);
  }
  // The format lets a file end without it, but then one that was cut short would be another circuit.
  if (open !== undefined || models.length === 0) {
    source.fail('syntax', "the file ends without '.end', so it may be cut short", source.text.trimEnd().length);
  }
  return models;
}

function* linesOf(text: string): Generator<Word[]> {
  let words: Word[] = [];
  for (const { 0: token, index } of `${text}\n`.matchAll(TOKEN)) {
    if (token === '\n' && words.length > 0) {
      yield words;
      words = [];
    } else if (!token.endsWith('\n') && !token.startsWith('#')) {
      words.push({ text: token, at: index });
    }
  }
  if (words.length > 0) yield words;
}

class ModelParser {
  readonly model: Model;
  /** The one whose rows may follow. */
  private cover?: Cover;

  constructor(
    private readonly source: SourceText,
    name: Word,
  ) {
    this.model = { name, inputs: [], outputs: [], clocks: [], parts: [], isBlackBox: false };
  }

  line(first: Word, rest: Word[]): void {
    if (!first.text.startsWith('.')) return this.row(first, rest);
    const { model } = this;
    this.cover = undefined;
    const last = model.parts.at(-1);
    const need = (least: number, most: number, shape: string): void => {
      if (rest.length < least || rest.length > most) this.fail(`expected ${first.text} ${shape}`, first);
    };
    switch (first.text) {
      case '.inputs':
      case '.outputs':
      case '.clock':
        for (const word of rest)
          ({ '.inputs': model.inputs, '.outputs': model.outputs, '.clock': model.clocks })[first.text].push(word);
        return;
      case '.names':
        need(1, Infinity, 'INPUTS OUTPUT');
        this.cover = { kind: 'cover', inputs: rest.slice(0, -1), output: rest.at(-1)!, rows: [] };
        return void model.parts.push(this.cover);
      case '.conn':
      case '.barbuf':
        need(2, 2, 'INPUT OUTPUT');
        return void model.parts.push({ kind: 'cover', inputs: [rest[0]], output: rest[1], rows: ['1'], value: '1' });
      case '.latch':
        need(2, 5, 'INPUT OUTPUT [TYPE CONTROL] [INITIAL]');
        return void model.parts.push(this.latch(rest));
      case '.subckt':
      case '.gate':
        need(1, Infinity, 'MODEL FORMAL=ACTUAL');
        return void model.parts.push(this.instance(rest));
      case '.cname':
        need(1, 1, 'NAME');
        if (last?.kind === 'instance') last.name = rest[0].text;
        return;
      case '.param':
        need(2, Infinity, 'NAME VALUE');
        if (last?.kind !== 'instance') this.fail('a .param must follow a .subckt', first);
        return void last.parameters.push([rest[0].text, this.literal(rest.slice(1))]);
      case '.blackbox':
        return void (model.isBlackBox = true);
    }
    if (first.text === '.exdc')
      this.source.fail(
        'unsupported',
        "external don't-cares are not supported; remove the network from here to '.end'",
        first.at,
      );
    if (!TIMING.test(first.text)) this.source.fail('unsupported', `'${first.text}' is not supported`, first.at);
  }

  private row(first: Word, rest: Word[]): void {
    const cover = this.cover ?? this.fail('expected a line that starts with a dot, or a row of a .names', first);
    const count = cover.inputs.length;
    const [levels, value] = count === 0 ? ['', first.text] : [first.text, rest[0]?.text];
    if (
      rest.length !== Math.min(count, 1) ||
      levels.length !== count ||
      /[^01-]/.test(levels) ||
      !/^[01]$/.test(value)
    ) {
      this.fail(`expected ${count} of 0, 1 and -, and then 0 or 1`, first);
    }
    if ((cover.value ??= value) !== value) this.fail('the rows of a .names must all end in 1, or all in 0', first);
    cover.rows.push(levels);
  }

  private latch([input, output, ...rest]: Word[]): Latch {
    const start = rest.length % 2 === 1 ? rest.pop()! : undefined;
    if (start !== undefined && !/^[0-3]$/.test(start.text)) this.fail('the initial value is 0, 1, 2 or 3', start);
    const [type, control] = rest;
    if (type !== undefined && !/^(?:re|fe|ah|al)$/.test(type.text))
      this.fail('the type of a latch is re, fe, ah or al', type);
    const initial = start?.text === '0' || start?.text === '1' ? start.text : undefined;
    return {
      kind: 'latch',
      input,
      output,
      type: type?.text ?? 're',
      control: control?.text === 'NIL' ? undefined : control,
      initial,
    };
  }

  private instance([model, ...pairs]: Word[]): Instance {
    const connections = pairs.map((pair) => {
      const [, formal, text] = /^([^=]+)=(.+)$/.exec(pair.text) ?? this.fail('expected FORMAL=ACTUAL', pair);
      return { formal, actual: { text, at: pair.at } };
    });
    return { kind: 'instance', model, connections, parameters: [] };
  }

  /** Yosys writes a string, or the bits of a number. */
  private literal(words: Word[]): string {
    const text = this.source.text.slice(words[0].at, words.at(-1)!.at + words.at(-1)!.text.length);
    if (/^[01xz]+$/.test(text)) return `${text.length}'b${text}`;
    return /^"[^"\\\n]*"$/.test(text) ? text : this.fail('expected bits or a string', words[0]);
  }

  private fail(message: string, { at }: Word): never {
    return this.source.fail('syntax', message, at);
  }
}
