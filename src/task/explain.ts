import { isAiger } from '../read/aiger/file-name.js';
import { explainOutputs } from './explain/polynomial/outputs.js';
import type { Explanation } from '../base/result/explanation.js';
import { stepModules } from './explain/verilog/steps.js';
import { subjectsOf } from './explain/polynomial/output-functions.js';
import { InputError } from '../base/diagnostic.js';
import type { FileSystem } from '../base/files/file-system.js';
import { compileAssumption } from '../claim/ports/assumptions.js';
import { Miter } from '../claim/miter/miter.js';
import { pairPorts } from '../claim/ports/ports.js';
import { SIDES, type Side } from '../base/spec-impl.js';
import { writeModule } from './explain/verilog/module.js';
import { usageError } from './options/bindings.js';
import { compare, readMiter } from './check.js';
import { listOf, type CheckOptions } from './options/options.js';
import { readDesign, requestOf, requireParameters } from './input/read-design.js';
import type { Comparison } from '../base/result/check.js';
import type { TaskContext, Untimed } from './context.js';

export interface ExplainOptions extends CheckOptions {
  /** Explain this one module. */
  top?: string;
  /** Also make the modules A′, B′, A″ and B″. */
  steps?: boolean;
}

export interface Explained extends Omit<Untimed<Explanation>, 'comparison'> {
  comparison?: Untimed<Comparison>;
  modules: { name: string; text: string }[];
  /** The files that were read. */
  sources: string[];
}

const POLYNOMIAL_SHARE = 0.3;

export async function explainTask({ top, steps, ...options }: ExplainOptions, context: TaskContext<Explained>): Promise<Explained> {
  const miter = await readOneOrTwo(options, top, context.fileSystem);
  const { designs, graph } = miter;
  const sides: readonly Side[] = designs.spec === designs.impl ? ['spec'] : SIDES;
  const register = sides.flatMap((side) => designs[side].registers).at(0);
  if (steps && register !== undefined) {
    throw new InputError({ code: 'clocked-design', message: `--emit writes combinational designs only, and '${register.name}' is a register`, ...register.location });
  }
  const subjects = subjectsOf(miter, sides);
  const modules = steps ? stepModules(miter, subjects.subjects, sides, listOf(options.assume)) : [];
  const outputs = explainOutputs(miter, subjects, context.budget.share(sides.length > 1 ? POLYNOMIAL_SHARE : 1));
  const message = `only ${outputs.length} of ${subjects.subjects.length} outputs were explained in time; choose with --output, or give a longer --timeout`;
  const explained: Explained = {
    designs: sides.map((side) => ({ side, top: designs[side].top, file: designs[side].location.file })),
    outputs,
    warnings: [...(sides.length > 1 ? [] : designs.spec.warnings), ...(outputs.length < subjects.subjects.length ? [{ code: 'not-all-explained', message }] : [])],
    modules: modules.map((module) => ({ name: module.name, text: writeModule(graph, module) })),
    sources: sides.flatMap((side) => [...designs[side].sources.keys()]),
  };
  if (sides.length === 1) return explained;
  const { result } = await compare(miter, options, { ...context, sofar: (comparison) => context.sofar({ ...explained, comparison }) });
  return { ...explained, comparison: result };
}

/** One file is a pair if it has the modules spec and impl. One design stands on both sides of its miter. */
async function readOneOrTwo(options: CheckOptions, top: string | undefined, fileSystem: FileSystem): Promise<Miter> {
  const { spec, impl, against, specTop, implTop } = options;
  const isPair = [impl, against, specTop, implTop].some((option) => option !== undefined);
  if (isPair && top !== undefined && specTop === undefined && implTop === undefined) return readMiter({ ...options, specTop: top, implTop: top }, fileSystem);
  if (isPair && top !== undefined) throw usageError('give either --top, or --spec-top and --impl-top');
  if (isPair) return readMiter(options, fileSystem);
  if (top === undefined && !(typeof spec === 'string' && isAiger(spec))) {
    try {
      return await readMiter(options, fileSystem);
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostic.code !== 'unknown-top') throw error;
    }
  }
  const request = requestOf(spec!, 'design.sv', top, options);
  const design = await readDesign(request, fileSystem);
  requireParameters(request.params.keys(), [design]);
  const designs = { spec: design, impl: design };
  const miter = new Miter(designs, pairPorts(designs, { map: new Map(), byPosition: false, output: listOf(options.output) }));
  for (const text of listOf(options.assume)) miter.addAssumption(compileAssumption(miter, text));
  return miter;
}
