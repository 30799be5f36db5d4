// `ref` and `const ref` formals (IEEE 1800 §13.5.2). They have no value of their own: each read and write goes to the actual.
import type { Routine } from '../code/code.js';
import type { Variable } from '../code/variable.js';
import type { Machine } from './machine.js';
import type { Reference } from './state.js';

/** If a place lies in a `ref` formal, the same bits of the actual, whose indices were fixed at the call. */
export function dereferenced({ references }: Machine, written: Reference): Reference {
  const { place, indices } = written;
  const actual = references?.get(place.base);
  if (actual === undefined) return written;
  const { base, offset, steps, extent } = actual.place;
  return {
    place: { ...place, base, offset: offset + place.offset, steps: [...steps, ...place.steps], extent },
    indices: [...actual.indices, ...indices],
  };
}

/** Sets the references for a call. The result ends them, once the caller has its variables back. */
export function enterReferences(
  machine: Machine,
  { locals }: Routine,
  actuals: (Reference & { formal: Variable })[],
): () => void {
  const outer = machine.references;
  if (outer === undefined && actuals.length === 0) return () => undefined;
  // A recursive call uses the variables of its caller afresh, so those that it refers to move aside meanwhile.
  const shadowed = actuals.map(({ place }) => place.base).filter((base) => locals.includes(base));
  const standIns = new Map(shadowed.map((base) => [base, { ...base }]));
  const copy = (from: Variable, to: Variable): void => machine.state!.values.set(to, machine.state!.values.get(from));
  for (const [base, standIn] of standIns) copy(base, standIn);
  machine.references = new Map(
    actuals.map(({ formal, place, indices }) => [
      formal,
      { place: { ...place, base: standIns.get(place.base) ?? place.base }, indices },
    ]),
  );
  return () => {
    machine.references = outer;
    for (const [base, standIn] of standIns) copy(standIn, base);
  };
}
