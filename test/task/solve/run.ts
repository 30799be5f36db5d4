import { Budget } from '../../../src/base/budget.js';
import { disk } from '../../../src/base/files/file-system.js';
import { satisfyTask } from '../../../src/task/solve/satisfy.js';
import { solve } from '../../../src/task/solve/solve.js';
import { randomScript } from './random-script.js';

/** The responses to a script, with its checks in this thread. */
export async function responses(...pieces: string[]): Promise<string[]> {
  const context = { fileSystem: disk, progress() {}, sofar() {} };
  const all: string[] = [];
  const answers = solve(pieces, {
    file: 'script',
    version: '0',
    satisfy: (question) =>
      satisfyTask({ ...question, threads: 1 }, { ...context, budget: Budget.seconds(question.timeout!) }),
  });
  for await (const response of answers) all.push(response);
  return all;
}

/** Solves a random script, and gives it for another solver with the answers that this should print, models included. */
export async function solvedScript(seed: number): Promise<{ script: string; answers: string[] }> {
  const lines = randomScript(seed);
  const asking = lines.map(({ text, free }) => (free ? `${text} (get-value (${free.join(' ')}))` : text));
  const own = await responses(asking.join('\n'));
  const answers: string[] = [];
  const script = lines.map(({ text, free }) => {
    if (free === undefined) return text;
    const [answer, values] = own.splice(0, 2);
    answers.push(answer);
    if (answer !== 'sat') return text;
    answers.push('sat');
    const equations = values.slice(1, -1).replace(/^ ?\(/gm, '(= ');
    return `${text} (push 1) (assert (and true ${equations})) ${text} (pop 1)`;
  });
  return { script: script.join('\n'), answers };
}
