// The result of `explain` as text.
import type { Comparison } from '../base/result/check.js';
import type { Explanation, LabelledInput, Labels, OutputExplanation } from '../base/result/explanation.js';
import { caseRows, caseTree } from './cases.js';
import { formatComparison } from './terminal.js';
import { columns, duration, joinParagraphs, place, plural, printable, someOf } from './text.js';

const MOST_OUTPUTS = 16;
const MOST_INPUTS = 24;

export function formatExplanation({ designs, outputs, comparison, files = [] }: Explanation, color = false): string {
  const isPair = designs.length > 1;
  const hidden = outputs.slice(MOST_OUTPUTS).map(({ name }) => name);
  const paragraphs = [
    columns(
      designs.map(({ side, top, file }) =>
        [...(isPair ? [side] : []), top === side && isPair ? file : `${top} in ${file}`].map(printable),
      ),
      '',
    ),
    ...outputs.slice(0, MOST_OUTPUTS).flatMap((output) => outputParagraphs(output, isPair, comparison)),
    hidden.length > 0 ? [printable(`Not shown: ${someOf(hidden, 4)}. Choose with --output.`)] : [],
    comparison ? [formatComparison(comparison, color)] : [],
    files.map((file) => printable(`wrote ${file}`)),
  ];
  return joinParagraphs(paragraphs);
}

function outputParagraphs(
  { name, width, forms, labels }: OutputExplanation,
  isPair: boolean,
  comparison?: Comparison,
): string[][] {
  const formRows = forms.flatMap((form) =>
    describeForm(name, form).map((line, i) => [...(isPair ? [i === 0 ? form.side : ''] : []), line]),
  );
  const steps = comparison?.outputs.find((output) => output.name === name)?.steps ?? [];
  const stepRows = steps.map(({ stage, outcome, seconds, detail }) => [stage, outcome, duration(seconds), detail]);
  const cases = steps.findLast((step) => step.cases !== undefined)?.cases;
  const table = (rows: string[][], indent?: string): string[] =>
    columns(
      rows.map((row) => row.map(printable)),
      indent,
    );
  return [
    [printable(`${name}: ${plural(width, 'bit')}, so all is mod 2^${width}`), ...table(formRows)],
    labels ? [`  ${describeCut(labels)}`, ...table(labelRows(labels.inputs), '    ')] : [],
    steps.length > 0 ? ['  The waterfall', ...table(stepRows, '    ')] : [],
    cases ? ['  The cases', ...table(caseRows(caseTree(cases)), '    ')] : [],
  ];
}

/** A polynomial, and then its abbreviations. */
export function describeForm(name: string, { polynomial, operators }: OutputExplanation['forms'][number]): string[] {
  if (polynomial === undefined) return [`${plural(operators, 'operator')}: too many to write as a polynomial`];
  return [`${name} = ${polynomial.text}`, ...polynomial.definitions.map((definition) => `  ${definition}`)];
}

export function describeCut({ sf, lambda, inputs }: Labels): string {
  const total = (field: 'width' | 'kept'): number => inputs.reduce((sum, input) => sum + input[field], 0);
  return `SF = ${sf}, λ = ${lambda}: ${plural(total('width'), 'input bit')} before the cut, ${total('kept')} after`;
}

export function describeWidth({ width, kept }: LabelledInput): string {
  return kept < width ? `${width} → ${kept} bits` : plural(width, 'bit');
}

function describeReason({ reason }: LabelledInput): string {
  return reason?.file === undefined ? (reason?.message ?? '') : `${reason.message}, at ${place(reason)}`;
}

/** Of many, the wide ones say most. */
function labelRows(inputs: readonly LabelledInput[]): string[][] {
  const shown =
    inputs.length > MOST_INPUTS ? inputs.toSorted((a, b) => b.width - a.width).slice(0, MOST_INPUTS / 3) : inputs;
  const rows = shown.flatMap((input, i) => {
    const { name, label, reason } = input;
    const isRepeated = reason !== undefined && i > 0 && describeReason(input) === describeReason(shown[i - 1]);
    const row = [name, label, describeWidth(input), isRepeated ? 'likewise' : describeReason(input)];
    return isRepeated || reason?.sourceLine === undefined
      ? [row]
      : [row, ['', '', '', `  ${reason.sourceLine.trim().slice(0, 120)}`]];
  });
  const polynomial = inputs.filter(({ label }) => label === 'P').length;
  return shown.length < inputs.length
    ? [...rows, [`… in all ${polynomial} P and ${inputs.length - polynomial} N; --json lists them`]]
    : rows;
}
