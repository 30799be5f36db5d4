import type { FileSystem } from '../../base/files/file-system.js';
import { SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { Design } from '../../graph/design.js';
import { readDesign, requireBlackBoxes, requireParameters, type DesignRequest } from './read-design.js';

export interface PairRequest {
  designs: Sides<DesignRequest>;
  /** The git revision at which spec is read. */
  against?: string;
  /** The parameters that were set, by the top that must have them. */
  parametersOf: Record<Side | 'either', string[]>;
}

/** Reads the two sides of a check, each in a namespace of its own. */
export async function readPair(request: PairRequest, fileSystem: FileSystem): Promise<Sides<Design>> {
  const designs = await readDesigns(request, fileSystem);
  requireParameters(request.parametersOf.either, [designs.spec, designs.impl]);
  for (const side of SIDES) requireParameters(request.parametersOf[side], [designs[side]]);
  requireBlackBoxes(request.designs.impl.blackBoxes ?? [], [designs.spec, designs.impl]);
  return designs;
}

async function readDesigns({ designs, against }: PairRequest, fileSystem: FileSystem): Promise<Sides<Design>> {
  if (against === undefined) {
    return { spec: await readDesign(designs.spec, fileSystem), impl: await readDesign(designs.impl, fileSystem) };
  }
  const { readAtRevision } = await import('./against.js');
  const impl = await readDesign(designs.impl, fileSystem);
  return { spec: await readAtRevision(against, designs.spec, fileSystem), impl };
}
