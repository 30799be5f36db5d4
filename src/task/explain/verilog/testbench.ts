// A self-checking testbench for one counterexample.
import type { Source } from '../../../base/files/file-system.js';
import { mask } from '../../../base/math/bits.js';
import { SIDES, type Side, type Sides } from '../../../base/result/spec-impl.js';
import type { Miter } from '../../../claim/miter/miter.js';
import { differingBits, replay, type Bits, type Witness } from '../../../claim/miter/witness.js';
import type { Register } from '../../../graph/design.js';
import { Op } from '../../../graph/operator.js';
import { isAiger } from '../../../read/formats.js';
import { MARK } from '../../../report/generated-file.js';
import { shellWord } from '../../../report/text.js';
import { comment, formatText, hierarchicalName, identifier, literal, range } from './syntax.js';

/** How one side was read. */
export interface Reading {
  libs: readonly Source[];
  includes: readonly string[];
  params: ReadonlyMap<string, string>;
  defines: ReadonlyMap<string, string>;
}

const TOP = 'polyeq_testbench';
const SETTLE = '#100;';
const X_NOTE =
  'impl is x here. If that x comes from a condition, a simulator takes the else branch and may not show it.';

/** An output or a register that is compared, with the values that polyeq found for it. */
type Checked = Sides<Bits> & { name: string; width: number };

/** Undefined if neither side is Verilog. `file` is where it will stand, for the command in its header. */
export function writeTestbench(
  miter: Miter,
  witness: Witness,
  readings: Sides<Reading>,
  file: string,
): string | undefined {
  const { designs, ports, clock } = miter;
  const isVerilog = (side: Side): boolean => !isAiger(designs[side].location.file);
  // A simulator has one namespace, so it cannot hold two versions of a module.
  const sameName = designs.spec.top === designs.impl.top && SIDES.every(isVerilog);
  const simulated = SIDES.filter((side) => isVerilog(side) && !(sameName && side === 'spec'));
  const isClocked = SIDES.some((side) => witness.start[side].size > 0);
  if (simulated.length === 0 || (isClocked && clock === undefined)) return undefined;

  /** With both sides there, a macro leaves spec out. */
  function ifSimulated(side: Side, live: string[], otherwise: string[] = []): string[] {
    if (!simulated.includes(side)) return otherwise;
    if (side === 'impl' || simulated.length === 1 || live.length === 0) return live;
    return [
      '`ifndef POLYEQ_RECORDED_SPEC',
      ...live,
      ...(otherwise.length > 0 ? ['`else', ...otherwise] : []),
      '`endif',
    ];
  }

  const recorded = replay(miter, witness);
  const checked = checkedValues(miter, witness, recorded);
  const differsByX = checked.some(({ spec, impl }) => (impl.unknown & ~spec.unknown) !== 0n);
  const sample = (side: Side): string[] =>
    ifSimulated(side, liveSamples(miter, witness, side, checked), recordedSamples(side, checked));
  const idleLevel = Number(!risingEdges(miter, witness).has(true));
  const isFlushed = startIsFlushed(miter, witness, recorded.impl);
  const starts = isFlushed ? [] : SIDES.flatMap((side) => ifSimulated(side, startingValues(miter, witness, side)));

  return [
    ...[...header(miter, readings, simulated, sameName, file), ...witness.notes, ...(differsByX ? [X_NOTE] : [])].map(
      comment,
    ),
    `module ${TOP};`,
    ...ports.inputs.map(
      (port) => `  reg ${range(port.width)}${inputReg(port.name)}${port === clock ? ` = 1'b${idleLevel}` : ''};`,
    ),
    ...checked.map(({ name, width }) => `  reg ${range(width)}${sampleReg('spec', name)}, ${sampleReg('impl', name)};`),
    ...simulated.flatMap((side) => ['', ...ifSimulated(side, instance(miter, side, readings[side]))]),
    '',
    '  initial begin',
    ...(starts.length > 0 ? [`    ${SETTLE}`, ...starts] : []),
    ...stimulus(miter, witness, sample),
    '',
    ...checked.flatMap(comparison),
    '    $display("PASS: spec and impl agree on this input");',
    '    $finish;',
    '  end',
    'endmodule',
    '',
  ].join('\n');
}

