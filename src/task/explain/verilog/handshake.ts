// The part of a testbench that watches `--start` and `--done`.
import type { HandshakeFault } from '../../../base/result/check.js';
import type { Miter } from '../../../claim/miter/miter.js';
import type { HandshakeRun } from '../../../claim/miter/witness.js';
import { known, variablesOf } from '../../../claim/system/formula.js';
import type { Node } from '../../../graph/graph.js';
import { writeModule } from './module.js';
import { identifier, inputReg } from './syntax.js';

const CONDITIONS = ['start', 'done'] as const;

/** For each fault, when the last cycle shows it. */
const FAULTS: Record<Exclude<HandshakeFault, 'result'>, { shows: string; message: string }> = {
  undefined: { shows: "(is_start ^ is_done) === 1'bx", message: 'start or done is x' },
  start: { shows: "is_start !== 1'b0", message: 'the unit takes an operation too many' },
  done: { shows: "is_done !== 1'b0", message: 'done holds too early' },
  'no start': { shows: "is_start !== 1'b1", message: 'the unit takes no operation' },
  'no done': { shows: "is_done !== 1'b1", message: 'the operation does not end in time' },
};

/** A module for each condition, since its text may name what only impl's scope has. */
export function conditionModules({ graph }: Miter, handshake: HandshakeRun): string[] {
  return CONDITIONS.map((name) => {
    const { written } = handshake[name];
    const outputs = [{ name: 'polyeq_holds', ...known(graph, written) }];
    return writeModule(graph, { name: `polyeq_${name}`, comments: [], inputs: variablesOf(graph, [written]), outputs });
  });
}

/** They drive `is_start` and `is_done`. */
export function conditionInstances(miter: Miter, handshake: HandshakeRun): string[] {
  const { graph, ports } = miter;
  return CONDITIONS.flatMap((name) => {
    const { written, outputs } = handshake[name];
    const signals = new Map<Node, string>(miter.inputs().map((input, i) => [input, inputReg(ports.inputs[i].name)]));
    for (const [port, variable] of outputs) signals.set(variable, `impl.${identifier(port.name)}`);
    const connections = [...variablesOf(graph, [written]).map((variable) => signals.get(variable)), `is_${name}`];
    return [`  wire is_${name};`, `  polyeq_${name} ${name}_condition (${connections.join(', ')});`];
  });
}

/** The recorded inputs answer one handshake. With another they may break the protocol, and so prove nothing. */
export function handshakeChecks({ cycles, fault }: HandshakeRun, cycle: number): string[] {
  const { isReset, start, done } = cycles[cycle];
  if (isReset) return [];
  if (cycle === cycles.length - 1 && fault !== 'result') {
    const { shows, message } = FAULTS[fault];
    return [`    if (${shows}) $fatal(1, "the handshake differs in cycle ${cycle}: ${message}");`];
  }
  return [`    expect_handshake(${cycle}, 2'b${start.value}${done.value});`];
}

export const EXPECT_HANDSHAKE = [
  '  task expect_handshake(input integer cycle, input [1:0] recorded);',
  '    if ((is_start ^ is_done) === 1\'bx) $fatal(1, "the handshake differs in cycle %0d: start or done is x", cycle);',
  '    else if ({is_start, is_done} != recorded) begin',
  '      $display("PASS: from cycle %0d on the handshake is not the recorded one; check again with polyeq", cycle);',
  '      $finish;',
  '    end',
  '  endtask',
];
