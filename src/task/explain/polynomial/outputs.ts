import type { Budget } from '../../../base/budget.js';
import type { OutputExplanation } from '../../../base/result/explanation.js';
import type { Side } from '../../../base/result/spec-impl.js';
import type { Miter } from '../../../claim/miter/miter.js';
import { cone } from '../../../graph/cone.js';
import { Op } from '../../../graph/operator.js';
import { SourceMap } from '../source-map.js';
import { describeLabels } from './labels.js';
import type { OutputFunctions } from './output-functions.js';
import { polynomialOverSignals, polynomialText } from './polynomial-text.js';

/** Past this a design is a netlist, whose inputs are all single bits. */
const MOST_LABELLED = 20_000;
/** Past either of these, the design's own signals explain it better. */
const LONGEST_TEXT = 140;
const MOST_DEFINITIONS = 1;
const WIRING = [Op.Const, Op.Input, Op.Slice, Op.Concat, Op.Repeat];

/** The polynomials and the labels of each subject, for as many as the budget allows. */
export function explainOutputs(
  miter: Miter,
  { functions, signedInputs }: OutputFunctions,
  budget: Budget,
): OutputExplanation[] {
  const { graph } = miter;
  const assumed = miter.assumed();
  const sourceMaps: Partial<Record<Side, SourceMap>> = {};
  const sourcesOf = (side: Side): SourceMap => (sourceMaps[side] ??= new SourceMap(miter.designs[side]));
  const explained: OutputExplanation[] = [];
  for (const subject of functions) {
    if (budget.secondsLeft === 0) break;
    const forms = subject.forms.map(({ side, value, signals }) => {
      const operators = cone(graph, [value]).filter((node) => !WIRING.includes(graph.op(node))).length;
      const expanded = polynomialText(graph, [value], signedInputs, budget.share(1 / 2));
      const isReadable =
        expanded !== undefined &&
        expanded.definitions.length <= MOST_DEFINITIONS &&
        expanded.text.length <= LONGEST_TEXT;
      if (isReadable || signals.length > 1 || operators > MOST_LABELLED)
        return { side, operators, polynomial: expanded };
      return {
        side,
        operators,
        polynomial: polynomialOverSignals(sourcesOf(side), signals[0].value, budget.share(1 / 2)) ?? expanded,
      };
    });
    const labels = forms.every(({ operators }) => operators <= MOST_LABELLED)
      ? describeLabels(graph, subject, assumed, sourcesOf)
      : undefined;
    explained.push({ name: subject.name, width: graph.width(subject.forms[0].value), forms, labels });
  }
  return explained;
}
