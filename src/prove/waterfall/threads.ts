// Further threads for hard claims. Each runs the same search on a copy of the claims, and leaves alone what another has taken.
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import type { Budget } from '../../base/budget.js';
import type { Stage } from '../../base/result/steps.js';
import { newWorker } from '../../base/threads.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { pack, type PackedCone } from '../../graph/pack.js';
import type { WaterfallOptions } from './decision.js';

/** Names are sent along only for designs that a person wrote. */
const MOST_NAMED_NODES = 50_000;

/** Nodes are given by their place in the cone. */
export interface HelperJob {
  cone: PackedCone;
  /** The node that each place is in the first thread's graph. */
  originals: Int32Array;
  claims: { key: string; roots: number[] }[];
  splits: number[];
  names: Map<number, string>;
  skip: readonly Stage[];
  /** On the scale of `Date.now()`. */
  deadline: number;
  ports: MessagePort[];
}

/** They wait for a next job, and end with the thread that started them. */
const workers: Worker[] = [];

/** Sets `count` more threads to work on the claims, and gives a port to each. */
export function startHelpers(
  count: number,
  graph: Graph,
  claims: ReadonlyMap<string, Claim>,
  options: WaterfallOptions,
  budget: Budget,
): MessagePort[] {
  const { splits = [], skip = [], nameOf } = options;
  const nodes = cone(graph, [...[...claims.values()].flatMap(rootsOf), ...splits]);
  const places = new Map(nodes.map((node, place) => [node, place]));
  const placeOf = (node: Node): number => places.get(node)!;
  const names = new Map<number, string>();
  for (const node of nodes.length <= MOST_NAMED_NODES ? nodes : []) {
    const name = nameOf?.(node);
    if (name !== undefined) names.set(placeOf(node), name);
  }
  const job: Omit<HelperJob, 'ports'> = {
    cone: pack(graph, nodes),
    originals: Int32Array.from(nodes),
    claims: [...claims].map(([key, claim]) => ({ key, roots: rootsOf(claim).map(placeOf) })),
    splits: splits.map(placeOf),
    names,
    skip,
    deadline: Date.now() + 1000 * budget.secondsLeft,
  };
  const [own, ...others] = fullMesh(count + 1);
  others.forEach((ports, i) => workerAt(i)?.postMessage({ ...job, ports }, ports));
  return own;
}

/** For each thread, a port to each other. */
function fullMesh(threads: number): MessagePort[][] {
  const ports = Array.from({ length: threads }, (): MessagePort[] => []);
  for (let i = 0; i < threads; i++) {
    for (let j = 0; j < i; j++) {
      const { port1, port2 } = new MessageChannel();
      ports[i].push(port1);
      ports[j].push(port2);
    }
  }
  return ports;
}

/** A thread that cannot start takes nothing, so the others do its part. */
function workerAt(index: number): Worker | undefined {
  try {
    workers[index] ??= newWorker({ isHelper: true }).on('error', () => undefined);
    workers[index].unref();
    return workers[index];
  } catch {
    return undefined;
  }
}
