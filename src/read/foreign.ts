// Files that polyeq cannot read, by name, with the way to one that it can.
import { isLiberty } from './formats.js';

interface Foreign {
  what: string;
  extension?: RegExp;
  /** In the first lines. */
  content?: RegExp;
  advice: string;
}

const byYosys = (command: string): string => `convert it with: yosys -p '${command}; write_verilog design.v'`;
const HEAD = 4000;

/** The start of an envelope of IEEE 1735, or of a vendor's older one. */
const ENCRYPTED = /^[ \t]*(?:`protected\b|(?:`|\/\/ ?)(?:pragma +)?protect +begin_protected\b|XlxV\d+EB)/m;
export const NO_KEY =
  'polyeq has no key, so give its plain source, or a stub with only its ports that is marked (* blackbox *)';

const FOREIGN: Foreign[] = [
  {
    what: 'VHDL',
    extension: /\.(?:vhdl?|vho)$/i,
    content: /^\s*(?:library\s+\w+\s*;\s*use\s|entity\s+\w+\s+is\b)/im,
    advice: 'convert it with: ghdl synth --std=08 --out=verilog FILE -e TOP > design.v',
  },
  { what: 'a Yosys JSON netlist', content: /^\s*\{\s*"(?:creator|modules)"\s*:/, advice: byYosys('read_json FILE') },
  { what: 'JSON', extension: /\.json$/i, advice: "a project file is for 'polyeq run'" },
  {
    what: "Yosys's RTLIL",
    extension: /\.(?:il|rtlil)$/i,
    content: /^(?:autoidx \d+$|module \\\S+\n\s+(?:wire|attribute|parameter) )/m,
    advice: byYosys('read_rtlil FILE'),
  },
  {
    what: 'an EDIF netlist',
    extension: /\.(?:edif|ed[fn])$/i,
    content: /^\s*\(edif\s/i,
    advice: "have the tool that wrote it write Verilog, as Vivado's write_verilog does",
  },
  {
    what: 'a netlist in the BENCH format',
    extension: /\.bench$/i,
    advice: "convert it with: abc -c 'read FILE; write_blif design.blif'",
  },
  { what: 'a compiled library', extension: /\.db$/i, advice: 'give the Liberty file (.lib) that it was made from' },
  { what: 'an SMT-LIB script', extension: /\.smt2$/i, advice: "run it with 'polyeq solve'" },
  { what: 'a file of identities', extension: /\.eq$/i, advice: "prove it with 'polyeq prove'" },
  { what: 'an AIGER file', content: /^a[ai]g(?: \d+){5}/, advice: 'give it a name that ends in .aig or .aag' },
  { what: 'BLIF', content: /^(?:#.*\n|\s)*\.model\s/, advice: 'give it a name that ends in .blif' },
  {
    what: 'an archive',
    content: /^(?:PK\p{Cc}{2}|BZh\d1AY|.7zXZ|\(.\/.\p{Cc})/u,
    advice: 'unpack it; of packed files, polyeq reads only gzip',
  },
];

/** Why a file is of no use, as a clause that starts with its name. Ask only once reading has failed. */
export function whyForeign(file: string, text: string): string | undefined {
  const [name, head] = [file.replace(/\.gz$/i, ''), text.slice(0, HEAD)];
  if (isEncrypted(text)) return `${file} is encrypted; ${NO_KEY}`;
  const isOwnFormat = /\.e?blif$/i.test(name) || isLiberty(name);
  const found = FOREIGN.find(
    ({ extension, content }) => extension?.test(name) || (!isOwnFormat && content?.test(head)),
  );
  return found && `${file} is ${found.what}; ${found.advice.replace('FILE', () => file)}`;
}

export function isEncrypted(text: string): boolean {
  return ENCRYPTED.test(text);
}
