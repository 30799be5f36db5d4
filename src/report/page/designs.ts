// The sections of the page that show the designs themselves: polynomials, data flow and source.
import { isSameLine, type Location } from '../../base/diagnostic.js';
import type { Hint } from '../../base/result/check.js';
import type { Box, Drawing, Labels, OutputExplanation } from '../../base/result/explanation.js';
import { SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import { describeCut, describeForm, describeWidth } from '../explanation.js';
import { diagram, LEGEND } from './diagram.js';
import { html, type Content, type Markup } from './markup.js';

const MOST_OUTPUTS = 6;
const MOST_INPUTS = 16;

/** The drawings of one check. `id` keeps its anchors apart from those of other checks in the page. */
export class Designs {
  constructor(
    private readonly id: string,
    private readonly drawings: Sides<Drawing>,
    private readonly hints: readonly Hint[],
  ) {}

  /** The address of a line in the listings, if it is there. */
  href(location: Partial<Location> & { side?: Side }): string | undefined {
    for (const side of location.side ? [location.side] : SIDES.toReversed()) {
      const index = this.drawings[side].listings.findIndex(
        ({ file, lines }) => file === location.file && lines.some(({ number }) => number === location.line),
      );
      if (index >= 0) return `#${this.anchor(side, index, location.line!)}`;
    }
    return undefined;
  }

  dataFlow(hasValues: boolean): Markup {
    const figures = SIDES.map(
      (side) =>
        html`<div>${this.heading(side)}${diagram(this.drawings[side], {
          href: ({ location }) => location && this.href({ ...location, side }),
          isHinted: ({ kind, location }: Box) =>
            kind !== 'input' && location !== undefined && this.isHinted(side, location),
        })}</div>`,
    );
    const title = hasValues ? 'Data flow, with the values of the counterexample' : 'Data flow';
    return html`<section><h2>${title}</h2><div class="pair">${figures}</div>${LEGEND}</section>`;
  }

  source(): Markup {
    const columns = SIDES.map(
      (side) =>
        html`<div>${this.drawings[side].listings.map(({ file, lines }, index) => {
          const shown = lines.map(({ number, text }, i) => [
            i > 0 && number > lines[i - 1].number + 1 && html`<span class="line"><i>⋮</i></span>`,
            html`<span class="line${this.isHinted(side, { file, line: number }) && ' hinted'}"
          id="${this.anchor(side, index, number)}"><i>${number}</i>${text}</span>`,
          ]);
          return html`<h3>${side} <span class="faint mono">${file}</span></h3><pre>${shown}</pre>`;
        })}</div>`,
    );
    return html`<section><h2>Source</h2><div class="pair">${columns}</div></section>`;
  }

  private isHinted(side: Side, location: Partial<Location>): boolean {
    return this.hints.some((hint) => hint.side === side && isSameLine(hint, location));
  }

  private heading(side: Side): Markup {
    const { top } = this.drawings[side];
    return html`<h3>${side}${top !== side && html` <span class="faint mono">${top}</span>`}</h3>`;
  }

  private anchor(side: Side, listing: number, line: number): string {
    return `${this.id}-${side}${listing}-L${line}`;
  }
}

export function polynomials(
  outputs: readonly OutputExplanation[],
  where: (location: Partial<Location>) => Content,
): Markup {
  const formula = (name: string, form: OutputExplanation['forms'][number]): Markup => {
    const lines = describeForm(name, form).map((line, i) => [i > 0 && html`<br>`, raised(line)]);
    return html`<div class="formula"><span class="faint">${form.side}</span> ${lines}</div>`;
  };
  const parts = outputs.slice(0, MOST_OUTPUTS).map(
    ({ name, width, forms, labels }) => html`
    <h3>${name} <span class="faint">mod 2<sup>${width}</sup></span></h3>
    <div class="pair">${forms.map((form) => formula(name, form))}</div>
    ${labels && labelTable(labels, where)}`,
  );
  return html`<section><h2>Polynomials</h2>${parts}</section>`;
}

/** Exponents that are one number or one name become superscripts. */
export function raised(formula: string): Content {
  return formula.split(/\^(\w+)(?![\w[(])/).map((piece, i) => (i % 2 === 1 ? html`<sup>${piece}</sup>` : piece));
}

function labelTable(labels: Labels, where: (location: Partial<Location>) => Content): Markup {
  const rows = labels.inputs.slice(0, MOST_INPUTS).map(
    (input) => html`<tr>
    <th class="mono tight">${input.name}</th><td class="tight">${input.label}</td><td class="tight">${describeWidth(input)}</td>
    <td>${input.reason && [input.reason.message, ' ', where(input.reason)]}</td></tr>`,
  );
  return html`<p>${describeCut(labels)}</p>${labels.inputs.length <= MOST_INPUTS && html`<table>${rows}</table>`}`;
}