/** Every output, or the registers that differ. */
function checkedValues({ designs }: Miter, { probes, compared }: Witness, recorded: Sides<readonly Bits[]>): Checked[] {
  const all = probes.map(({ name, spec }, i) => {
    const width = spec.reduce((sum, { value }) => sum + designs.spec.graph.width(value), 0);
    return { name, width, spec: recorded.spec[i], impl: recorded.impl[i] };
  });
  return compared === 'outputs' ? all : all.filter(({ spec, impl }) => differingBits(spec, impl) !== 0n);
}

function liveSamples(miter: Miter, witness: Witness, side: Side, checked: readonly Checked[]): string[] {
  const sourceOf = (name: string): string =>
    witness.compared === 'outputs'
      ? outputWire(side, name)
      : hierarchicalName(side, registerName(miter, witness, side, name));
  return checked.map(({ name }) => `    ${sampleReg(side, name)} = ${sourceOf(name)};`);
}

function recordedSamples(side: Side, checked: readonly Checked[]): string[] {
  return checked.map(
    ({ name, width, [side]: bits }) => `    ${sampleReg(side, name)} = ${literal(width, bits.value, bits.unknown)};`,
  );
}

function startingValues(miter: Miter, { start }: Witness, side: Side): string[] {
  return [...start[side]]
    .filter(([register, { value }]) => !startsBySelf(miter, side, register, value))
    .map(
      ([{ name, width }, { value, unknown }]) =>
        `    ${hierarchicalName(side, name)} = ${literal(width, value, unknown)};`,
    );
}

/** x ^ x is x, and any other bit gives 0: the bits that are x in spec are not compared. */
function comparison({ name }: Checked): string[] {
  const [spec, impl] = SIDES.map((side) => sampleReg(side, name));
  return [
    `    if ((${impl} ^ ${spec}) !== (${spec} ^ ${spec}))`,
    `      $fatal(1, "${formatText(name)} differs: spec 'h%h, impl 'h%h", ${spec}, ${impl});`,
  ];
}

/** Inputs change while the clock is idle, and each side is sampled in its own cycle. */
function stimulus(miter: Miter, witness: Witness, sample: (side: Side) => string[]): string[] {
  const { clock, ports, designs } = miter;
  const toggle = clock === undefined ? [] : [`    ${inputReg(clock.name)} = ~${inputReg(clock.name)}; ${SETTLE}`];
  const edges = risingEdges(miter, witness);
  const isNextState =
    witness.compared === 'registers' && designs.impl.registers.some(({ next }) => next === witness.probes[0].impl[0]);
  const last = witness.trace.length - 1;
  return witness.trace.flatMap((values, cycle) => {
    // Designs on opposite edges differ between the two.
    if (edges.size > 1 && cycle === last) return SIDES.flatMap(sample);
    const samples = SIDES.flatMap((side) => (witness.cycle[side] === cycle && edges.size < 2 ? sample(side) : []));
    const closing = edges.size > 1 && cycle === last - 1 ? toggle : [...toggle, ...toggle];
    return [
      ...(clock === undefined ? [] : ['', `    // Cycle ${cycle}`]),
      ...ports.inputs.flatMap((port, i) =>
        port === clock ? [] : [`    ${inputReg(port.name)} = ${literal(port.width, values[i])};`],
      ),
      `    ${SETTLE}`,
      ...(isNextState ? [...closing, ...samples] : [...samples, ...(cycle < last ? closing : [])]),
    ];
  });
}

/** Holds true if some register loads as the clock rises, and false if some does as it falls. */
function risingEdges({ designs }: Miter, { start }: Witness): Set<boolean> {
  const rises = (side: Side, { clock }: Register): boolean =>
    (clock.edge === 'posedge') !== (designs[side].graph.op(clock.signal) === Op.Not);
  return new Set(SIDES.flatMap((side) => [...start[side].keys()].map((register) => rises(side, register))));
}

