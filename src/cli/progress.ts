import type { Progress } from '../base/result/steps.js';
import { printable } from '../report/text.js';

const DELAY = 1000;
const INTERVAL = 100;
const CLEAR_LINE = '\r\u001b[K';

/** One line on stderr that is written over, on a terminal only. Quick work shows none. */
export class StatusLine {
  private readonly started = performance.now();
  private readonly timer?: NodeJS.Timeout;
  private shown = false;

  constructor(
    private readonly text: () => string,
    delay = DELAY,
  ) {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.timer = setInterval(() => performance.now() - this.started >= delay && this.draw(), INTERVAL).unref();
  }

  /** Makes room for other output. The line comes back by itself. */
  clear(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }

  end(): void {
    clearInterval(this.timer);
    this.clear();
  }

  private draw(): void {
    const line = `${((performance.now() - this.started) / 1000).toFixed(1)} s  ${printable(this.text())}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.shown = true;
  }
}

/** Shows the stage at work until the result is there. */
export async function withProgress<Result>(
  activity: string,
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  let text = activity;
  const line = new StatusLine(() => text);
  try {
    return await work(({ subject, stage, detail }) => (text = `${subject}: ${stage}${detail && `, ${detail}`}`));
  } finally {
    line.end();
  }
}
