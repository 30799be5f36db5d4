// What has been written to a variable: a persistent map from its bits to the values that cover them.
// A write costs the logarithm of the width, and two versions share all that neither changed.
import { lastAtOrBelow } from '../../../base/collections.js';
import type { Logic, Sized, Value } from './logic.js';

export interface Span {
  low: number;
  width: number;
}

/** A value as it was written. Later writes may hide parts of it. */
export interface Piece extends Span {
  value: Value;
}

interface Halves {
  lower: Pieces;
  upper: Pieces;
}

/** A binary tree over the bits; undefined where nothing was written. */
export type Pieces = Piece | Halves | undefined;

/** Neighbouring bits that show the same piece, or none. */
export interface Run extends Span {
  piece: Piece | undefined;
}

function isHalves(pieces: Pieces): pieces is Halves {
  return pieces !== undefined && 'lower' in pieces;
}

function lowerOf(pieces: Pieces): Pieces {
  return isHalves(pieces) ? pieces.lower : pieces;
}

function upperOf(pieces: Pieces): Pieces {
  return isHalves(pieces) ? pieces.upper : pieces;
}

/** `to` is the width of the variable. */
export function withPiece(pieces: Pieces, piece: Piece, to: number, from = 0): Pieces {
  const end = piece.low + piece.width;
  if (piece.low <= from && end >= to) return piece;
  const middle = (from + to) >> 1;
  return {
    lower: piece.low < middle ? withPiece(lowerOf(pieces), piece, middle, from) : lowerOf(pieces),
    upper: end > middle ? withPiece(upperOf(pieces), piece, to, middle) : upperOf(pieces),
  };
}

/** The runs that make up a span, lowest first. */
export function runsOf(pieces: Pieces, span: Span, to: number, from = 0, runs: Run[] = []): Run[] {
  const end = span.low + span.width;
  if (isHalves(pieces)) {
    const middle = (from + to) >> 1;
    if (span.low < middle) runsOf(pieces.lower, span, middle, from, runs);
    if (end > middle) runsOf(pieces.upper, span, to, middle, runs);
    return runs;
  }
  const low = Math.max(from, span.low);
  const width = Math.min(to, end) - low;
  if (runs.length > 0 && runs[runs.length - 1].piece === pieces) runs[runs.length - 1].width += width;
  else runs.push({ low, width, piece: pieces });
  return runs;
}

/** The bits of a piece that fall in a span. */
export function cut(logic: Logic, piece: Piece, { low, width }: Span): Value {
  return width === piece.width ? piece.value : logic.slice(piece.value, low - piece.low, width);
}

/** The value of a span; `unwritten` supplies the gaps. */
export function valueOf(
  logic: Logic,
  pieces: Pieces,
  span: Span,
  size: number,
  unwritten: (gap: Span) => Value,
): Value {
  // Most spans lie within one piece.
  let inner = pieces;
  let from = 0;
  let to = size;
  while (isHalves(inner)) {
    const middle = (from + to) >> 1;
    if (span.low >= middle) {
      inner = inner.upper;
      from = middle;
    } else if (span.low + span.width <= middle) {
      inner = inner.lower;
      to = middle;
    } else {
      break;
    }
  }
  if (!isHalves(inner)) return inner === undefined ? unwritten(span) : cut(logic, inner, span);
  return logic.concat(
    runsOf(inner, span, to, from).map((run): Sized => ({
      value: run.piece ? cut(logic, run.piece, run) : unwritten(run),
      width: run.width,
    })),
  );
}

/**
 * Where two versions differ, lowest first. A span ends only at a multiple of `grain`, so that words stay whole.
 */
export function differences(a: Pieces, b: Pieces, size: number, grain: number): Span[] {
  const spans: Span[] = [];
  let [lastA, lastB]: Pieces[] = [];
  function compare(x: Pieces, y: Pieces, from: number, to: number): void {
    if (x === y) return;
    if (isHalves(x) || isHalves(y)) {
      const middle = (from + to) >> 1;
      compare(lowerOf(x), lowerOf(y), from, middle);
      compare(upperOf(x), upperOf(y), middle, to);
      return;
    }
    const last = spans.at(-1);
    const continues =
      last !== undefined && last.low + last.width === from && ((x === lastA && y === lastB) || from % grain !== 0);
    if (continues) last.width += to - from;
    else spans.push({ low: from, width: to - from });
    [lastA, lastB] = [x, y];
  }
  compare(a, b, 0, size);
  return spans;
}

/** Sorts spans and joins those that touch or overlap. */
export function union(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const { low, width } of spans.toSorted((a, b) => a.low - b.low)) {
    const last = joined.at(-1);
    if (last !== undefined && low <= last.low + last.width) last.width = Math.max(last.width, low + width - last.low);
    else joined.push({ low, width });
  }
  return joined;
}

export function overlap(a: Span, b: Span): Span | undefined {
  const low = Math.max(a.low, b.low);
  const width = Math.min(a.low + a.width, b.low + b.width) - low;
  return width > 0 ? { low, width } : undefined;
}

/** What a span shares with the last one that it meets, of ascending spans that do not touch. */
export function lastOverlap(spans: readonly Span[] | undefined, span: Span): Span | undefined {
  const last = spans?.[lastAtOrBelow(spans.length, (i) => spans[i].low, span.low + span.width - 1)];
  return last && overlap(last, span);
}
