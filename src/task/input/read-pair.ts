import { resolve } from 'node:path';
import { InputError } from '../../base/diagnostic.js';
import type { FileSystem } from '../../base/files/file-system.js';
import { bothSides, otherSide, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { Design } from '../../graph/design.js';
import { isAscending, type FloatHazard } from '../../graph/port-details.js';
import { isBlif } from '../../read/formats.js';
import { AmbiguousTop } from '../../read/verilog/index.js';
import type { TopPairing } from './choose-top.js';
import { readDesign, requireBlackBoxes, requireParameters, type DesignRequest } from './read-design.js';

export interface PairRequest {
  designs: Sides<DesignRequest>;
  /** The git revision at which spec is read. */
  against?: string;
  /** The parameters that were set, by the top that must have them. */
  parametersOf: Record<Side | 'either', string[]>;
  pairing: TopPairing;
}

/** Reads the two sides of a check, each in a namespace of its own. What is found out about them is written into the request. */
export async function readPair(request: PairRequest, fileSystem: FileSystem): Promise<Sides<Design>> {
  const designs = await readDesigns(request, fileSystem);
  for (const side of SIDES) {
    const ascending = ascendingBuses(designs, side, request.pairing.map);
    if (ascending.length === 0) continue;
    request.designs[side].ascending = ascending;
    designs[side] = { ...(await readSide(request, fileSystem, side)), warnings: designs[side].warnings };
  }
  requireParameters(request.parametersOf.either, [designs.spec, designs.impl]);
  for (const side of SIDES) requireParameters(request.parametersOf[side], [designs[side]]);
  requireBlackBoxes(request.designs.impl.blackBoxes ?? [], [designs.spec, designs.impl]);
  const bothFloat = SIDES.every((side) => designs[side].hazards.some(isFloat));
  return bothFloat ? bothSides((side) => allowingFloats(designs[side])) : designs;
}

async function readSide(request: PairRequest, fileSystem: FileSystem, side: Side, top?: string): Promise<Design> {
  const design = { ...request.designs[side], ...(top !== undefined && { top }) };
  if (side === 'impl' || request.against === undefined) return readDesign(design, fileSystem);
  const { readAtRevision } = await import('./against.js');
  return readAtRevision(request.against, design, fileSystem);
}

async function readDesigns(request: PairRequest, fileSystem: FileSystem): Promise<Sides<Design>> {
  const { designs, against, pairing } = request;
  const read = (side: Side, top?: string): Promise<Design> => readSide(request, fileSystem, side, top);
  // The working copy's own errors come before those of a revision.
  const found: Partial<Sides<Design | AmbiguousTop>> = {};
  for (const side of against === undefined ? SIDES : SIDES.toReversed()) {
    found[side] = await read(side).catch((error: unknown) => {
      if (error instanceof AmbiguousTop) return error;
      throw error;
    });
  }
  const { spec, impl } = found as Sides<Design | AmbiguousTop>;
  if (!(spec instanceof InputError) && !(impl instanceof InputError)) {
    if (designs.spec.source === designs.impl.source) return { spec, impl };
    if (spec.top === impl.top) [spec, impl].forEach(requireOwnModule);
    return { spec, impl: isOneModule(request, spec, impl) ? withSameTopWarning(impl) : impl };
  }
  const { chooseTops } = await import('./choose-top.js');
  const chosen = await chooseTops({ spec, impl }, read, pairing, (a, b) => isOneModule(request, a, b));
  for (const side of SIDES) if (found[side] instanceof AmbiguousTop) designs[side].top = chosen[side].top;
  return chosen;
}

/** Whether the two tops are the same text, as when both sides name its file. */
function isOneModule({ against }: PairRequest, { top, location }: Design, other: Design): boolean {
  return against === undefined && top === other.top && resolve(location.file) === resolve(other.location.file);
}

/** Where one name is the top of both sides, a side that uses none of its own modules is a second copy of the other. */
function requireOwnModule({ top, warnings }: Design): void {
  const unused = warnings.find(({ code }) => code === 'unused-file');
  if (unused === undefined) return;
  const message = `both sides have a module '${top}' as their top, and this side's uses no module of this file`;
  throw new InputError({ ...unused, code: 'same-top', message });
}

function withSameTopWarning(impl: Design): Design {
  const message = `both sides have this one module '${impl.top}' as their top, so only what it uses can differ`;
  return { ...impl, warnings: [{ code: 'same-top', message, ...impl.location }, ...impl.warnings] };
}

/** BLIF names each bit by its index, so a bus runs the way that its partner is declared. */
function ascendingBuses(designs: Sides<Design>, side: Side, map: ReadonlyMap<string, string>): string[] {
  const other = designs[otherSide(side)];
  if (!isBlif(designs[side].location.file)) return [];
  const partners = side === 'impl' ? map : new Map([...map].map(([spec, impl]) => [impl, spec]));
  return [...other.inputs, ...other.outputs].filter(isAscending).map(({ name }) => partners.get(name) ?? name);
}

function isFloat(hazard: FloatHazard): boolean {
  return hazard.isFloat === true;
}

function allowingFloats(design: Design): Design {
  const withLatches = design.withLatches && ((kept: readonly string[]) => allowingFloats(design.withLatches!(kept)));
  return { ...design, hazards: design.hazards.filter((hazard) => !isFloat(hazard)), withLatches };
}
