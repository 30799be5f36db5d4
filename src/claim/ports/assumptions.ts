import { InputError } from '../../base/diagnostic.js';
import { SIDES } from '../../base/result/spec-impl.js';
import type { Design } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { compileCondition, type VerilogDesign } from '../../read/verilog/index.js';
import type { Miter } from '../miter/miter.js';

/**
 * An `--assume` expression over the miter's inputs. It is read in the scope of the first top that has all its names,
 * where parameters and declared ranges are known, and otherwise over the ports of both.
 */
export function compileAssumption(miter: Miter, text: string): Node {
  const errors: InputError[] = [];
  const readings = SIDES.flatMap((side) => {
    const design = miter.designs[side];
    if (!isVerilog(design)) return [];
    return () => {
      const condition = design.condition(text);
      if (side === 'impl') refuseRivalConstants(miter.designs.spec, design, text);
      return miter.copy(side, [condition])(condition);
    };
  });
  for (const read of [...readings, () => overSharedPorts(miter, text)]) {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostic.code !== 'unknown-name') throw error;
      errors.push(error);
    }
  }
  throw errors.at(-1)!;
}

/** A constant means spec's wherever it can, so one that differs may not become impl's because of another name. */
function refuseRivalConstants(spec: Design, impl: VerilogDesign, text: string): void {
  if (!isVerilog(spec)) return;
  for (const [name] of text.matchAll(/(?<![\w$'.])[a-z_][\w$]*(?:::[\w$]+)?/gi)) {
    const [ofSpec, ofImpl] = [spec.constant(name), impl.constant(name)];
    if (ofSpec === undefined || ofImpl === undefined || ofSpec === ofImpl) continue;
    const message = `--assume '${text}': '${name}' is ${ofSpec} in spec and ${ofImpl} in impl; write the number, or give the names that only impl has an assumption of their own`;
    throw new InputError({ code: 'usage', message });
  }
}

function isVerilog(design: Design): design is VerilogDesign {
  return 'condition' in design;
}

function overSharedPorts(miter: Miter, text: string): Node {
  const ports = miter.ports.inputs.map((port, i) => ({ ...port, node: miter.inputs()[i] }));
  const names = new Set(ports.map(({ name }) => name));
  const aliases = ports.flatMap((port) =>
    port.impl.length === 1 && !names.has(port.impl[0].name) ? { ...port, name: port.impl[0].name } : [],
  );
  return compileCondition(text, [...ports, ...aliases], miter.graph);
}
