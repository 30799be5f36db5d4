// The steps of a certificate, for a statement that has been proved.
import { withinLimits, type Budget } from '../../base/budget.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import type { Statement } from '../../verify/checker.js';
import { decide } from '../waterfall/waterfall.js';
import { Certifier, type Method, type Search } from './certifier.js';
import { Writer } from './writer.js';

/** For an identity, the work of each way in turn. The two differ by orders of magnitude, either way round. */
const IDENTITY_WORK = [100_000, 5_000_000, Infinity];

/** A prover was wrong. */
export class Contradiction extends Error {}

/**
 * Writes the steps, and returns the names of the claims that are left unchecked. `methods` says how each goal
 * was proved. Undefined if the time ends before an input is found that makes the claim about something.
 */
export async function certify(
  statement: Statement,
  methods: ReadonlyMap<string, Method>,
  write: (line: string) => void,
  budget: Budget,
  search: Search = {},
): Promise<string[] | undefined> {
  const { goals, identities, others, inputs } = statement;
  const writer = new Writer(statement, write);
  const unchecked = new Set<string>();
  const leave = (kind: string, subject: readonly (string | number)[], name: string, reason: string): void => {
    unchecked.add(name);
    writer.step(`unchecked-${kind}`, subject, [`${name}: ${reason}`.replace(/[|\p{Cc}]/gu, '?')]);
  };

  if (statement.example !== undefined) {
    const example = await exampleOf(statement, statement.example, budget);
    if (example === undefined) return undefined;
    writer.step(
      'example',
      inputs.map((input) => example.get(input) ?? 0n),
    );
  }
  const certifier = new Certifier(writer, search);
  await certifier.certifyAll(new Map(goals.map(({ name, claim }) => [claim, methods.get(name) ?? {}])), budget);
  const wrong = goals.find(({ claim }) => certifier.isRefuted(claim));
  if (wrong !== undefined) throw new Contradiction(`${wrong.name} was called proved, but an input refutes it`);
  for (const { name, claim } of goals.filter((goal) => !writer.has(goal.claim))) {
    const stage = methods.get(name)?.stage;
    const reason = stage === 'z3' || stage === 'cut' ? 'it rests on Z3' : 'no steps were found for its proof';
    leave('claim', writer.claim(claim), name, reason);
  }
  for (const index of identities.keys()) {
    const share = budget.share(1 / (identities.length - index) ** 0.5);
    const isShown = (kind: string, work: number): boolean =>
      withinLimits(() => writer.within(share.share(0.5).withWork(work), () => writer.step(kind, [index]))) === true;
    if (!IDENTITY_WORK.some((work) => isShown('expansion', work) || isShown('grid', work)))
      leave('identity', [index], `claim ${index + 1}`, 'it is too large to expand or to evaluate');
  }
  for (const { name, digest } of others) leave('argument', [digest], name, 'it rests on an induction over the cycles');
  return [...unchecked];
}

async function exampleOf({ graph }: Statement, condition: number, budget: Budget): Promise<Assignment | undefined> {
  if (evaluate(graph, [condition], new Map())(condition) === 1n) return new Map();
  const never = { left: graph.zero(1), right: condition, assume: graph.ones(1) };
  const [decision] = await decide(graph, [never], { seconds: budget.secondsLeft });
  return decision.verdict === 'different' ? decision.inputs : undefined;
}
