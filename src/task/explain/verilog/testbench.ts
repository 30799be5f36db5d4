// A self-checking testbench for one counterexample.
import { mask } from '../../../base/math/bits.js';
import { bothSides, SIDES, type Side, type Sides } from '../../../base/result/spec-impl.js';
import type { Miter } from '../../../claim/miter/miter.js';
import { replay, replaysHandshake, type Bits, type Witness } from '../../../claim/miter/witness.js';
import type { Register } from '../../../graph/design.js';
import { Op } from '../../../graph/operator.js';
import type { TristatePort } from '../../../graph/port-details.js';
import type { Ports } from '../../../claim/ports/ports.js';
import { header, isSimulated, TOP, type Reading } from './compilation.js';
import { conditionInstances, conditionModules, EXPECT_HANDSHAKE, handshakeChecks } from './handshake.js';
import { comment, formatText, hierarchicalName, identifier, inputReg, literal, range } from './syntax.js';

const SETTLE = '#100;';
const X_NOTE =
  'impl is x here. If that x comes from a condition, a simulator takes the else branch and may not show it.';

/** An output that is compared, with the values that polyeq found for it. */
interface Checked extends Sides<Bits> {
  name: string;
  width: number;
  /** The bits that are z, if z equals only z. */
  floating?: Sides<bigint>;
}

/**
 * Undefined if neither side is Verilog, or if the counterexample chooses what shared parts give. `file` is where it will
 * stand, for the command in its header.
 */
export function writeTestbench(
  miter: Miter,
  witness: Witness,
  readings: Sides<Reading>,
  file: string,
): string | undefined {
  const { designs, ports, clock } = miter;
  const canSimulate = (side: Side): boolean => isSimulated(designs[side]);
  // A simulator has one namespace, so it cannot hold two versions of a module.
  const sameName = designs.spec.top === designs.impl.top && SIDES.every(canSimulate);
  const simulated = SIDES.filter((side) => canSimulate(side) && !(sameName && side === 'spec'));
  const isClocked = SIDES.some((side) => witness.start[side].size > 0);
  if (simulated.length === 0 || (isClocked && clock === undefined) || miter.parts.ports.size > 0) return undefined;
  const { handshake } = witness;
  if (handshake !== undefined && !simulated.includes('impl')) return undefined;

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
  const compared = handshake === undefined || handshake.fault === 'result' ? checked : [];
  const differsByX = compared.some(({ spec, impl }) => (impl.unknown & ~spec.unknown) !== 0n);
  const sample = (side: Side): string[] =>
    ifSimulated(side, liveSamples(side, checked), recordedSamples(side, checked));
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
    ...(handshake ? ['', ...conditionInstances(miter, handshake), '', ...EXPECT_HANDSHAKE] : []),
    '',
    '  initial begin',
    ...(starts.length > 0 ? [`    ${SETTLE}`, ...starts] : []),
    ...stimulus(miter, witness, sample),
    '',
    ...compared.flatMap(comparison),
    '    $display("PASS: spec and impl agree on this input");',
    '    $finish;',
    '  end',
    'endmodule',
    '',
    ...(handshake ? conditionModules(miter, handshake) : []),
  ].join('\n');
}

/** Whether an output floats is compared too, but it is no port. */
function isPort({ impl }: Ports['outputs'][number]): boolean {
  return impl.every((port: TristatePort) => port.floatOf === undefined);
}

function checkedValues({ ports }: Miter, { probes }: Witness, recorded: Sides<readonly Bits[]>): Checked[] {
  return ports.outputs.filter(isPort).map(({ name, width }) => {
    const [i, z] = [name, `${name} is z`].map((wanted) => probes.findIndex((probe) => probe.name === wanted));
    const floating = z < 0 ? undefined : bothSides((side) => recorded[side][z].value);
    return { name, width, spec: recorded.spec[i], impl: recorded.impl[i], floating };
  });
}

function liveSamples(side: Side, checked: readonly Checked[]): string[] {
  return checked.map(({ name }) => `    ${sampleReg(side, name)} = ${outputWire(side, name)};`);
}

