import { InputError, usageError } from '../base/diagnostic.js';
import { hex, pow2 } from '../base/math/bits.js';
import type { Evaluation, Values } from '../base/result/check.js';
import { didYouMean } from '../base/suggest.js';
import { nodesOf } from '../claim/miter/miter.js';
import { readSignals, type Bits } from '../claim/miter/witness.js';
import type { Design, InputPort } from '../graph/design.js';
import { evaluate } from '../graph/evaluate.js';
import type { TaskContext, Untimed } from './context.js';
import { readDesign, requireParameters } from './input/read-design.js';
import { EVALUATE_OPTIONS, type EvaluateOptions } from './options/commands.js';
import { resolveOptions } from './options/option.js';
import { designRequest } from './options/sources.js';
import { summaryOf } from './partial-result.js';

const NUMBER = /^([+-]?)(?:(\d*)'s?([bodh])|0([box]))?([0-9a-f]+)$/;
const PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x', x: '0x' };

export async function evaluateTask(
  options: EvaluateOptions,
  { fileSystem }: TaskContext<never>,
): Promise<Untimed<Evaluation>> {
  const request = designRequest(options.file, 'design.sv', options.top, options);
  const { inputs: values } = resolveOptions(EVALUATE_OPTIONS, options);
  const design = await readDesign(request, fileSystem);
  requireParameters(request.params.keys(), [design]);
  const { graph, inputs, outputs, hazards, registers, warnings } = design;
  if (registers.length > 0) {
    throw new InputError({
      code: 'clocked-design',
      message: `eval takes a combinational design, but '${registers[0].name}' is a register`,
      ...registers[0].location,
    });
  }
  const roots = [...nodesOf(outputs), ...hazards.map(({ condition }) => condition)];
  const valueOf = evaluate(graph, roots, assignmentOf(design, values));
  const fault = hazards.find(({ condition }) => valueOf(condition) === 1n);
  if (fault !== undefined) throw new InputError(fault.diagnostic);
  const read = outputs.map((output) => readSignals(design, [output], valueOf));
  const valuesOf = (field: keyof Bits): Values =>
    Object.fromEntries(outputs.map(({ name }, i) => [name, hex(read[i][field])]));
  return {
    outputs: valuesOf('value'),
    ...(read.some(({ unknown }) => unknown !== 0n) && { undefined: valuesOf('unknown') }),
    ports: { inputs: inputs.map(summaryOf), outputs: outputs.map(summaryOf) },
    warnings,
  };
}

function assignmentOf({ inputs, top }: Design, given: ReadonlyMap<string, string>): Map<number, bigint> {
  const names = new Set(inputs.map(({ name }) => name));
  const stranger = [...given.keys()].find((name) => !names.has(name));
  if (stranger !== undefined)
    throw new InputError({
      code: 'unknown-port',
      message: `--input: '${top}' has no input '${stranger}'${didYouMean(stranger, names)}`,
    });
  const missing = inputs.filter(({ name }) => !given.has(name));
  if (missing.length > 0) {
    const others = missing.length > 1 ? ` and ${missing.length - 1} more` : '';
    const message = `there is no value for the input '${missing[0].name}'${others}; pass --input ${missing[0].name}=VALUE`;
    throw new InputError({ code: 'missing-input', message, ...missing[0].location });
  }
  return new Map(inputs.map((port) => [port.node, valueFor(port, given.get(port.name)!)]));
}

/** A value fits a port if it does as an unsigned or as a two's-complement number. */
function valueFor({ name, width }: InputPort, text: string): bigint {
  const value = parseNumber(text);
  if (value === undefined)
    throw usageError(`--input ${name}=${text}: write a number such as 12, -3, 0x1f, 0b101 or 8'hff`);
  if (value >= pow2(width) || value < -pow2(width - 1))
    throw usageError(`--input ${name}=${text}: the value does not fit in ${width} bits`);
  return BigInt.asUintN(width, value);
}

function parseNumber(text: string): bigint | undefined {
  const match = NUMBER.exec(text.toLowerCase().replaceAll('_', ''));
  if (match === null) return undefined;
  const [, sign, size, verilogBase, base, digits] = match;
  try {
    const magnitude = BigInt(PREFIXES[verilogBase ?? base ?? 'd'] + digits);
    if (size && magnitude >> BigInt(size) !== 0n) return undefined;
    const value = size && /'s/i.test(text) ? BigInt.asIntN(Number(size), magnitude) : magnitude;
    return sign === '-' ? -value : value;
  } catch {
    return undefined;
  }
}
