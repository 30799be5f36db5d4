// The certificate checker. It is given what is claimed, and then the steps one by one. It never searches.
import type { Budget } from '../base/budget.js';
import { mapClaim, rootsOf, type Claim } from '../graph/claim.js';
import { evaluate } from '../graph/evaluate.js';
import { Graph, type Node } from '../graph/graph.js';
import { rebuild } from '../graph/rebuild.js';
import type { Identity } from '../read/identity/expression.js';
import { isImpossible } from './algebra/bounds.js';
import { differenceOf, type Cuts } from './algebra/difference.js';
import { holdsByExpansion, holdsOnGrid } from './algebra/identity.js';
import { Claims } from './claims.js';
import { BitLevel } from './gates/bit-level.js';
import { demand, integerOf, itemOf, productOf, Step } from './step.js';
import { Terms, type TermClaim } from './terms.js';

/** What a certificate must prove. It comes from the designs or the identities, and never from the certificate. */
export interface Statement {
  graph: Graph;
  inputs: readonly Node[];
  goals: readonly { name: string; claim: Claim }[];
  /** One bit: the input satisfies the assumptions and defines spec. */
  example?: Node;
  identities: readonly Identity[];
  /** Claims that no step can prove. `digest` ties one to the designs. */
  others: readonly { name: string; digest: string }[];
}

/** A step that was taken without a check. The claim is in the checker's graph. */
export interface Unchecked {
  /** What it rests on. */
  reason: string;
  claim?: Claim;
}

/** The step is of a kind that a later release has added, or of none. */
export class UnknownStep extends Error {}

export class Checker {
  readonly graph = new Graph();
  readonly unchecked: Unchecked[] = [];
  readonly terms: Terms;
  bitLevel: BitLevel;
  private readonly inputs: Node[];
  readonly claims = new Claims(this.graph);
  private readonly shown = new Set<Identity | string>();
  private hasExample = false;

  constructor(
    private readonly statement: Statement,
    public budget: Budget,
  ) {
    this.inputs = statement.inputs.map((input) => this.graph.input('input', statement.graph.width(input)));
    this.terms = new Terms(this.graph, this.inputs);
    this.bitLevel = new BitLevel(this.terms, budget);
  }

  /** Throws `Rejected` if the step is wrong. Nothing is then concluded from it. */
  take(line: string): void {
    const { terms, claims, statement, budget } = this;
    const step = new Step(line);
    budget.spend(1 + (line.length >> 4));
    const cutsFrom = (list: number): Cuts =>
      new Map(step.listsFrom(list).map(([leaf, ...positions]) => [terms.at(leaf), positions]));
    switch (step.kind) {
      case 'term':
        return terms.define(step);
      case 'circuit':
        return void (this.bitLevel = new BitLevel(terms, budget));
      case 'gates':
        this.bitLevel.requireProved(terms.claimOf(step));
        return claims.add(nodesOf(terms.claimOf(step)));
      case 'known':
        demand(claims.has(nodesOf(terms.claimOf(step))), 'the claim is not proved');
        return this.bitLevel.know(terms.claimOf(step));
      case 'algebra':
        demand(differenceOf(terms.claimOf(step), cutsFrom(1), budget).rest.size === 0, 'the difference is not 0');
        return claims.add(nodesOf(terms.claimOf(step)));
      case 'bounds': {
        const products = step.words(1).map((word) => productOf(word, terms.at));
        demand(isImpossible(terms.claimOf(step).assume, cutsFrom(2), products, budget), 'the total is not below 0');
        return claims.add(nodesOf(terms.claimOf(step)));
      }
      case 'split':
        return claims.split(nodesOf(terms.claimOf(step)), terms.at(step.numbers(1, 1)[0]).node);
      case 'merge': {
        const pairs = step.listsFrom(1).map(([word, other]) => [terms.at(word).node, terms.at(other).node] as const);
        return claims.merge(nodesOf(terms.claimOf(step)), new Map(pairs));
      }
      case 'example':
        return this.takeExample(step.words(0).map(integerOf));
      case 'expansion':
      case 'grid': {
        const identity = itemOf(statement.identities, step.numbers(0, 1)[0]);
        demand((step.kind === 'grid' ? holdsOnGrid : holdsByExpansion)(identity, budget), 'the difference is not 0');
        return void this.shown.add(identity);
      }
      case 'unchecked-claim': {
        const claim = nodesOf(terms.claimOf(step));
        this.unchecked.push({ reason: step.words(1).join(' '), claim });
        return claims.add(claim);
      }
      case 'unchecked-identity':
        this.unchecked.push({ reason: step.words(1).join(' ') });
        return void this.shown.add(itemOf(statement.identities, step.numbers(0, 1)[0]));
      case 'unchecked-argument':
        this.unchecked.push({ reason: step.words(1).join(' ') });
        return void this.shown.add(step.words(0).join(' '));
      default:
        if (!this.bitLevel.take(step)) throw new UnknownStep(step.kind);
    }
  }

  /** After the last step: all of the statement must have been proved. */
  finish(): void {
    const { graph, goals, identities, others, example } = this.statement;
    const inputs = new Map(this.statement.inputs.map((input, i) => [input, this.inputs[i]]));
    const roots = goals.flatMap(({ claim }) => rootsOf(claim));
    const image = rebuild(graph, roots, this.graph, inputs);
    for (const { name, claim } of goals) demand(this.claims.has(mapClaim(claim, image)), `no step proves ${name}`);
    for (const [index, identity] of identities.entries())
      demand(this.shown.has(identity), `no step proves claim ${index + 1}`);
    for (const { name, digest } of others) demand(this.shown.has(digest), `no step is about ${name}`);
    demand(example === undefined || this.hasExample, 'no input is shown to satisfy the assumptions and define spec');
  }

  private takeExample(values: readonly bigint[]): void {
    const { graph, inputs, example } = this.statement;
    demand(example !== undefined && values.length === inputs.length, 'the example does not fit the inputs');
    const valueOf = evaluate(graph, [example], new Map(inputs.map((input, i) => [input, values[i]])));
    demand(valueOf(example) === 1n, 'the example does not satisfy the assumptions and define spec');
    this.hasExample = true;
  }
}

function nodesOf({ left, right, assume }: TermClaim): Claim {
  return { left: left.node, right: right.node, assume: assume.node };
}