function header(
  { designs }: Miter,
  readings: Sides<Reading>,
  simulated: readonly Side[],
  sameName: boolean,
  file: string,
): string[] {
  const words = simulated.flatMap((side) => {
    const { libs, includes, defines } = readings[side];
    return [
      ...[...defines].map(([name, value]) => `-D${name}=${value}`),
      ...includes.map((folder) => `-I${folder}`),
      ...libs.filter((lib) => typeof lib === 'string'),
      designs[side].location.file,
    ];
  });
  const ordered = [...new Set(words)].sort((a, b) => Number(b.startsWith('-')) - Number(a.startsWith('-')));
  const left = SIDES.find((side) => !simulated.includes(side));
  const why = sameName
    ? `Both tops are named ${designs.impl.top}, so compile only impl's files`
    : `${left} is an AIGER file, which a simulator cannot read`;
  return [
    MARK,
    'It applies one counterexample, and ends with $fatal for as long as the designs differ on it. To run it:',
    `  iverilog -g2012 -s ${TOP} -o ${TOP}.vvp ${[...ordered, file].map(shellWord).join(' ')} && vvp ${TOP}.vvp`,
    left === undefined
      ? "If the two sides have inner modules of one name, compile only impl's files, with -DPOLYEQ_RECORDED_SPEC."
      : `${why}: the values of ${left} are recorded below.`,
  ];
}

function instance({ designs, ports }: Miter, side: Side, { params }: Reading): string[] {
  const { top, parameters } = designs[side];
  const settings = [...params]
    .filter(([name]) => parameters.includes(name))
    .map(([name, value]) => `.${identifier(name)}(${value.replace(/\/\/.*|\s+/g, ' ').trim()})`);
  const connections = [
    ...ports.inputs.flatMap((port) => connect(port[side], inputReg(port.name))),
    ...ports.outputs.flatMap((port) => connect(port[side], outputWire(side, port.name))),
  ];
  return [
    ...ports.outputs.map(({ name, width }) => `  wire ${range(width)}${outputWire(side, name)};`),
    `  ${identifier(top)} ${settings.length > 0 ? `#(${settings.join(', ')}) ` : ''}${side} (`,
    connections.map((connection) => `    ${connection}`).join(',\n'),
    '  );',
  ];
}

/** Several ports may stand for one word, least significant first. */
function connect(ports: readonly { name: string; width: number }[], word: string): string[] {
  let low = 0;
  return ports.map(({ name, width }) => {
    const select = ports.length > 1 ? `[${low + width - 1}:${low}]` : '';
    low += width;
    return `.${identifier(name)}(${word}${select})`;
  });
}

/** Whether a pipeline gives the same values from any start. Then the testbench need not name its registers, which a repair may change. */
function startIsFlushed(miter: Miter, witness: Witness, values: readonly Bits[]): boolean {
  if (witness.start.spec.size > 0 || witness.start.impl.size === 0) return false;
  const impl = new Map(
    [...witness.start.impl.keys()].map((register) => [register, { value: 0n, unknown: mask(register.width) }]),
  );
  const fromUnknown = replay(miter, { ...witness, start: { ...witness.start, impl } }).impl;
  return fromUnknown.every(({ value, unknown }, i) => value === values[i].value && unknown === values[i].unknown);
}

/** A register that has its declared initial value is left alone, so that a change to that value shows. */
function startsBySelf({ designs }: Miter, side: Side, { initial }: Register, value: bigint): boolean {
  const { graph } = designs[side];
  return initial !== undefined && graph.isZero(initial.unknown) && graph.value(initial.value) === value;
}

/** What one side calls the register that a probe reads. */
function registerName({ designs }: Miter, { probes }: Witness, side: Side, name: string): string {
  const [{ value }] = probes.find((probe) => probe.name === name)![side];
  return designs[side].registers.find(({ state, next }) => state.value === value || next.value === value)?.name ?? name;
}

function inputReg(name: string): string {
  return identifier(`in_${name}`);
}

function outputWire(side: Side, name: string): string {
  return identifier(`out_${side}_${name}`);
}

function sampleReg(side: Side, name: string): string {
  return identifier(`${side}_${name}`);
}
