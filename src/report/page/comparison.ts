// The sections of the page for one check.
import type { Diagnostic, Location } from '../../base/diagnostic.js';
import type { Comparison, Counterexample } from '../../base/result/check.js';
import type { Artifacts } from '../../base/result/explanation.js';
import type { Unknown } from '../../base/result/steps.js';
import { cycleTable } from '../cycles.js';
import { place } from '../text.js';
import { showDifferences, showValues, type ShownValue } from '../values.js';
import { Designs, polynomials, raised } from './designs.js';
import { html, type Content, type Markup } from './markup.js';
import { waveformSection } from './waveform.js';
import { waterfallSection } from './waterfall.js';

const MOST_ROWS = 64;
const MOST_OUTPUTS = 8;
const LONGEST_LINE = 240;

export function comparisonSections(
  id: string,
  result: Comparison,
  { drawings, waveform, outputs = [] }: Artifacts = {},
): Content {
  const { counterexample, hints = [], unknown, warnings } = result;
  const tried = result.outputs.filter(({ steps }) => steps.length > 0);
  const designs = drawings && new Designs(id, drawings, hints);
  const where = (location: Partial<Location>): Content => {
    const href = designs?.href(location);
    return href === undefined ? plainPlace(location) : html`<a href="${href}">${plainPlace(location)}</a>`;
  };
  return [
    counterexample &&
      html`<div class="pair">${counterexampleSection(result, counterexample)}${diagnosticSection('Hint', hints, where)}</div>`,
    waveform && waveformSection(waveform),
    unknown && unknownSection(unknown),
    tried.length > 0 && waterfallSection(tried),
    designs?.dataFlow(counterexample !== undefined),
    outputs.some(({ forms }) => forms.some(({ polynomial }) => polynomial)) && polynomials(outputs, where),
    designs?.source(),
    diagnosticSection('Warnings', warnings, where),
  ];
}

function plainPlace({ file, line }: Partial<Location>): Content {
  return html`<code>${place({ file, line })}</code>`;
}

export function diagnosticSection(title: string, diagnostics: readonly Diagnostic[], where = plainPlace): Content {
  const items = diagnostics.slice(0, MOST_ROWS).map((diagnostic) => {
    const { file, line, message, sourceLine } = diagnostic;
    return html`<p>${file !== undefined && [where(diagnostic), html`<br>`]}${message}</p>
      ${sourceLine !== undefined && html`<pre><span class="line"><i>${line}</i>${sourceLine.slice(0, LONGEST_LINE)}</span></pre>`}`;
  });
  return items.length > 0 && html`<section><h2>${title}</h2>${items}</section>`;
}

export function unknownSection({ message, remaining, suggestions }: Unknown): Markup {
  const list = (title: string, items: string[]): Markup =>
    html`<div><h3>${title}</h3><ul>${items.slice(0, MOST_ROWS).map((item) => html`<li>${item}</li>`)}</ul></div>`;
  return html`<section><h2>No answer yet</h2><p>${message}</p>
    <div class="pair">${list('Left to prove', remaining)}${list('What to try', suggestions)}</div></section>`;
}

function counterexampleSection(result: Comparison, counterexample: Counterexample): Markup {
  const { inputs, state = {}, trace, difference, notes = [] } = counterexample;
  const row = (kind: string, { name, hex, decimal }: ShownValue, digits: Content = hex): Markup =>
    html`<tr><td class="faint tight">${kind}</td><th class="mono">${name}</th>
      <td class="mono number">${digits}</td><td class="mono number">${decimal}</td></tr>`;
  const remark = (text: string): Markup => html`<tr><td></td><td class="faint" colspan="3">${text}</td></tr>`;
  const rows = (kind: string, values: ShownValue[]): Content => {
    const shown = values.length > MOST_ROWS ? values.filter(({ decimal }) => decimal !== '0') : values;
    const rest = shown.length > MOST_ROWS ? 'and more; --json lists them all' : 'all others are 0';
    return [
      shown.slice(0, MOST_ROWS).map((value, i) => row(i === 0 ? kind : '', value)),
      values.length > MOST_ROWS && remark(rest),
    ];
  };
  const compared = showDifferences(result, counterexample)
    .slice(0, MOST_OUTPUTS)
    .map(({ spec, impl, marks, bits }) => {
      const marked = ({ hex }: ShownValue): Content =>
        [...hex].map((digit, i) => (marks[i] ? html`<mark>${digit}</mark>` : digit));
      return [row('spec', spec, marked(spec)), row('impl', impl, marked(impl)), remark(`they differ in ${bits}`)];
    });
  const run = counterexample.events && cycleTable(result, counterexample);
  const given = (trace ?? [inputs]).map((values) => showValues(values, result.ports?.inputs));
  return html`<section><h2>Counterexample</h2><div class="canvas"><table>
    ${rows('start', showValues(state))}
    ${run ? rows('always', run.steady) : given.map((values, cycle) => rows(trace ? `cycle ${cycle}` : 'input', values))}
    ${compared}</table></div>
    ${run && runTable(run.rows)}
    ${difference !== undefined && html`<div class="formula">${raised(difference)}</div>`}
    ${notes.map((note) => html`<p class="faint">${note}</p>`)}</section>`;
}

function runTable([names, ...rows]: readonly string[][]): Markup {
  const body = rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  return html`<div class="canvas"><table class="mono run"><thead><tr>${names.map((name) => html`<th>${name}</th>`)}</tr></thead>${body}</table></div>`;
}
