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
  answer: [/done|finish|complete|^end$/, /valid|vld|stb/, /ready|rdy|ack/],
  accepts: [/ready|rdy|idle|gnt|grant/],
  busy: [/busy|stall|running|active/],
  takes: [/ready|rdy|ack|take/],
};
/** Of the ports that may play a role, so many are tried. */
const MOST_CHOICES = 3;

const CALLERS: Pick<Protocol, 'hold' | 'gap' | 'overlap'>[] = [
  { hold: [], gap: 0, overlap: true },
  { hold: [], gap: 0, overlap: false },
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
    ...(reset === undefined ? [] : [`--reset '${reset}'`]),
    `--start '${start}' --done '${done}' ${within}`,
    ...hold.map((name) => `--hold ${name}`),
    ...(gap > 0 ? [`--gap ${gap}`] : []),
    ...(overlap ? ['--overlap'] : []),
  ].join(' ');
}

/** The likeliest first. */
function protocolsOf({ designs: { impl }, ports }: Miter): Protocol[] {
  const isFlag = ({ name, width }: Port): boolean => width === 1 && /^[a-z_]\w*$/i.test(name);
  const compared = new Set(ports.outputs.flatMap((output) => output.impl.map(({ name }) => name)));
  const clocks = new Set(impl.registers.map(({ clock }) => clock.signal));
  const own = ports.inputs.flatMap((port) => (port.spec.length === 0 ? port.impl : []));
  const flags = own.filter((port) => isFlag(port) && !clocks.has(port.node)).map(({ name }) => name);
  const inputs = flags.filter((name) => !isNamedAsReset(name));
  const outputs = impl.outputs.filter((port) => isFlag(port) && !compared.has(port.name)).map(({ name }) => name);

  const pin = flags.find(isNamedAsReset);
  const isLow = pin !== undefined && /(?:^n|[t_]n|_?b)_?i?$|^n_?r/i.test(pin);
  const resets = pin === undefined ? [undefined] : isLow ? [`!${pin}`, pin] : [pin, `!${pin}`];
  const busy = matching(outputs, ROLES.busy).map((name) => `!${name}`);
  const answers = [...new Set([...matching(outputs, ROLES.answer), ...busy, ...outputs])].slice(0, MOST_CHOICES);
  const requests = [...new Set([...matching(inputs, ROLES.request), ...inputs])].slice(0, MOST_CHOICES);

  const ranked: { protocol: Protocol; rank: number }[] = [];
  for (const [i, request] of requests.entries()) {
    for (const [j, answer] of answers.entries()) {
      const accepts = [...matching(outputs, ROLES.accepts).filter((name) => name !== answer), ...busy];
      const takes = matching(inputs, ROLES.takes).filter((name) => name !== request);
      const starts = [...accepts.map((name) => `${request} && ${name}`), request];
      const dones = [...takes.map((name) => `${answer} && ${name}`), answer];
      for (const [k, start] of starts.entries())
        for (const [l, done] of dones.entries())
          for (const [m, reset] of resets.entries())
            for (const min of [1, 0])
              for (const caller of CALLERS) {
                const protocol = { reset, start, done, within: { min, max: AMPLE_CYCLES }, ...caller };
                ranked.push({ protocol, rank: 2 * (i + j + m + 1 - min) + k + l });
              }
    }
  }
  return ranked.sort((a, b) => a.rank - b.rank).map(({ protocol }) => protocol);
}

function matching(names: readonly string[], patterns: readonly RegExp[]): string[] {
  const has = (name: string, pattern: RegExp): boolean =>
    name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).some((word) => pattern.test(word.toLowerCase()));
  return [...new Set(patterns.flatMap((pattern) => names.filter((name) => has(name, pattern))))];
}
