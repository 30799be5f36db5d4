// Which event of a process is its clock, and which are asynchronous sets and resets.
import { conjuncts } from '../../../../graph/conjuncts.js';
import { NOTHING, type Expr, type Statement } from '../../code/code.js';
import { evaluateIn } from '../../execute/execute.js';
import { fail, type At } from '../../source-error.js';
import type { Logic, Value } from '../../values/logic.js';
import type { Flop } from '../flop.js';
import type { Netlist } from '../netlist.js';

export interface Edge {
  edge: Flop['clock']['edge'];
  /** One bit. */
  signal: Expr;
}

export interface Clocking {
  clock: Flop['clock'];
  /** The first that is active wins. */
  resets: { active: Value; statement: Statement }[];
}

const BAD_RESET =
  "a process with several edges must be a chain of 'if' that tests each set or reset at its active level, " +
  "as in 'negedge rst_n' with 'if (!rst_n)'";

/** The process tests the level of each asynchronous event in turn. The event that is left is the clock. */
export function clockingOf(netlist: Netlist, statement: Statement, edges: readonly Edge[], at: At): Clocking {
  const { context } = netlist;
  const { logic } = context;
  let events = edges.map(({ edge, signal }) => ({ edge, signal: evaluateIn(context, netlist, signal) }));
  const resets: Clocking['resets'] = [];
  for (let rest = statement; events.length > 1;) {
    const test = soleStatement(rest);
    if (test.kind !== 'if') fail('bad-reset', BAD_RESET, at);
    const holds = evaluateIn(context, netlist, test.condition);
    const arms = [
      { active: holds, statement: test.ifTrue, otherwise: test.ifFalse },
      { active: logic.not(holds, 1), statement: test.ifFalse, otherwise: test.ifTrue },
    ].map((arm) => ({ ...arm, tested: eventsTestedBy(logic, arm.active, events) }));
    const arm = arms.find(({ tested }) => tested.length > 0 && tested.length < events.length);
    if (arm?.statement === undefined) fail('bad-reset', BAD_RESET, at);
    if (arm.active !== 0n) resets.push({ active: arm.active, statement: arm.statement });
    events = events.filter((event) => !arm.tested.includes(event));
    rest = arm.otherwise ?? NOTHING;
  }
  return { clock: events[0], resets };
}

/** The event that is active exactly where the condition holds, or the several of which it is the disjunction. */
function eventsTestedBy(logic: Logic, condition: Value, events: readonly Flop['clock'][]): Flop['clock'][] {
  const { graph } = logic;
  const idle = ({ edge, signal }: Flop['clock']) => logic.node(edge === 'posedge' ? logic.not(signal, 1) : signal, 1);
  const fails = graph.not(logic.node(condition, 1));
  const same = events.find((event) => idle(event) === fails);
  if (same !== undefined) return [same];
  const literalsOf = (node: number): number[] => conjuncts(graph, node).map((each) => 2 * each.node + +each.value);
  const wanted = new Set(literalsOf(fails));
  const within = events.filter((event) => literalsOf(idle(event)).every((literal) => wanted.has(literal)));
  return new Set(within.flatMap((event) => literalsOf(idle(event)))).size === wanted.size ? within : [];
}

function soleStatement(statement: Statement): Statement {
  if (statement.kind !== 'sequence') return statement;
  const acting = statement.body.filter(
    (inner) => inner.kind !== 'declare' && !(inner.kind === 'sequence' && inner.body.length === 0),
  );
  return acting.length === 1 ? soleStatement(acting[0]) : statement;
}