function recordedSamples(side: Side, checked: readonly Checked[]): string[] {
  return checked.map(({ name, width, floating, [side]: { value, unknown } }) => {
    return `    ${sampleReg(side, name)} = ${literal(width, value, unknown, floating?.[side])};`;
  });
}

function startingValues(miter: Miter, { start }: Witness, side: Side): string[] {
  return [...start[side]]
    .filter(([register, { value }]) => !register.isSealed && !startsBySelf(miter, side, register, value))
    .map(
      ([{ name, width }, { value, unknown }]) =>
        `    ${hierarchicalName(side, name)} = ${literal(width, value, unknown)};`,
    );
}

/** x ^ x is x, and any other bit gives 0: the bits that are x in spec are not compared. That takes a z for an x. */
function comparison({ name, width, floating }: Checked): string[] {
  const [spec, impl] = SIDES.map((side) => sampleReg(side, name));
  const fatal = `$fatal(1, "${formatText(name)} differs: spec 'h%h, impl 'h%h", ${spec}, ${impl});`;
  const values = [`    if ((${impl} ^ ${spec}) !== (${spec} ^ ${spec}))`, `      ${fatal}`];
  if (floating === undefined) return values;
  const [ofSpec, ofImpl] = [spec, impl].map((word) => (width === 1 ? word : `${word}[i]`));
  const floats = `if (${ofSpec} === 1'bz && ${ofImpl} !== 1'bz)`;
  return [...values, `    for (int i = 0; i < ${width}; i++) ${floats}`, `      ${fatal}`];
}

/** Inputs change while the clock is idle, and each side is sampled in its own cycle. */
function stimulus(miter: Miter, witness: Witness, sample: (side: Side) => string[]): string[] {
  const { clock, ports } = miter;
  const toggle = clock === undefined ? [] : [`    ${inputReg(clock.name)} = ~${inputReg(clock.name)}; ${SETTLE}`];
  const edges = risingEdges(miter, witness);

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
      ...samples,
      ...(witness.handshake ? handshakeChecks(witness.handshake, cycle) : []),
      ...(cycle < last ? closing : []),
    ];
  });
}

/** Holds true if some register loads as the clock rises, and false if some does as it falls. */
function risingEdges({ designs }: Miter, { start }: Witness): Set<boolean> {
  const rises = (side: Side, { clock }: Register): boolean =>
    (clock.edge === 'posedge') !== (designs[side].graph.op(clock.signal) === Op.Not);
  return new Set(SIDES.flatMap((side) => [...start[side].keys()].map((register) => rises(side, register))));
}

function instance({ designs, ports }: Miter, side: Side, { params }: Reading): string[] {
  const { top, parameters } = designs[side];
  const settings = [...params]
    .filter(([name]) => parameters.includes(name))
    .map(([name, value]) => `.${identifier(name)}(${value.replace(/\/\/.*|\s+/g, ' ').trim()})`);
  const outputs = ports.outputs.filter(isPort);
  const connections = [
    ...ports.inputs.flatMap((port) => connect(port[side], inputReg(port.name))),
    ...outputs.flatMap((port) => connect(port[side], outputWire(side, port.name))),
  ];
  return [
    ...outputs.map(({ name, width }) => `  wire ${range(width)}${outputWire(side, name)};`),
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
  const anyStart = { ...witness, start: { ...witness.start, impl } };
  if (witness.handshake !== undefined && !replaysHandshake(miter, anyStart, witness.handshake)) return false;
  const fromUnknown = replay(miter, anyStart).impl;
  return fromUnknown.every(({ value, unknown }, i) => value === values[i].value && unknown === values[i].unknown);
}

/** A register that has its declared initial value is left alone, so that a change to that value shows. */
function startsBySelf({ designs }: Miter, side: Side, { initial }: Register, value: bigint): boolean {
  const { graph } = designs[side];
  return initial !== undefined && graph.isZero(initial.unknown) && graph.value(initial.value) === value;
}

function outputWire(side: Side, name: string): string {
  return identifier(`out_${side}_${name}`);
}

function sampleReg(side: Side, name: string): string {
  return identifier(`${side}_${name}`);
}
