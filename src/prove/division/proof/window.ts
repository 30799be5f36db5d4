import { FALSE, Netlist, type Gate, type Literal } from '../../netlist/netlist.js';

/** How a window treats a gate: as a free input, as the literal that it was proved to equal, or (undefined) as it is. */
export type Treatment = 'free' | Literal | undefined;

/** A part of a netlist, copied on demand. What holds for all values of its free gates holds in the whole. */
export class Window {
  readonly netlist = new Netlist();
  /** For each input of the copy, the gate that it stands for. */
  readonly sources = new Map<Gate, Gate>();
  /** For each gate of the whole that was met, operands first. */
  readonly images = new Map<Gate, Literal>([[0, FALSE]]);

  constructor(
    private readonly whole: Netlist,
    private readonly treatment: (gate: Gate) => Treatment,
  ) {}

  get free(): Gate[] {
    return [...this.sources.values()];
  }

  imageOf(root: Literal): Literal {
    const { whole, images, netlist } = this;
    const known = (literal: Literal): Literal => images.get(literal >> 1)! ^ (literal & 1);
    const onPath = new Set([root >> 1]);
    for (const path = [root >> 1]; path.length > 0;) {
      const gate = path.at(-1)!;
      if (images.has(gate)) {
        path.pop();
        continue;
      }
      const treatment = this.treatment(gate);
      if (treatment === 'free' || (treatment === undefined && !whole.isGate(gate))) {
        this.makeFree(gate);
        continue;
      }
      const [a, b] = treatment === undefined ? [whole.first[gate], whole.second[gate]] : [treatment, treatment];
      const isDecided = treatment === undefined && whole.isAnd(gate) && images.has(a >> 1) && known(a) === FALSE;
      const missing = images.has(a >> 1) ? b >> 1 : a >> 1;
      if (isDecided) images.set(gate, FALSE);
      else if (!images.has(missing)) {
        // A replacement may be made of the gate that it replaces.
        if (onPath.has(missing)) this.makeFree(missing);
        onPath.add(missing);
        path.push(missing);
      } else if (treatment !== undefined) images.set(gate, known(treatment));
      else images.set(gate, whole.isXor(gate) ? netlist.xor(known(a), known(b)) : netlist.and(known(a), known(b)));
    }
    return known(root);
  }

  /** Marks the gates of the copy that read only free gates of this kind. */
  madeOf(isOfKind: (source: Gate) => boolean): Uint8Array {
    const { netlist } = this;
    const marks = new Uint8Array(netlist.size);
    for (let gate = 1; gate < netlist.size; gate++) {
      marks[gate] = netlist.isGate(gate)
        ? marks[netlist.first[gate] >> 1] & marks[netlist.second[gate] >> 1]
        : Number(isOfKind(this.sources.get(gate)!));
    }
    return marks;
  }

  private makeFree(gate: Gate): void {
    this.images.set(gate, this.netlist.input());
    this.sources.set(this.netlist.size - 1, gate);
  }
}
