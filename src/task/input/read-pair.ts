import { isAiger } from '../../read/aiger/file-name.js';
import type { FileSystem } from '../../base/files/file-system.js';
import type { Design } from '../../graph/design.js';
import { bothSides, SIDES, type Side, type Sides } from '../../base/spec-impl.js';
import { readBindings, usageError } from '../options/bindings.js';
import { listOf, type CheckOptions } from '../options/options.js';
import { readDesign, requestOf, requireParameters, type DesignRequest } from './read-design.js';

/** Reads the two sides of a check, each in a namespace of its own. */
export async function readSides(options: CheckOptions, fileSystem: FileSystem): Promise<Sides<Design>> {
  const requests = bothSides((side) => sideRequest(options, side));
  const designs = options.against === undefined
    ? { spec: await readDesign(requests.spec, fileSystem), impl: await readDesign(requests.impl, fileSystem) }
    : { impl: await readDesign(requests.impl, fileSystem), spec: await readOld(options.against, requests.spec, fileSystem) };
  requireParameters(readBindings('-P', options.params).keys(), [designs.spec, designs.impl]);
  for (const side of SIDES) requireParameters(readBindings(`--${side}-param`, options[`${side}Param`]).keys(), [designs[side]]);
  return designs;
}

export function sideRequest(options: CheckOptions, side: Side): DesignRequest {
  const source = options[side] ?? options.spec ?? options.impl;
  if (source === undefined) throw usageError('a check needs a design: give spec, impl or both');
  const oneFile = options.spec === undefined || options.impl === undefined;
  if (options.against !== undefined && !oneFile) throw usageError('--against takes one file: spec is that file at the revision');
  if (oneFile && options.against === undefined && isAiger(typeof source === 'string' ? source : (source.name ?? ''))) {
    throw usageError('an AIGER file holds one design; name a second file, or a revision with --against');
  }
  const top = options[`${side}Top`] ?? (oneFile && options.against === undefined ? side : undefined);
  const shared = requestOf(source, oneFile ? 'design.sv' : `${side}.sv`, top, options);
  return {
    ...shared,
    libs: [...listOf(options[`${side}Lib`]), ...shared.libs],
    params: readBindings(`--${side}-param`, options[`${side}Param`], undefined, shared.params),
    defines: readBindings(`--${side}-define`, options[`${side}Define`], '1', shared.defines),
  };
}

async function readOld(revision: string, request: DesignRequest, workingCopy: FileSystem): Promise<Design> {
  const { readAtRevision } = await import('./against.js');
  return readAtRevision(revision, request, workingCopy);
}
