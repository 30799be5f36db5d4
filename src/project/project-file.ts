import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type JSONPath,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { listOf, type OneOrMany } from '../base/collections.js';
import { InputError, type Diagnostic, type Location } from '../base/diagnostic.js';
import { Lines } from '../base/files/lines.js';
import { didYouMean } from '../base/suggest.js';
import type { CheckOptions } from '../task/options/commands.js';
import { SCHEMA } from './schema.js';

export type Sweep = Record<string, OneOrMany<string | number | boolean>>;
export type SweptKey = 'params' | 'specParam' | 'implParam';
export type LibKey = 'lib' | 'specLib' | 'implLib';

export type CheckEntry = Omit<CheckOptions, SweptKey | LibKey | 'spec' | 'impl'> &
  Partial<
    Record<SweptKey, Sweep> &
      Record<LibKey | 'spec' | 'impl', OneOrMany<string>> &
      Record<'name' | 'testbench' | 'vcd' | 'report', string>
  >;

interface Content {
  checks?: CheckEntry[];
  proofs?: OneOrMany<string>;
}

/** The names that options have on the command line, where the key is no near spelling of them. */
const KEY_OF_FLAG = new Map(
  Object.entries({ P: 'params', parameters: 'params', D: 'defines', macros: 'defines', I: 'includes' }),
);
const TYPE_WORDS: Record<string, string> = {
  string: 'a string',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

let validate: ValidateFunction | undefined;

/** A `polyeq.json` that fits its schema. The constructor throws a located `InputError` for any other text. */
export class ProjectFile {
  readonly content: Content;
  readonly warnings: Diagnostic[] = [];
  private readonly tree: Node;
  private readonly lines: Lines;

  constructor(
    readonly file: string,
    private readonly text: string,
  ) {
    this.lines = new Lines(text);
    try {
      this.tree = this.parse();
      this.refuseRepeatedKeys(this.tree);
      // The tree's own values have no prototype, which the validator needs.
      this.content = structuredClone(getNodeValue(this.tree)) as Content;
    } catch (error) {
      throw error instanceof RangeError
        ? this.errorAtOffset('limit-exceeded', 'the brackets are nested too deeply', 0)
        : error;
    }
    validate ??= new Ajv({ strict: false, verbose: true, validateSchema: false, meta: false }).compile(SCHEMA);
    if (!validate(this.content)) throw this.explain(validate.errors![0]);
  }

  locate(path: JSONPath): Location {
    const { file, line, column } = this.placeOf(this.offsetOf(path));
    return { file, line, column };
  }

  /** An error at a value, or at the nearest one above it that exists. */
  error(code: string, message: string, path: JSONPath): InputError {
    return this.errorAtOffset(code, message, this.offsetOf(path));
  }

  warn(code: string, message: string, path: JSONPath): void {
    if (this.warnings.some((earlier) => earlier.message === message)) return;
    this.warnings.push(this.error(code, message, path).diagnostic);
  }

  private parse(): Node {
    const errors: ParseError[] = [];
    const tree = parseTree(this.text, errors, { allowTrailingComma: true });
    if (errors.length === 0) return tree!;
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw this.errorAtOffset('invalid-json', `this is not JSON: ${cause}`, errors[0].offset);
  }

  private explain({ keyword, instancePath, params, parentSchema, data, message }: ErrorObject): InputError {
    const path = this.pathOf(instancePath);
    const subject = subjectOf(path);
    if (keyword === 'additionalProperties') {
      const key = String(params.additionalProperty);
      const keys = Object.keys((parentSchema?.properties ?? {}) as object).filter((known) => known !== '$schema');
      const meant = KEY_OF_FLAG.get(key) ?? '';
      const advice = keys.includes(meant)
        ? `; did you mean '${meant}'?`
        : didYouMean(key, keys) || `; the keys are ${keys.join(', ')}`;
      const property = findNodeAtLocation(this.tree, [...path, key])!.parent!;
      return this.errorAtOffset('unknown-key', `${subject} has the unknown key '${key}'${advice}`, property.offset);
    }
    const { type = [], allowedValues = [] } = params as { type?: OneOrMany<string>; allowedValues?: string[] };
    const types = listOf(type).map((each) => TYPE_WORDS[each]);
    const causes: Record<string, () => string> = {
      type: () => `must be ${types.join(' or ')}`,
      enum: () =>
        `must be one of ${allowedValues.join(', ')}${typeof data === 'string' ? didYouMean(data, allowedValues) : ''}`,
      minLength: () => 'must not be empty',
      minItems: () => 'must not be an empty list',
      uniqueItems: () => 'has the same value twice',
    };
    return this.error('invalid-value', `${subject} ${causes[keyword]?.() ?? message}`, path);
  }

  /** A JSON pointer as keys and indices. */
  private pathOf(pointer: string): JSONPath {
    const path: JSONPath = [];
    for (const part of pointer.split('/').slice(1)) {
      const isIndex = findNodeAtLocation(this.tree, path)?.type === 'array';
      path.push(isIndex ? Number(part) : part.replaceAll('~1', '/').replaceAll('~0', '~'));
    }
    return path;
  }

  /** JSON would keep the last, and silently drop the checks under the first. */
  private refuseRepeatedKeys({ type, children = [] }: Node): void {
    const seen = new Set<unknown>();
    for (const child of children) {
      const key = type === 'object' ? String(child.children![0].value) : undefined;
      if (key !== undefined && seen.has(key))
        throw this.errorAtOffset('repeated-key', `the key '${key}' stands twice`, child.offset);
      seen.add(key);
      this.refuseRepeatedKeys(child);
    }
  }

  private offsetOf(path: JSONPath): number {
    return findNodeAtLocation(this.tree, path)?.offset ?? this.offsetOf(path.slice(0, -1));
  }

  private errorAtOffset(code: string, message: string, offset: number): InputError {
    return new InputError({ code, message, ...this.placeOf(offset) });
  }

  private placeOf(offset: number): Location & Pick<Diagnostic, 'sourceLine'> {
    return { file: this.file, ...this.lines.placeOf(offset) };
  }
}

/** Such as `checks[2].params`. */
function subjectOf(path: JSONPath): string {
  if (path.length === 0) return 'the file';
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .replace(/^\./, '');
}
