// A clocked counterexample as a timing diagram.
import type { Wave, Waveform } from '../../base/result/explanation.js';
import { html, type Content, type Markup } from './markup.js';

/** In pixels. */
const ROW = 28;
const HIGH = 18;
const SLANT = 3;
const CHARACTER = 7.3;
const NARROWEST_CYCLE = 24;
const MOST_WAVES = 40;
/** Of a longer run, the last so many cycles are drawn. */
const MOST_CYCLES = 400;
/** A cycle is made wide enough for a value of up to so many digits; a longer one is cut, and whole in its tooltip. */
const LONGEST_LABEL = 18;
const LONGEST_NAME = 32;

/** A value that lasts from one cycle until before another. */
interface Span {
  digits: string;
  from: number;
  to: number;
}

export function waveformSection({ cycles, read, waves }: Waveform): Markup {
  const ports = waves.filter(({ kind }) => kind !== 'register');
  const shown =
    ports.length > MOST_WAVES ? [...ports.slice(0, MOST_WAVES / 2), ...ports.slice(-MOST_WAVES / 2)] : ports;
  const first = Math.max(0, cycles - MOST_CYCLES);
  const rows = shown.map((wave) => spansOf(wave, first));
  const edges = edgesOf(rows, shown, first, read, cycles);
  const height = ROW * (shown.length + 1);
  const names = shown.map(({ side, name }) => clipped(side === undefined ? name : `${side}.${name}`, LONGEST_NAME));
  const margin = Math.ceil(CHARACTER * Math.max(5, ...names.map(({ length }) => length))) + 8;
  const columns = edges.slice(0, -1).map((x, i) => {
    const isRead = first + i === read.spec || first + i === read.impl;
    return html`<rect class="${isRead ? 'read' : 'cycle'}" x="${x}" width="${edges[i + 1] - x}" height="${height}"/>
      <text class="small" x="${(x + edges[i + 1]) / 2}" y="${ROW / 2}">${first + i}</text>`;
  });
  const drawn = rows.map(
    (
      spans,
      row,
    ) => html`<g class="wave ${shown[row].kind}" transform="translate(0 ${ROW * (row + 1) + (ROW - HIGH) / 2})">
      ${spans.map((span, i) => drawSpan(span, edges[span.from - first], edges[span.to - first], i > 0))}</g>`,
  );
  const labels = ['cycle', ...names].map((name, row) => html`<text x="0" y="${ROW * (row + 0.5)}">${name}</text>`);
  const isCut = first > 0 || shown.length < ports.length;
  return html`<section><h2>Waveform</h2><div class="waveform">
    <svg class="names" width="${margin}" height="${height}">${labels}</svg>
    <div class="canvas"><svg role="img" aria-label="The ports in each cycle" width="${edges.at(-1)! + 1}" height="${height}">${columns}${drawn}</svg></div></div>
    <p class="faint">Values are hexadecimal. spec is read in cycle ${read.spec} and impl in cycle ${read.impl}.
    --vcd writes ${isCut ? 'all cycles, ports and registers' : 'the registers too'}.</p></section>`;
}

function spansOf({ values }: Wave, first: number): Span[] {
  const starts = [...values.keys()].filter(
    (cycle) => cycle === first || (cycle > first && values[cycle] !== values[cycle - 1]),
  );
  return starts.map((from, i) => ({ digits: values[from], from, to: starts[i + 1] ?? values.length }));
}

/** Where each cycle begins. One is widened for the label of an input, and of any value in a cycle that is read. */
function edgesOf(rows: Span[][], waves: Wave[], first: number, read: Waveform['read'], cycles: number): number[] {
  const widths = new Array<number>(cycles - first).fill(NARROWEST_CYCLE);
  rows.forEach((spans, row) => {
    const { side } = waves[row];
    for (const { digits, from, to } of spans) {
      if (digits.length === 1 || (side !== undefined && (read[side] < from || read[side] >= to))) continue;
      const needed = CHARACTER * Math.min(LONGEST_LABEL, labelOf(digits).length) + 4 * SLANT;
      const present = widths.slice(from - first, to - first).reduce((sum, width) => sum + width);
      widths[from - first] += Math.max(0, Math.ceil(needed - present));
    }
  });
  let x = 0;
  return [0, ...widths.map((width) => (x += width))];
}

function drawSpan({ digits }: Span, left: number, right: number, follows: boolean): Content {
  if (digits === '0' || digits === '1') {
    const y = digits === '1' ? 0 : HIGH;
    return html`<path d="M${left} ${follows ? HIGH - y : y}V${y}H${right}"/>`;
  }
  const label = labelOf(digits);
  const room = Math.floor((right - left - 2 * SLANT) / CHARACTER);
  const outline = `M${left} ${HIGH / 2}L${left + SLANT} 0H${right - SLANT}L${right} ${HIGH / 2}L${right - SLANT} ${HIGH}H${left + SLANT}Z`;
  return html`<g><title>${label}</title><path class="${digits.includes('x') ? 'bus x' : 'bus'}" d="${outline}"/>
    <text x="${(left + right) / 2}" y="${HIGH / 2}">${clipped(label, room)}</text></g>`;
}

/** Hexadecimal, without leading zeros. A digit that holds an `x` bit is `x`. */
function labelOf(digits: string): string {
  const nibbles = digits.padStart(4 * Math.ceil(digits.length / 4), '0').match(/..../g)!;
  const text = nibbles.map((nibble) => (nibble.includes('x') ? 'x' : parseInt(nibble, 2).toString(16))).join('');
  return text.replace(/^0+(?=.)|^x+(?=x$)/, '');
}

function clipped(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1)}…`;
}
