// A data-flow graph as SVG. Dagre lays it out.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { Box, Drawing, Wire } from '../../base/result/explanation.js';
import { place, plural } from '../text.js';
import { html, type Markup } from './markup.js';

export interface BoxLinks {
  /** The address of a box's source line in the page. */
  href(box: Box): string | undefined;
  isHinted(box: Box): boolean;
}

const CHARACTER_WIDTH = 7.3;
const SMALL_CHARACTER_WIDTH = 6.4;
const LONGEST_LABEL = 30;
const LONGEST_VALUE = 18;
const ARROW_LENGTH = 7;
const CORNER_RADII: Record<Box['kind'], number> = { input: 13, output: 13, register: 0, operator: 5, block: 5 };
/** A wide diagram shrinks to this fraction, and then scrolls. */
const SMALLEST_SCALE = 0.7;

export function diagram({ top, boxes, wires }: Drawing, links: BoxLinks): Markup {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph({
    nodesep: 22,
    edgesep: 12,
    ranksep: 30,
    marginx: 8,
    marginy: 8,
  });
  for (const [index, { label, caption }] of boxes.entries()) {
    const text = Math.max(
      CHARACTER_WIDTH * shortened(label, LONGEST_LABEL).length,
      SMALL_CHARACTER_WIDTH * shortened(caption ?? '', LONGEST_LABEL).length,
    );
    graph.setNode(String(index), { width: Math.max(38, text + 20), height: caption === undefined ? 26 : 38 });
  }
  for (const wire of wires) {
    const { length } = wireText(wire);
    graph.setEdge(
      String(wire.from),
      String(wire.to),
      length === 0 ? {} : { width: SMALL_CHARACTER_WIDTH * length + 4, height: 14, labelpos: 'c' },
    );
  }
  try {
    layout(graph);
  } catch {
    return html`<p class="faint">This graph could not be laid out.</p>`;
  }
  const [width, height] = [graph.graph().width, graph.graph().height].map((size) => Math.ceil(size ?? 0));
  const size = `width:100%;max-width:${width}px;min-width:${Math.round(SMALLEST_SCALE * width)}px`;
  return html`<div class="canvas"><svg viewBox="0 0 ${width} ${height}" style="${size}" aria-label="Data flow of ${top}">
    ${wires.map((wire) => wireShape(wire, graph.edge(String(wire.from), String(wire.to))))}
    ${boxes.map((box, index) => boxShape(box, graph.node(String(index)), links))}
  </svg></div>`;
}

export const LEGEND = html`<p class="legend">
  <span><svg width="34" height="10"><g class="wire P"><path d="M0 5H34"/></g></svg>P: a polynomial use</span>
  <span><svg width="34" height="10"><g class="wire N"><path d="M0 5H34"/></g></svg>N: any other use</span>
  <span>A box links to its source line.</span>
</p>`;

function boxShape(box: Box, { x = 0, y = 0, width, height }: NodeLabel, links: BoxLinks): Markup {
  const { kind, label, caption, location } = box;
  const title = [label, caption, location && place(location)].filter((part) => part !== undefined).join(' · ');
  const shape = html`<g class="box ${kind}${links.isHinted(box) && ' hinted'}" transform="translate(${round(x)} ${round(y)})">
    <title>${title}</title>
    <rect x="${round(-width / 2)}" y="${-height / 2}" width="${round(width)}" height="${height}" rx="${CORNER_RADII[kind]}"/>
    <text y="${caption === undefined ? 0 : -7}">${shortened(label, LONGEST_LABEL)}</text>
    ${caption !== undefined && html`<text class="small" y="8">${shortened(caption, LONGEST_LABEL)}</text>`}</g>`;
  const href = links.href(box);
  return href === undefined ? shape : html`<a href="${href}">${shape}</a>`;
}

function wireShape(wire: Wire, { points = [], x = 0, y = 0, width = 0 }: EdgeLabel): Markup {
  const [before, tip] = points.slice(-2);
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const title = [wire.label, wire.width && plural(wire.width, 'bit'), wire.value]
    .filter((part) => part !== undefined)
    .join(' · ');
  const text = wireText(wire);
  const caption = html`<rect x="${round(x - width / 2)}" y="${round(y - 7)}" width="${round(width)}" height="14"/>
    <text x="${round(x)}" y="${round(y)}">${text}</text>`;
  return html`<g class="wire ${wire.label}"><title>${title}</title><path d="${curveThrough(points)}"/>
    <polygon points="0,0 -${ARROW_LENGTH},3.2 -${ARROW_LENGTH},-3.2"
      transform="translate(${round(tip.x)} ${round(tip.y)}) rotate(${round(angle)})"/>
    ${text !== '' && caption}</g>`;
}

/** The value on the counterexample, or else the width. */
function wireText({ label, role, width, value }: Wire): string {
  const carried = value === undefined ? width && plural(width, 'bit') : shortened(value, LONGEST_VALUE);
  return [label === 'N' && carried ? 'N:' : undefined, role, carried].filter((part) => part !== undefined).join(' ');
}

/** Each corner of the polyline is the control point of a quadratic curve between the middles of its two segments. */
function curveThrough(points: readonly Point[]): string {
  const at = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;
  const curves = points.slice(1, -1).map((corner, i) => {
    const next = points[i + 2];
    return `Q${at(corner)} ${at(i + 3 === points.length ? next : { x: (corner.x + next.x) / 2, y: (corner.y + next.y) / 2 })}`;
  });
  return `M${at(points[0])}${curves.join('') || `L${at(points[1])}`}`;
}

function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length <= most
    ? text
    : `${characters.slice(0, most >> 1).join('')}…${characters.slice(1 - (most >> 1)).join('')}`;
}

function round(value: number): number {
  return Math.round(10 * value) / 10;
}
