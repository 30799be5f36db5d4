// The scheduler, with tactics that only say what they were given.
import { MessageChannel } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { leftOpen, proved } from '../../../src/graph/claim.js';
import { Conjunction } from '../../../src/prove/tactic/conjunction.js';
import { goalOf } from '../../../src/prove/tactic/goal.js';
import { isolated } from '../../../src/prove/tactic/subgoal.js';
import { Exchange } from '../../../src/prove/waterfall/exchange.js';
import { Search } from '../../../src/prove/waterfall/scheduler.js';
import { subjectOf } from '../../fuzz/rules.js';

const goalFor = (text) => {
  const { graph, claim } = subjectOf(text);
  return goalOf(graph, claim);
};
const GOAL = goalFor('a4 b4');
const MORE = leftOpen('time', 'wants more');
const GIVES_UP = leftOpen('method', 'gives up');

/** A tactic whose turns have these results. */
function scripted(name, results, log, { firstRound = 0, ...rest } = {}) {
  const start = () => {
    let turns = 0;
    const turn = (budget) => {
      log.push({ name, seconds: budget.secondsLeft });
      return results[Math.min(turns++, results.length - 1)];
    };
    return { turn, isExclusive: rest.isExclusive };
  };
  return { name, stage: 'gates', scheduleFor: () => [firstRound, 1000], start, ...rest };
}

function run(tactics, goal = GOAL, exchange = new Exchange(() => false)) {
  const budget = new Budget();
  return new Search([goal], { tactics, budget, exchange, onProgress() {} }).advance(budget);
}

const namesIn = (log) => log.map(({ name }) => name).join('');

test('tactics take turns in the order of the table, keep their state, and get twice the time each round', async () => {
  const log = [];
  const tactics = [
    scripted('a', [MORE, GIVES_UP], log),
    scripted('b', [MORE, MORE, proved('')], log),
    scripted('c', [MORE], log, { firstRound: 1 }),
  ];
  expect((await run(tactics)).outcome).toBe('proved');
  expect(namesIn(log)).toBe('ababcb');
  const [first, ...later] = log.filter(({ name }) => name === 'b').map(({ seconds }) => seconds);
  expect(later.map((seconds) => Math.round(seconds / first))).toEqual([2, 4]);
});

test('a goal stays open when every tactic has given up, whatever a background tactic wants', async () => {
  const tactics = [scripted('a', [MORE], [], { isBackground: true }), scripted('b', [GIVES_UP], [])];
  expect(await run(tactics)).toMatchObject({ outcome: 'open', reason: 'method' });
});

test('the others wait for an exclusive attempt, and go on if it gives up', async () => {
  const log = [];
  await run([scripted('a', [MORE, GIVES_UP], log, { isExclusive: true }), scripted('b', [proved('')], log)]);
  expect(namesIn(log)).toBe('aab');
});

/** Splits the first goal that it sees into these, which `closer` gets. */
function splitInto(texts, closer) {
  const start = (goal, context) => {
    const cases = texts.map((text) => ({ name: text, goal: () => isolated(goalFor(text)) }));
    const all = new Conjunction(cases, context, 'the cases', ['split']);
    return { isExclusive: true, turn: (budget) => all.advance(budget) };
  };
  return [{ name: 'split', scheduleFor: () => [0, 1000], start }, closer];
}

test('cases that are the same claim are proved once', async () => {
  const log = [];
  const result = await run(
    splitInto(
      ['(add a4 1) a4', '(add b4 1) b4', '(add a4 2) a4', '(add a5 1) a5', 'a4 (add a4 1)'],
      scripted('a', [proved('')], log),
    ),
  );
  expect([result.outcome, log.length]).toEqual(['proved', 4]);
});

test.each([0, 3, 9])('a split is not proved while case %i is open', async (open) => {
  const texts = Array.from({ length: 10 }, (_, i) => `a${i + 5} b${i + 5}`);
  const start = ({ graph, left }) => ({
    turn: () => ([4, open + 5].includes(graph.width(left)) ? GIVES_UP : proved('')),
  });
  const result = await run(splitInto(texts, { name: 'a', stage: 'gates', scheduleFor: () => [0, 1], start }));
  expect(result.outcome).toBe('open');
  expect(result.cases.filter(({ verdict }) => verdict === 'unknown').map(({ name }) => name)).toEqual([texts[open]]);
});

test('a thread leaves alone what another has taken, and hears of its proof', async () => {
  const { port1, port2 } = new MessageChannel();
  const [own, other] = [port1, port2].map((port) => {
    const exchange = new Exchange(() => false);
    exchange.connect([port]);
    return exchange;
  });
  const goal = isolated(GOAL);
  const log = [];
  other.take(goal, 'a');
  const finishesOther = {
    ...scripted('c', [], log),
    start: () => ({ turn: () => (other.publish(goal, proved('there')), MORE) }),
  };
  const result = await run([scripted('a', [MORE], log), scripted('b', [MORE], log), finishesOther], goal, own);
  expect([namesIn(log), result.detail]).toEqual(['b', 'there']);
  own.close();
});
