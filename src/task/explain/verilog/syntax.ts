// Users' names and values as Verilog text. Whatever they hold, they stay one token or one comment.
import { hex } from '../../../base/math/bits.js';
import { Op, type BinaryOp } from '../../../graph/operator.js';
import { printable } from '../../../report/text.js';

/** The reserved words of IEEE 1800. */
const KEYWORDS = new Set(
  `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins binsof bit
  break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const constraint context continue cover covergroup
  coverpoint cross deassign default defparam design disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction
  endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endspecify endsequence endtable endtask enum event
  eventually expect export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global highz0 highz1
  if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside instance int integer interconnect
  interface intersect join join_any join_none large let liblist library local localparam logic longint macromodule matches medium modport module
  nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive
  priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence
  rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until
  s_until_with scalared sequence shortint shortreal showcancelled signed small soft solve specify specparam static string strong strong0 strong1
  struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri
  tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait
  wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor`.split(/\s+/),
);

/** Escaped where need be. An escaped name holds printable ASCII only, and ends at a space. */
export function identifier(name: string): string {
  if (/^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name)) return name;
  return `\\${name.replace(/[^!-~]|`/gu, (character) => `%${character.codePointAt(0)!.toString(16)}`)} `;
}

/** A name such as `stage[2].u.acc[7:0]`, below an instance. */
export function hierarchicalName(instance: string, path: string): string {
  const isPath = /^[A-Za-z_][\w$]*(\[-?\d+(:-?\d+)?\]|\.[A-Za-z_][\w$]*)*$/.test(path) && !KEYWORDS.has(path);
  return `${instance}.${isPath ? path : identifier(path)}`;
}

export function comment(text: string): string {
  return `// ${printable(text)}`.replace(/\\$/, '\\.').trimEnd();
}

/** For the inside of a format string. */
export function formatText(text: string): string {
  return text.replace(/[^ -~]|[\\"`]/gu, '?').replaceAll('%', '%%');
}

/** With its trailing space, or nothing for one bit. */
export function range(width: number): string {
  return width === 1 ? '' : `[${width - 1}:0] `;
}

export function literal(width: number, value: bigint, unknown = 0n, floating = 0n): string {
  if ((unknown | floating) === 0n) return value < 10n ? `${width}'d${value}` : `${width}'h${value.toString(16)}`;
  const [bits, xs, zs] = [value, unknown, floating].map((word) => word.toString(2).padStart(width, '0'));
  return `${width}'b${[...bits].map((bit, i) => (xs[i] === '1' ? 'x' : zs[i] === '1' ? 'z' : bit)).join('')}`;
}

/** A constant as a designer would write it. */
export function numberText(value: bigint): string {
  return value < 256n ? String(value) : hex(value);
}

/** As Verilog writes them. */
export const OPERATOR_SIGNS: Record<BinaryOp, string> = {
  [Op.And]: '&',
  [Op.Or]: '|',
  [Op.Xor]: '^',
  [Op.Add]: '+',
  [Op.Sub]: '-',
  [Op.Mul]: '*',
  [Op.Div]: '/',
  [Op.Rem]: '%',
  [Op.Shl]: '<<',
  [Op.Shr]: '>>',
  [Op.Eq]: '==',
  [Op.Less]: '<',
};

/** What drives an input in a testbench. */
export function inputReg(name: string): string {
  return identifier(`in_${name}`);
}
