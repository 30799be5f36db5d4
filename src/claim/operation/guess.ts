// A likely command line for a clocked unit, from the names of its ports and a short simulation.
import type { Budget } from '../../base/budget.js';
import type { Port } from '../../graph/design.js';
import type { Miter } from '../miter/miter.js';
import type { Prover } from '../miter/prover.js';
import { isNamedAsReset } from '../state/registers/reset-names.js';
import { AMPLE_CYCLES, describeFit, firstFit, withinText } from './advice.js';
import type { Protocol } from './protocol.js';

/** The words that the name of a port has in each role, the likeliest first. */
const ROLES = {
  request: [/start|^go$|begin|launch|init|load/, /valid|vld|req|stb|strobe/, /^en|run|^(?:mul|div)/],
  answer: [/done|^fin|complete|^end$/, /valid|vld|stb/, /ready|rdy|ack/],
  accepts: [/ready|rdy|idle|gnt|grant/],
  busy: [/busy|stall|running|active/],
  takes: [/ready|rdy|ack|take/],
};
/** Of the ports that may play a role, so many are tried. */
const MOST_CHOICES = 3;

/** A less likely port counts so much more than leaving a port out of a condition. */
const NAME_RANK = 2;

interface Guess extends Pick<Protocol, 'start' | 'done'> {
  unitDecides: boolean;
  rank: number;
}

type Caller = Pick<Protocol, 'hold' | 'gap' | 'overlap'>;

const OVERLAPPING: Caller = { hold: [], gap: 0, overlap: true };
const SINGLE: Caller = { hold: [], gap: 0, overlap: false };
const PATIENT: Caller[] = [
  { hold: [], gap: 1, overlap: false },
  { hold: ['all'], gap: 0, overlap: false },
  { hold: ['all'], gap: 1, overlap: false },
  { hold: ['all'], gap: 2, overlap: false },
];

/** A sentence, or undefined if impl has no ports for a handshake. `isSure` asks for one that a simulation bears out. */
export async function suggestOperation(prover: Prover, budget: Budget, isSure = false): Promise<string | undefined> {
  const protocols = protocolsOf(prover.miter);
  if (protocols.length === 0) return undefined;
  const fit = await firstFit(protocols, prover, budget);
  if (fit === undefined) {
    const line = commandLine({ ...protocols[0], overlap: false }, '--within CYCLES');
    return isSure ? undefined : `If impl has a start and a done, the options may be like ${line}.`;
  }
  const line = commandLine(fit.protocol, withinText(fit));
  return `impl seems to have a start and a done. ${describeFit(line, fit)}`;
}

function commandLine({ reset, start, done, hold, gap, overlap }: Protocol, within: string): string {
  return [
    ...(reset === undefined ? [] : [`--reset ${quoted(reset)}`]),
    `--start ${quoted(start)} --done ${quoted(done)} ${within}`,
    ...hold.map((name) => `--hold ${name}`),
    ...(gap > 0 ? [`--gap ${gap}`] : []),
    ...(overlap ? ['--overlap'] : []),
  ].join(' ');
}

function quoted(expression: string): string {
  return /^\w+$/.test(expression) ? expression : `'${expression}'`;
}

/** The likeliest first. */
function protocolsOf(miter: Miter): Protocol[] {
  const { inputs, outputs, pin } = flagsOf(miter);
  const isLow = pin !== undefined && /(?:^n|[t_]n|_?b)_?i?$|^n_?r/i.test(pin);
  const resets = pin === undefined ? [undefined] : isLow ? [`!${pin}`, pin] : [pin, `!${pin}`];
  const timings = resets.flatMap((reset, i) =>
    [1, 0].map((min) => ({ reset, within: { min, max: AMPLE_CYCLES }, rank: NAME_RANK * (i + 1 - min) })),
  );
  const ranked = [...handshakesIn(inputs, outputs)].flatMap(({ start, done, rank, unitDecides }) =>
    timings.flatMap(({ reset, within, rank: more }) =>
      callersOf(unitDecides).map((caller) => ({
        protocol: { reset, start, done, within, ...caller },
        rank: rank + more,
      })),
    ),
  );
  return ranked.sort((a, b) => a.rank - b.rank).map(({ protocol }) => protocol);
}

/** The one-bit ports that only impl has, and among them the reset. */
function flagsOf({ designs: { impl }, ports }: Miter): { inputs: string[]; outputs: string[]; pin?: string } {
  const isFlag = ({ name, width }: Port): boolean => width === 1 && /^[a-z_]\w*$/i.test(name);
  const compared = new Set(ports.outputs.flatMap((output) => output.impl.map(({ name }) => name)));
  const clocks = new Set(impl.registers.map(({ clock }) => clock.signal));
  const own = ports.inputs.flatMap((port) => (port.spec.length === 0 ? port.impl : []));
  const flags = own.filter((port) => isFlag(port) && !clocks.has(port.node)).map(({ name }) => name);
  const outputs = impl.outputs.filter((port) => isFlag(port) && !compared.has(port.name)).map(({ name }) => name);
  return { inputs: flags.filter((name) => !isNamedAsReset(name)), outputs, pin: flags.find(isNamedAsReset) };
}

function* handshakesIn(inputs: readonly string[], outputs: readonly string[]): Generator<Guess> {
  const busy = matching(outputs, ROLES.busy).map((name) => `!${name}`);
  const answers = [...new Set([...matching(outputs, ROLES.answer), ...busy, ...outputs])].slice(0, MOST_CHOICES);
  const requests = [...new Set([...matching(inputs, ROLES.request), ...inputs])].slice(0, MOST_CHOICES);
  for (const [i, request] of requests.entries()) {
    for (const [j, answer] of answers.entries()) {
      const accepts = [...matching(outputs, ROLES.accepts).filter((name) => name !== answer), ...busy];
      const takes = matching(inputs, ROLES.takes).filter((name) => name !== request);
      const starts = [...accepts.map((name) => `${request} && ${name}`), request];
      const dones = [...takes.map((name) => `${answer} && ${name}`), answer];
      for (const [k, start] of starts.entries())
        for (const [l, done] of dones.entries())
          yield { start, done, unitDecides: start !== request, rank: NAME_RANK * (i + j) + k + l };
    }
  }
}

/** Where the unit decides when to start, the claim without `--overlap` asks no more of the caller, and says more. */
function callersOf(unitDecides: boolean): Caller[] {
  return unitDecides ? [SINGLE, OVERLAPPING, ...PATIENT] : [OVERLAPPING, SINGLE, ...PATIENT];
}

function matching(names: readonly string[], patterns: readonly RegExp[]): string[] {
  const has = (name: string, pattern: RegExp): boolean =>
    name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).some((word) => pattern.test(word.toLowerCase()));
  return [...new Set(patterns.flatMap((pattern) => names.filter((name) => has(name, pattern))))];
}
