// A check that also makes what `--testbench` and `--report` need.
import { drawDesign } from './explain/drawing/drawing.js';
import { explainOutputs } from './explain/polynomial/outputs.js';
import type { Exhibits } from '../base/result/explanation.js';
import { subjectsOf } from './explain/polynomial/output-functions.js';
import { bothSides, SIDES, type Side } from '../base/spec-impl.js';
import { simulate } from '../claim/miter/witness.js';
import { writeTestbench } from './explain/verilog/testbench.js';
import { compare, readMiter } from './check.js';
import type { CheckOptions } from './options/options.js';
import { sideRequest } from './input/read-pair.js';
import type { Comparison } from '../base/result/check.js';
import type { TaskContext, Untimed } from './context.js';

export interface Wanted {
  /** The path that the testbench will have. */
  testbench?: string;
  page?: boolean;
}

export type Exhibited = Untimed<Comparison> & { exhibits: Exhibits; sources: string[] };

const POLYNOMIAL_SHARE = 0.1;
const POLYNOMIAL_SECONDS = 2;
const MOST_POLYNOMIALS = 6;
/** A netlist has no polynomial to show, and a second copy of it costs time. */
const MOST_NODES = 100_000;

export async function exhibitTask({ wanted, ...options }: CheckOptions & { wanted: Wanted }, context: TaskContext<Exhibited>): Promise<Exhibited> {
  const miter = await readMiter(options, context.fileSystem);
  const { designs } = miter;
  const sources = SIDES.flatMap((side) => [...designs[side].sources.keys()]);
  // The designs are drawn first, so that the page has them even if the time runs out.
  const exhibits: Exhibits = wanted.page ? { drawings: bothSides((side) => drawDesign(designs[side])) } : {};
  const { result, witness } = await compare(miter, options, { ...context, sofar: (partial) => context.sofar({ ...partial, exhibits, sources }) });
  const publish = (): Exhibited => {
    context.sofar({ ...result, exhibits, sources });
    return { ...result, exhibits, sources };
  };
  if (wanted.testbench !== undefined && witness !== undefined) {
    const readings = bothSides((side) => sideRequest(options, side));
    exhibits.testbench = writeTestbench(miter, witness, readings, wanted.testbench);
  }
  if (!wanted.page) return publish();
  publish();
  if (witness !== undefined) {
    const hintsOf = (side: Side) => result.hints?.filter((hint) => hint.side === side);
    exhibits.drawings = bothSides((side) => drawDesign(designs[side], hintsOf(side), (roots) => simulate(miter, side, witness, roots)));
  }
  if (SIDES.every((side) => designs[side].graph.size <= MOST_NODES)) {
    const { subjects, signedInputs } = subjectsOf(miter, SIDES);
    exhibits.outputs = explainOutputs(miter, { subjects: subjects.slice(0, MOST_POLYNOMIALS), signedInputs }, context.budget.share(POLYNOMIAL_SHARE, POLYNOMIAL_SECONDS));
  }
  return publish();
}
