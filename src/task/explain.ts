import { InputError, usageError } from '../base/diagnostic.js';
import type { FileSystem } from '../base/files/file-system.js';
import type { Comparison } from '../base/result/check.js';
import type { Explanation } from '../base/result/explanation.js';
import { SIDES, type Side, type Sides } from '../base/result/spec-impl.js';
import type { Design } from '../graph/design.js';
import { isAiger } from '../read/formats.js';
import { compare } from './check.js';
import type { TaskContext, Untimed } from './context.js';
import { outputFunctionsOf } from './explain/polynomial/output-functions.js';
import { explainOutputs } from './explain/polynomial/outputs.js';
import { writeModule } from './explain/verilog/module.js';
import { stepModules } from './explain/verilog/steps.js';
import { readDesign, requireParameters } from './input/read-design.js';
import { readPair } from './input/read-pair.js';
import { miterOf, prepareMiter } from './miter.js';
import { CLAIM_OPTIONS } from './options/claim.js';
import { checkRequest, type CheckOptions, type CheckRequest } from './options/commands.js';
import { resolveOptions } from './options/option.js';
import { designRequest } from './options/sources.js';

export interface ExplainOptions extends CheckOptions {
  /** Also make the modules A′, B′, A″ and B″. */
  steps?: boolean;
}

export interface Explained extends Omit<Untimed<Explanation>, 'comparison'> {
  comparison?: Untimed<Comparison>;
  modules: { name: string; text: string }[];
  /** The files that were read. */
  sources: string[];
}

interface Read {
  designs: Sides<Design>;
  request?: CheckRequest;
}

const POLYNOMIAL_SHARE = 0.3;

export async function explainTask(
  { top, steps, ...options }: ExplainOptions,
  context: TaskContext<Explained>,
): Promise<Explained> {
  const claim = resolveOptions(CLAIM_OPTIONS, options);
  const { designs, request } = await readOneOrTwo(options, top, context.fileSystem);
  const miter =
    request === undefined
      ? miterOf(designs, { ...claim, map: new Map(), byPosition: false })
      : await prepareMiter(designs, claim, context.budget);
  const { graph } = miter;
  const sides: readonly Side[] = designs.spec === designs.impl ? ['spec'] : SIDES;
  const register = sides.flatMap((side) => designs[side].registers).at(0);
  if (steps && register !== undefined) {
    throw new InputError({
      code: 'clocked-design',
      message: `--emit writes combinational designs only, and '${register.name}' is a register`,
      ...register.location,
    });
  }
  const functions = outputFunctionsOf(miter, sides);
  const modules = steps ? stepModules(miter, functions.functions, sides, claim.assume) : [];
  const outputs = explainOutputs(miter, functions, context.budget.share(sides.length > 1 ? POLYNOMIAL_SHARE : 1));
  const message = `only ${outputs.length} of ${functions.functions.length} outputs were explained in time; choose with --output, or give a longer --timeout`;
  const explained: Explained = {
    designs: sides.map((side) => ({ side, top: designs[side].top, file: designs[side].location.file })),
    outputs,
    warnings: [
      ...(sides.length > 1 ? [] : designs.spec.warnings),
      ...(outputs.length < functions.functions.length ? [{ code: 'not-all-explained', message }] : []),
    ],
    modules: modules.map((module) => ({ name: module.name, text: writeModule(graph, module) })),
    sources: sides.flatMap((side) => [...designs[side].sources.keys()]),
  };
  if (request === undefined) return explained;
  const { result } = await compare(miter, request, {
    ...context,
    sofar: (comparison) => context.sofar({ ...explained, comparison }),
  });
  return { ...explained, comparison: result };
}

/** One file is a pair if it has the modules spec and impl. One design stands on both sides, and has no request. */
async function readOneOrTwo(options: CheckOptions, top: string | undefined, fileSystem: FileSystem): Promise<Read> {
  const { spec, impl, against, specTop, implTop } = options;
  const readTwo = async (tops: CheckOptions = {}): Promise<Read> => {
    const request = checkRequest({ ...options, ...tops });
    return { designs: await readPair(request.sources, fileSystem), request };
  };
  const namesTops = specTop !== undefined || implTop !== undefined;
  if (namesTops && top !== undefined) throw usageError('give either --top, or --spec-top and --impl-top');
  if (namesTops) return readTwo();
  if ((spec !== undefined && impl !== undefined) || against !== undefined)
    return readTwo({ specTop: top, implTop: top });
  if (top === undefined && !(typeof spec === 'string' && isAiger(spec))) {
    try {
      return await readTwo();
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostic.code !== 'unknown-top') throw error;
    }
  }
  const request = designRequest(spec ?? impl!, 'design.sv', top, options);
  const design = await readDesign(request, fileSystem);
  requireParameters(request.params.keys(), [design]);
  return { designs: { spec: design, impl: design } };
}
