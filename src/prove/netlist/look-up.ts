import type { Word } from './arithmetic.js';
import { Decomposition } from './local/decomposition.js';
import type { Literal, Netlist } from './netlist.js';
import { wordsFor } from './local/truth-table.js';

/** Bit number `inputs` of `contents`. A table of an FPGA holds parts of several adders, and decomposing it brings them back. */
export function lookUp(netlist: Netlist, contents: bigint, inputs: Word): Literal {
  const table = Array.from({ length: wordsFor(inputs.length) }, (_, k) =>
    Number(BigInt.asIntN(32, contents >> BigInt(32 * k))),
  );
  for (let rows = 2 ** inputs.length; rows < 32; rows *= 2)
    table[0] = (table[0] & (2 ** rows - 1)) | (table[0] << rows);
  return new Decomposition(netlist, table, inputs).literal();
}
