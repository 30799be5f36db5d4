import { groupBy } from '../../../base/collections.js';
import type { Location } from '../../../base/diagnostic.js';
import type { Listing } from '../../../base/result/explanation.js';
import type { SourceMap } from '../source-map.js';

const CONTEXT_LINES = 3;
const LONGEST_LINE = 240;

/** The lines at some places of a design, with a few around each. */
export function listingsOf(sources: SourceMap, places: readonly Partial<Location>[]): Listing[] {
  const located = places.flatMap(({ file, line }) =>
    file === undefined || line === undefined ? [] : [{ file, line }],
  );
  return groupBy(located, ({ file }) => file).flatMap((own) => {
    const { file } = own[0];
    const [first, last] = [Math.min, Math.max].map((pick) => pick(...own.map(({ line }) => line)));
    const numbers = new Set(
      own.flatMap(({ line }) => Array.from({ length: 2 * CONTEXT_LINES + 1 }, (_, i) => line - CONTEXT_LINES + i)),
    );
    const lines = [...numbers]
      .filter((number) => number >= first - 1 && number <= last + 1)
      .sort((a, b) => a - b)
      .flatMap((number) => {
        const text = sources.line({ file, line: number, column: 1 });
        return text === undefined
          ? []
          : [{ number, text: text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text }];
      });
    return lines.length === 0 ? [] : [{ file, lines }];
  });
}
