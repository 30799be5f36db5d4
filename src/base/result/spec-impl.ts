export const SIDES = ['spec', 'impl'] as const;
export type Side = (typeof SIDES)[number];

export interface Sides<T> {
  spec: T;
  impl: T;
}

export function bothSides<T>(make: (side: Side) => T): Sides<T> {
  return { spec: make('spec'), impl: make('impl') };
}

export function otherSide(side: Side): Side {
  return side === 'spec' ? 'impl' : 'spec';
}
