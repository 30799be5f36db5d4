// A check that also makes what `--testbench`, `--vcd` and `--report` need.
import type { Comparison } from '../base/result/check.js';
import type { Artifacts } from '../base/result/explanation.js';
import { bothSides, SIDES, type Side } from '../base/result/spec-impl.js';
import { simulate } from '../claim/miter/witness.js';
import { compare } from './check.js';
import type { TaskContext, Untimed } from './context.js';
import { drawDesign } from './explain/drawing/drawing.js';
import { outputFunctionsOf } from './explain/polynomial/output-functions.js';
import { explainOutputs } from './explain/polynomial/outputs.js';
import { writeTestbench } from './explain/verilog/testbench.js';
import { waveformOf } from './explain/waveform.js';
import { readPair } from './input/read-pair.js';
import { prepareMiter } from './miter.js';
import { checkRequest, type CheckOptions } from './options/commands.js';

export interface Wanted {
  /** The path that the testbench will have. */
  testbench?: string;
  waveform?: boolean;
  page?: boolean;
}

export type ResultWithArtifacts = Untimed<Comparison> & { artifacts: Artifacts; sources: string[] };

const POLYNOMIAL_SHARE = 0.1;
const POLYNOMIAL_SECONDS = 2;
const MOST_POLYNOMIALS = 6;
/** A netlist has no polynomial to show, and a second copy of it costs time. */
const MOST_NODES = 100_000;

export async function checkWithArtifactsTask(
  { wanted, ...options }: CheckOptions & { wanted: Wanted },
  context: TaskContext<ResultWithArtifacts>,
): Promise<ResultWithArtifacts> {
  const request = checkRequest(options);
  const miter = await prepareMiter(await readPair(request.sources, context.fileSystem), request.claim, context.budget);
  const { designs } = miter;
  const sources = SIDES.flatMap((side) => [...designs[side].sources.keys()]);
  // The designs are drawn first, so that the page has them even if the time runs out.
  const artifacts: Artifacts = wanted.page ? { drawings: bothSides((side) => drawDesign(designs[side])) } : {};
  const { result, witness } = await compare(miter, request, {
    ...context,
    sofar: (partial) => context.sofar({ ...partial, artifacts, sources }),
  });
  const publish = (): ResultWithArtifacts => {
    context.sofar({ ...result, artifacts, sources });
    return { ...result, artifacts, sources };
  };
  if (wanted.testbench !== undefined && witness !== undefined) {
    artifacts.testbench = writeTestbench(miter, witness, request.sources.designs, wanted.testbench);
  }
  if ((wanted.waveform || wanted.page) && witness !== undefined) artifacts.waveform = waveformOf(miter, witness);
  if (!wanted.page) return publish();
  publish();
  if (witness !== undefined) {
    const hintsOf = (side: Side) => result.hints?.filter((hint) => hint.side === side);
    artifacts.drawings = bothSides((side) =>
      drawDesign(designs[side], hintsOf(side), (roots) => simulate(miter, side, witness, roots)),
    );
  }
  if (SIDES.every((side) => designs[side].graph.size <= MOST_NODES)) {
    const { functions, signedInputs } = outputFunctionsOf(miter, SIDES);
    const shown = { functions: functions.slice(0, MOST_POLYNOMIALS), signedInputs };
    artifacts.outputs = explainOutputs(miter, shown, context.budget.share(POLYNOMIAL_SHARE, POLYNOMIAL_SECONDS));
  }
  return publish();
}
