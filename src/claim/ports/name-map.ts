// `--map SPEC=IMPL` pairs ports and registers alike.
import { InputError } from '../../base/diagnostic.js';
import type { Side, Sides } from '../../base/result/spec-impl.js';
import { didYouMean } from '../../base/suggest.js';
import type { Design } from '../../graph/design.js';

export type NameMap = ReadonlyMap<string, string>;

/** The name in impl of a register of spec. An entry also covers the elements of an array and all within an instance. */
export function mappedName(map: NameMap, name: string): string {
  const stem = [...map.keys()].filter((key) => isWithin(name, key)).sort((a, b) => b.length - a.length)[0];
  return stem === undefined ? name : map.get(stem)! + name.slice(stem.length);
}

/** Throws unless each entry pairs two inputs, two outputs or two registers, and no name of impl stands twice. */
export function requireMappedNames(designs: Sides<Design>, map: NameMap): void {
  const targets = new Set<string>();
  for (const [specName, implName] of map) {
    const fail = (code: string, cause: string): InputError =>
      new InputError({ code, message: `--map ${specName}=${implName}: ${cause}` });
    const kindsIn = (side: Side, name: string): string[] => {
      const { inputs, outputs, registers } = designs[side];
      const isHeld = (): boolean => heldNames(designs[side]).some((held) => isWithin(held, name));
      const isNet = (): boolean =>
        registers.length > 0 && designs[side].signals().some((net) => isWithin(net.name, name));
      const kinds = [
        ...(inputs.some((port) => port.name === name) ? ['an input'] : []),
        ...(outputs.some((port) => port.name === name) ? ['an output'] : []),
        ...(isHeld() || (!inputs.some((port) => port.name === name) && isNet()) ? ['a register'] : []),
      ];
      if (kinds.length > 0) return kinds;
      const known = [...inputs, ...outputs, ...registers].map((port) => port.name);
      throw fail('unknown-port', `${side} has no port or register '${name}'${didYouMean(name, known)}`);
    };
    const [specKinds, implKinds] = [kindsIn('spec', specName), kindsIn('impl', implName)];
    if (!specKinds.some((kind) => implKinds.includes(kind)))
      throw fail('usage', `'${specName}' is ${specKinds[0]}, but '${implName}' is ${implKinds[0]}`);
    if (targets.has(implName)) throw fail('usage', `'${implName}' is already paired with another name`);
    targets.add(implName);
  }
}

/** Latches and black boxes count as registers here. */
function heldNames({ registers, parts, hazards }: Design): string[] {
  const held = [...registers, ...(parts?.latches ?? []), ...(parts?.blackBoxes ?? [])];
  return [...held.map(({ name }) => name), ...hazards.flatMap(({ kept = [] }) => kept)];
}

function isWithin(name: string, stem: string): boolean {
  return name === stem || name.startsWith(`${stem}[`) || name.startsWith(`${stem}.`);
}
