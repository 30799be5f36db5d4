import { rootsOf, type Claim } from '../../graph/claim.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Batch, LANES } from './batch.js';
import { Stimulus } from './stimulus.js';

/** With fewer samples, too many words agree by accident. */
const LEAST_SAMPLES = 8;
const ROUNDS = 4;

/** The words' values on inputs that meet the assumption, if enough do. */
export function sampleWords(graph: Graph, claim: Claim, words: readonly Node[]): Map<Node, bigint[]> | undefined {
  const batch = new Batch(graph, [claim.assume, ...words]);
  const stimulus = new Stimulus(graph, rootsOf(claim));
  const values = new Map(words.map((word): [Node, bigint[]] => [word, []]));
  let samples = 0;
  for (let round = 0; round < ROUNDS; round++) {
    batch.run(Array.from({ length: LANES }, () => stimulus.next()));
    for (let lane = 0; lane < LANES; lane++) {
      if (batch.value(claim.assume, lane) === 0n) continue;
      samples++;
      for (const [word, list] of values) list.push(batch.value(word, lane));
    }
  }
  return samples >= LEAST_SAMPLES ? values : undefined;
}
