// Binds procedural statements (IEEE 1800 §12).
import {
  isConstant,
  newUsage,
  NOTHING,
  sequence,
  type Case,
  type Expr,
  type Label,
  type Statement,
} from '../../code/code.js';
import { fail, refuse, SourceError, type At } from '../../source-error.js';
import type { Wild } from '../../values/wildcard.js';
import { constantValue } from '../constant.js';
import { convertLeniently } from '../expression/conversion.js';
import { bindLabels } from '../expression/labels.js';
import type { Site } from '../scope.js';
import { bindAction } from './action.js';
import { assignWhole } from './assignment.js';
import { bindBlock } from './block.js';
import { bindCondition, spoil, type Flow } from './flow.js';
import { bindForeach, bindLoop, bindRepeat } from './loop.js';
import { refuseSideEffects } from './side-effects.js';
import type * as ast from '../../syntax/ast.js';

const WILDCARDS: Record<string, Wild> = { case: 'none', casez: 'z', casex: 'xz', inside: 'xz' };

/** The start of a process or a routine. */
export function flowAt(site: Site, isAutomatic: boolean): Flow {
  return { ...site, isAutomatic, blocks: new Map(), bindNested: bindStatement };
}

export function bindStatement(flow: Flow, statement: ast.Statement): Statement {
  const { at } = statement;
  switch (statement.kind) {
    case 'nothing':
      return NOTHING;
    case 'action':
      return bindAction(flow, statement.action);
    case 'block':
      return bindBlock(flow, statement);
    case 'if': {
      const condition = bindCondition(flow, statement.condition);
      return {
        kind: 'if',
        at,
        condition,
        ifTrue: bindBranch(flow, statement.ifTrue, condition, 0n),
        ifFalse: statement.ifFalse && bindBranch(flow, statement.ifFalse, condition, 1n),
      };
    }
    case 'case':
      return bindCase(flow, statement);
    case 'loop':
      return bindLoop(flow, statement);
    case 'repeat':
      return bindRepeat(flow, statement);
    case 'foreach':
      return bindForeach(flow, statement);
    case 'break':
    case 'continue': {
      const loop = flow.loop ?? fail('bad-jump', `'${statement.kind}' stands outside a loop`, at);
      return jump(statement.kind === 'break' ? loop.exit : loop.next, at);
    }
    case 'return':
      return bindReturn(flow, statement);
    case 'disable':
      return jump(
        flow.blocks.get(statement.name.name) ?? refuse("'disable' of a block that does not enclose it", at),
        at,
      );
    case 'timed':
      refuseSideEffects(flow.scope, statement.timing, 'an event control');
      if (statement.timing === 'delay') flow.usage.delay = { at, waits: true };
      else spoil(flow, { code: 'unsupported', message: 'waiting for an event inside a process is not supported', at });
      return bindStatement(flow, statement.body);
    case 'assertion':
      return bindAssertion(flow, statement);
    case 'unsupported':
      return refuse(`'${statement.keyword}'`, at);
  }
}

/** Where parameters rule a branch out, they may also leave it with a select of no bits. Synthesis never sees that. */
function bindBranch(flow: Flow, branch: ast.Statement, condition: Expr, deadAt: bigint): Statement {
  try {
    return bindStatement(flow, branch);
  } catch (error) {
    const isBadSelect = error instanceof SourceError && error.problem.code === 'bad-select';
    if (isBadSelect && isConstant(condition) && constantValue(flow.scope.context, condition) === deadAt) return NOTHING;
    throw error;
  }
}

function jump(label: Label, at: At): Statement {
  label.isUsed = true;
  return { kind: 'jump', at, label };
}

function bindReturn(flow: Flow, { at, value }: ast.Statement & { kind: 'return' }): Statement {
  const { routine, exit } = flow.routine ?? fail('bad-jump', "'return' stands outside a function or task", at);
  if (value === undefined) return jump(exit, at);
  const result = routine.result ?? fail('bad-jump', `'${routine.name}' returns no value`, value.at);
  return sequence([assignWhole(flow, result, convertLeniently(flow, value, result.type), at), jump(exit, at)]);
}

function bindCase(flow: Flow, { at, keyword, selector: written, arms }: ast.Case): Case {
  const listed = arms.filter((arm) => arm.labels !== undefined);
  const [otherwise, second] = arms.filter((arm) => arm.labels === undefined);
  if (second !== undefined) fail('syntax', "a case can have only one 'default'", second.at);
  const range =
    keyword === 'inside' ? undefined : listed.flatMap((arm) => arm.labels!).find((label) => label.kind === 'range');
  if (range !== undefined) fail('syntax', "a range as a label needs 'case (…) inside'", range.at);
  const { selector, size, lists } = bindLabels(
    flow,
    written,
    listed.map((arm) => arm.labels!),
    WILDCARDS[keyword],
  );
  return {
    kind: 'case',
    at,
    selector,
    wild: keyword === 'inside' ? 'none' : WILDCARDS[keyword],
    signed: size.signed,
    arms: listed.map((arm, i) => ({ labels: lists[i], body: bindStatement(flow, arm.body) })),
    otherwise: otherwise && bindStatement(flow, otherwise.body),
  };
}

/** An assertion is not checked, so neither its claim nor its actions may have an effect. */
function bindAssertion(flow: Flow, { at, claim, actions }: ast.Statement & { kind: 'assertion' }): Statement {
  refuseSideEffects(flow.scope, claim, 'the claim of an assertion');
  const usage = newUsage();
  const exit = { isUsed: false };
  const blocks = new Map([...flow.blocks.keys()].map((name) => [name, exit]));
  const routine = flow.routine && { ...flow.routine, exit };
  const inner: Flow = { ...flow, usage, blocks, loop: flow.loop && { exit, next: exit }, routine };
  for (const action of actions) bindStatement(inner, action);
  if (usage.assignments === 0 && !exit.isUsed) return NOTHING;
  for (const region of usage.writes) flow.usage.writes.push(region);
  return spoil(flow, {
    code: 'unsupported',
    message: 'an assertion that writes a variable or jumps is not supported',
    at,
  });
}
