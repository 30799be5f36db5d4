// Black boxes of one name.
import { InputError } from '../../base/diagnostic.js';
import { bothSides, otherSide, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { BlackBox, Design, Port } from '../../graph/design.js';
import { mappedName, type NameMap } from '../ports/name-map.js';
import { known } from '../system/formula.js';
import { listed, type Part, type Sharing } from './sharing.js';

export function shareBlackBoxes(
  designs: Sides<Design>,
  reached: Sides<Set<Part>>,
  map: NameMap,
  sharing: Sharing,
): void {
  const all = bothSides((side) => designs[side].parts?.blackBoxes ?? []);
  const ofImpl = new Map(all.impl.map((box) => [box.name, box]));
  const pairs = all.spec.flatMap((spec): Sides<BlackBox>[] => {
    const impl = ofImpl.get(mappedName(map, spec.name));
    if (impl !== undefined) ofImpl.delete(impl.name);
    return impl !== undefined && (reached.spec.has(spec) || reached.impl.has(impl)) ? [{ spec, impl }] : [];
  });
  for (const pair of pairs) share(designs, pair, sharing);
  const left = bothSides((side) => all[side].filter((box) => reached[side].has(box) && !sharing.gone.has(box)));
  for (const side of SIDES) if (left[side].length > 0) throw unpaired(left, side);
  if (pairs.length === 0) return;
  const names = listed(pairs.map(({ spec }) => `${spec.name} (${spec.module})`));
  sharing.sentences.push(
    `Black boxes, which get the same inputs on both sides and are taken to give the same outputs: ${names}.`,
  );
  sharing.notes.push('What comes out of a black box is taken to be anything.');
}

function share(designs: Sides<Design>, pair: Sides<BlackBox>, sharing: Sharing): void {
  const { name } = pair.spec;
  const shared = <Kind extends Port>(ports: Sides<Kind[]>) => {
    const [{ name: own, width, signed }] = [...ports.spec, ...ports.impl];
    return { name: `${name}.${own}`, width, signed, ...ports };
  };
  const namesake = <Kind extends Port>(ports: Kind[], { name: wanted }: Port): Kind[] =>
    ports.filter((port) => port.name === wanted);
  sharing.gone.add(pair.spec).add(pair.impl);
  const difference = differenceOf(pair);
  if (difference === undefined) {
    sharing.inputs.push(
      ...pair.spec.outputs.map((port) => shared({ spec: [port], impl: namesake(pair.impl.outputs, port) })),
    );
    sharing.outputs.push(
      ...pair.spec.inputs.map((port) => shared({ spec: [port], impl: namesake(pair.impl.inputs, port) })),
    );
    return;
  }
  // Two boxes that are not alike differ on every input, and share nothing.
  for (const side of SIDES)
    for (const port of pair[side].outputs)
      sharing.inputs.push({ ...shared({ spec: [], impl: [], [side]: [port] }), name: `${side}.${name}.${port.name}` });
  const mark = (side: Side) => {
    const { graph } = designs[side];
    return [
      {
        name,
        width: 1,
        signed: false,
        location: pair[side].location,
        ...known(graph, graph.constant(side === 'impl' ? 1n : 0n, 1)),
      },
    ];
  };
  sharing.outputs.push({ ...shared(bothSides(mark)), name: `black box ${name}` });
  sharing.notes.push(`The black box '${name}' ${difference}.`);
}

function differenceOf({ spec, impl }: Sides<BlackBox>): string | undefined {
  if (spec.module !== impl.module) return `is a ${spec.module} in spec and a ${impl.module} in impl`;
  const parameter = Object.keys({ ...spec.parameters, ...impl.parameters }).find(
    (name) => spec.parameters[name] !== impl.parameters[name],
  );
  if (parameter !== undefined)
    return `has the parameter ${parameter} = ${spec.parameters[parameter] ?? 'none'} in spec and ${impl.parameters[parameter] ?? 'none'} in impl`;
  const retyped = Object.entries(spec.parameterTypes).find(
    ([name, type]) => (impl.parameterTypes[name] ?? type) !== type,
  );
  if (retyped !== undefined)
    return `has the parameter ${retyped[0]} as ${retyped[1]} in spec and as ${impl.parameterTypes[retyped[0]]} in impl`;
  const shapeOf = (ports: readonly Port[]): string =>
    ports
      .map(({ name, width }) => `${width} ${name}`)
      .sort()
      .join();
  const areAlike = shapeOf(spec.inputs) === shapeOf(impl.inputs) && shapeOf(spec.outputs) === shapeOf(impl.outputs);
  return areAlike ? undefined : 'has other ports, or other connected inputs, in impl than in spec';
}

function unpaired(left: Sides<BlackBox[]>, side: Side): InputError {
  const [{ name, module, location }] = left[side];
  const twin = left[otherSide(side)].find((box) => box.module === module)?.name;
  const advice =
    twin === undefined
      ? ''
      : `; if it is '${twin}', pass --map ${side === 'spec' ? `${name}=${twin}` : `${twin}=${name}`}`;
  const message = `'${name}' is an instance of the black box '${module}', and ${otherSide(side)} has none of that name${advice}`;
  return new InputError({ code: 'black-box', message, ...location });
}
