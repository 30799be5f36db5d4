// One HTML file with no script and no outside resource.
import type { CheckResult, ProveResult, Verdict } from '../../base/result/check.js';
import type { Artifacts } from '../../base/result/explanation.js';
import type { ClaimResult } from '../../base/result/identity.js';
import type { ProjectResult } from '../../base/result/run.js';
import { MARK } from '../generated-file.js';
import { headline } from '../headline.js';
import { describeWitness } from '../proof.js';
import { termsOf, warningLine } from '../terms.js';
import { duration, plural } from '../text.js';
import { comparisonSections, diagnosticSection, unknownSection } from './comparison.js';
import { raised } from './designs.js';
import { html, type Content, type Markup } from './markup.js';
import { STYLE } from './style.js';

export interface Entry {
  name: string;
  result: CheckResult | ProveResult;
  artifacts?: Artifacts;
  cached?: boolean;
}

/** In the order in which a project's page lists them. */
const BADGES: Record<Verdict, string> = {
  different: '✗ Different',
  error: '! Error',
  unknown: '? Unknown',
  equivalent: '✓ Equivalent',
};
const VERDICTS = Object.keys(BADGES) as Verdict[];
const MOST_CLAIMS = 200;
/** Only so many checks of a project are drawn, which keeps its page small. */
const MOST_DRAWN = 20;

export function checkPage(entry: Entry): string {
  const { name, result } = entry;
  return page(`${BADGES[result.verdict]}: ${name}`, [
    banner(result.verdict, BADGES[result.verdict], [summary(result), ...shownTerms(result)], name, result.seconds),
    sections('check', entry),
  ]);
}

export function projectPage(
  name: string,
  entries: readonly Entry[],
  { seconds, warnings }: Pick<ProjectResult, 'seconds' | 'warnings'>,
): string {
  const groups = VERDICTS.map((verdict) => entries.filter(({ result }) => result.verdict === verdict)).filter(
    (group) => group.length > 0,
  );
  const ordered = groups.flat();
  const verdict = ordered[0]?.result.verdict ?? 'equivalent';
  const failed = entries.filter(({ result }) => result.verdict !== 'equivalent').length;
  const all = plural(entries.length, 'check');
  const title = failed === 0 ? `✓ ${all} proved` : `${BADGES[verdict][0]} ${failed} of ${all} not proved`;
  const counts = groups.map((group) => `${group.length} ${group[0].result.verdict}`).join(', ');
  const head = html`<thead><tr><th>Verdict</th><th>Check</th><th>Result</th><th>Decided by</th><th class="number">Time</th></tr></thead>`;
  return page(`${title}: ${name}`, [
    banner(verdict, title, [counts, ...warnings.map(warningLine)], name, seconds),
    html`<section><h2>Checks</h2><div class="canvas"><table>${head}${ordered.map(overviewRow)}</table></div></section>`,
    ordered.map(details),
  ]);
}

function overviewRow({ name, result, cached }: Entry, index: number): Markup {
  return html`<tr><td class="tight">${badge(result.verdict)}</td><th><a href="#check${index}">${name}</a></th>
    <td>${summary(result)}${paragraphs(shownTerms(result))}</td><td class="faint">${methodsOf(result)}</td>
    <td class="number tight">${cached ? 'cached' : duration(result.seconds)}</td></tr>`;
}

function details(entry: Entry, index: number): Markup {
  const { name, result } = entry;
  const id = `check${index}`;
  const shown = index < MOST_DRAWN ? entry : { ...entry, artifacts: undefined };
  return html`<details class="entry" ${result.verdict !== 'equivalent' && 'open'}>
    <summary>${badge(result.verdict)} ${name}</summary>
    <div id="${id}">${sections(id, shown)}</div></details>`;
}

function paragraphs(sentences: readonly string[]): Content {
  return sentences.map((sentence) => html`<p>${sentence}</p>`);
}

function page(title: string, body: Content): string {
  return html`<!doctype html>
    <!-- ${MARK} -->
    <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}</title>${STYLE}</head>
    <body>${body}<footer>Made by polyeq, a formal equivalence checker for arithmetic hardware.</footer></body></html>
  `.markup;
}

function banner(
  verdict: Verdict,
  title: string,
  sentences: readonly string[],
  subject: string,
  seconds: number,
): Markup {
  return html`<header class="${verdict}"><div><h1>${title}</h1>${paragraphs(sentences)}<p class="faint mono">${subject}</p></div>
    <span class="faint">${duration(seconds)}</span></header>`;
}

function badge(verdict: Verdict): Markup {
  return html`<span class="badge ${verdict}">${BADGES[verdict]}</span>`;
}

function summary(result: Entry['result']): string {
  if (result.verdict === 'error') return result.error.message;
  if (!('claims' in result)) return headline(result);
  return `${result.claims.filter(({ verdict }) => verdict === 'equivalent').length} of ${plural(result.claims.length, 'claim')} proved`;
}

/** Those of a pass stand beside its verdict, where no click is needed to see them. */
function shownTerms(result: Entry['result']): string[] {
  return result.verdict === 'equivalent' ? termsOf(result) : [];
}

function methodsOf(result: Entry['result']): string {
  if (result.verdict === 'error') return '';
  const parts = 'claims' in result ? result.claims : result.outputs;
  return [
    ...new Set(parts.flatMap(({ verdict, method }) => (verdict === result.verdict && method ? [method] : []))),
  ].join(', ');
}

function sections(id: string, { result, artifacts }: Entry): Content {
  if (result.verdict === 'error') return diagnosticSection('Error', [result.error]);
  if (!('claims' in result)) return comparisonSections(id, result, artifacts);
  return [claimSection(result.claims), result.unknown && unknownSection(result.unknown)];
}

function claimSection(claims: readonly ClaimResult[]): Markup {
  const shown =
    claims.length > MOST_CLAIMS
      ? claims.filter(({ verdict }) => verdict !== 'equivalent').slice(0, MOST_CLAIMS)
      : claims;
  const rows = shown.map(
    ({ claim, verdict, counterexample, reason, line }) => html`<tr>
    <td class="tight">${badge(verdict)}</td><td class="faint tight">line ${line}</td>
    <td class="mono">${raised(claim)}</td><td>${counterexample ? describeWitness(counterexample) : reason}</td></tr>`,
  );
  return html`<section><h2>Claims</h2><table>${rows}</table></section>`;
}
