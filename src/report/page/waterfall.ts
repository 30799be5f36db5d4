// The stages that each output went through, and the cases into which it was split.
import { groupBy } from '../../base/collections.js';
import type { OutputResult } from '../../base/result/check.js';
import { STAGES } from '../../base/result/steps.js';
import { caseTree, type CaseLine } from '../cases.js';
import { duration, someOf } from '../text.js';
import { html, type Markup } from './markup.js';

const MOST_OUTPUTS = 8;

const OUTCOMES = {
  proved: html`<span class="badge equivalent">✓ proved</span>`,
  refuted: html`<span class="badge different">✗ differs</span>`,
  open: html`<span class="faint">↓ open</span>`,
};

/** Outputs that went the same way share a table, where there are many. */
export function waterfallSection(outputs: readonly OutputResult[]): Markup {
  const ways = groupBy(outputs, ({ name, verdict, method }) =>
    outputs.length > MOST_OUTPUTS ? `${verdict} ${method}` : name,
  );
  const tables = ways.map(
    (alike) =>
      html`<h3>${someOf(
        alike.map(({ name }) => name),
        MOST_OUTPUTS,
      )}</h3>${waterfall(alike)}`,
  );
  return html`<section><h2>Waterfall</h2>${tables}</section>`;
}

function waterfall(outputs: readonly OutputResult[]): Markup {
  const [{ verdict, method }] = outputs;
  const stages = groupBy(
    outputs.flatMap(({ steps }) => steps),
    ({ stage }) => stage,
  ).map((steps) => ({ ...steps.at(-1)!, seconds: steps.reduce((sum, { seconds }) => sum + seconds, 0) }));
  const longest = Math.max(0.001, ...stages.map(({ seconds }) => seconds));
  const rows = stages.map(
    ({ stage, outcome, seconds, detail }) => html`<tr class="${stage === method && verdict}">
    <th class="tight">${stage}</th><td class="tight">${OUTCOMES[outcome]}</td><td class="number tight">${duration(seconds)}</td>
    <td class="track"><span class="bar" style="width:${Math.round((100 * seconds) / longest)}%"></span></td><td>${detail}</td></tr>`,
  );
  const others = STAGES.filter((stage) => !stages.some((step) => step.stage === stage));
  const cases = stages.findLast((step) => step.cases !== undefined)?.cases;
  const tree = cases && outputs.length === 1 && html`<h3>Cases</h3>${caseList(caseTree(cases))}`;
  return html`<table>${rows}${others.length > 0 && html`<tr class="faint"><td colspan="5">Not run: ${others.join(', ')}</td></tr>`}</table>${tree}`;
}

function caseList(lines: readonly CaseLine[]): Markup {
  const items = lines.map(
    ({ names, verdict, outcome, inner }) =>
      html`<li><code>${names}</code> <span class="badge ${verdict}">${outcome}</span>${inner.length > 0 && caseList(inner)}</li>`,
  );
  return html`<ul>${items}</ul>`;
}
