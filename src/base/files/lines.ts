import { lastAtOrBelow } from '../collections.js';

/** Turns offsets in a text into lines and columns. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (let i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) this.starts.push(i + 1);
  }

  placeOf(offset: number): { line: number; column: number; sourceLine: string } {
    const { starts, text } = this;
    const index = lastAtOrBelow(starts.length, (i) => starts[i], offset);
    const end = index + 1 < starts.length ? starts[index + 1] - 1 : text.length;
    return { line: index + 1, column: offset - starts[index] + 1, sourceLine: text.slice(starts[index], end) };
  }
}
