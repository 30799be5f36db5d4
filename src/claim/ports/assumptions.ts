// Expressions that options give, as nodes of the miter.
import { InputError, orInputError } from '../../base/diagnostic.js';
import { SIDES } from '../../base/result/spec-impl.js';
import type { Design, Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { compileExpression, type ExpressionOptions, type VerilogDesign } from '../../read/verilog/index.js';
import { nodesOf, type Miter } from '../miter/miter.js';

/** One bit over the miter's inputs. An `x` counts as false. */
export function compileAssumption(miter: Miter, text: string, flag = '--assume'): Node {
  const { value, unknown } = compileOverInputs(miter, text, { flag });
  return miter.graph.and(value, miter.graph.not(unknown));
}

/** The value of an expression, which may also name the inner signals of a top that depend only on inputs. */
export function compileWord(miter: Miter, text: string, flag: string): Node {
  return compileOverInputs(miter, text, { flag, isWord: true, seesInside: true }).value;
}

/**
 * It is read in the scope of the first top that has all its names, where constants and declared ranges are known, and
 * otherwise over the ports of both.
 */
function compileOverInputs(miter: Miter, text: string, options: ExpressionOptions): Signal {
  const errors: InputError[] = [];
  const readings = SIDES.flatMap((side) => {
    const design = miter.designs[side];
    if (!isVerilog(design)) return [];
    return () => {
      const signal = design.expression(text, options);
      if (side === 'impl') refuseRivalConstants(miter.designs.spec, design, text, options.flag);
      return miter.join([signal], miter.copy(side, nodesOf([signal])));
    };
  });
  for (const read of [...readings, () => overSharedPorts(miter, text, options)]) {
    const result = orInputError(read);
    if (!(result instanceof InputError)) return result;
    if (!lacksName(result)) throw result;
    errors.push(result);
  }
  throw errors.at(-1)!;
}

function lacksName({ diagnostic: { code } }: InputError): boolean {
  return code === 'unknown-name' || code === 'unknown-package';
}

/** A name in an expression, with its package if it has one. */
export const NAMES = /(?<![\w$'.])[a-z_][\w$]*(?:::[\w$]+)?/gi;

/** A constant means spec's wherever it can, so one that differs may not become impl's because of another name. */
function refuseRivalConstants(spec: Design, impl: VerilogDesign, text: string, flag: string): void {
  if (!isVerilog(spec)) return;
  for (const [name] of text.matchAll(NAMES)) {
    const [ofSpec, ofImpl] = [spec.constant(name), impl.constant(name)];
    if (ofSpec === undefined || ofImpl === undefined || ofSpec === ofImpl) continue;
    const message = `${flag} '${text}': '${name}' is ${ofSpec} in spec and ${ofImpl} in impl; write the number, or give the names that only impl has an assumption of their own`;
    throw new InputError({ code: 'usage', message });
  }
}

export function isVerilog(design: Design): design is VerilogDesign {
  return 'expression' in design;
}

function overSharedPorts(miter: Miter, text: string, options: ExpressionOptions): Signal {
  const { graph } = miter;
  const ports = miter.ports.inputs.map((port, i) => ({
    ...port,
    value: miter.inputs()[i],
    unknown: graph.zero(port.width),
  }));
  const names = new Set(ports.map(({ name }) => name));
  const aliases = ports.flatMap((port) =>
    port.impl.length === 1 && !names.has(port.impl[0].name) ? { ...port, name: port.impl[0].name } : [],
  );
  return compileExpression(text, [...ports, ...aliases], graph, options);
}
