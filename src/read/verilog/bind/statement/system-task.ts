// System tasks: tables from files (IEEE 1800 §21.4), and those that only report.
import { assignment, NOTHING, sequence, type Statement } from '../../code/code.js';
import { innermostElement, positionOf, type Type } from '../../code/types.js';
import { fail, refuse, type At } from '../../source-error.js';
import type { SystemCall } from '../../syntax/ast.js';
import { Tokens } from '../../syntax/tokens.js';
import { argumentsOf } from '../arguments.js';
import { constantInteger, knownValue } from '../constant.js';
import { constant } from '../expression/build.js';
import { bindExpression } from '../expression/expression.js';
import { parseDigits, stringOf } from '../expression/literal.js';
import { within } from '../expression/place.js';
import { selfDetermined } from '../expression/sizing.js';
import { bindTarget } from './assignment.js';
import type { Flow } from './flow.js';
import { refuseSideEffects } from './side-effects.js';

const REPORTING = new RegExp(
  String.raw`^\$(?:f?(?:display|write|strobe|monitor)[boh]?|monitoro(?:n|ff)|info|warning|error|fatal|finish|stop|` +
    String.raw`dump\w*|f(?:close|flush)|writemem[bh]|assert\w+|timeformat|printtimescale)$`,
);
const TABLE_WORD = /\/\/.*|\/\*[^]*?\*\/|((?:[^\s/]|\/(?![/*]))+|\/\*[^]*)/g;

export function bindSystemTask(flow: Flow, call: SystemCall): Statement {
  const { name, at } = call;
  if (name === '$readmemh' || name === '$readmemb') return bindTable(flow, call);
  if (!REPORTING.test(name)) refuse(`the system task ${name}`, at);
  refuseSideEffects(flow.scope, call.args, `an argument of ${name}`);
  return NOTHING;
}

/** Becomes one assignment a word. Addresses run upward from the lowest unless the call says otherwise. */
function bindTable(flow: Flow, call: SystemCall): Statement {
  const { scope } = flow;
  const { logic, files, tokens } = scope.context;
  const { at } = call;
  const [nameArgument, memory, ...limits] = argumentsOf(call, 2, 4);
  const [place] = bindTarget(flow, memory).places;
  const { type } = place;
  if (type.kind !== 'array' || type.packed) fail('bad-call', `${call.name} needs an unpacked array`, memory.at);
  const word = innermostElement(type);
  if (!word.packed) refuse(`${call.name} into an array of these elements`, memory.at);
  const name = stringOf(knownValue(scope.context, selfDetermined(bindExpression(flow, nameArgument)), nameArgument.at));
  const path = files.find(name, tokens.locate(at).file);
  if (path === undefined) return missingTable(name, at);

  const [lowest, highest] = [Math.min(type.left, type.right), Math.max(type.left, type.right)];
  const [first = lowest, last = highest] = limits.map((limit) => constantInteger(scope, limit));
  const [least, most] = [Math.min(first, last), Math.max(first, last)];
  if (least < lowest || most > highest)
    fail('select-out-of-range', `these addresses are outside the range [${type.left}:${type.right}]`, limits[0].at);
  const { text, start } = files.open(path);
  const { width } = word;
  const wordsPerAddress = type.element.width / width;
  const writes: Statement[] = [];
  let [address, inner] = [first, 0];
  for (const { 1: written, index } of text.matchAll(TABLE_WORD)) {
    if (written === undefined) continue;
    const wordAt = Tokens.placeAt(start + index);
    if (/^@[\da-f_]+$/i.test(written)) {
      [address, inner] = [parseInt(written.slice(1).replaceAll('_', ''), 16), 0];
      continue;
    }
    if (address < least || address > most)
      fail('select-out-of-range', `this word has the address ${address}, outside ${first} to ${last}`, wordAt);
    const digits = parseDigits(logic, written, call.name.at(-1)!, wordAt);
    const value = constant(logic.resize(digits.value, digits.width, width, false), width);
    const element = within(
      place,
      positionOf(type, address) * type.element.width + offsetOfWord(type.element, inner),
      word,
    );
    writes.push(assignment({ places: [element], type: word }, value, at));
    inner = (inner + 1) % wordsPerAddress;
    if (inner === 0) address += last >= first ? 1 : -1;
  }
  return sequence(writes);
}

/** An address belongs to the first dimension. Within it, the words run through the others from their lowest indices. */
function offsetOfWord(type: Type, ordinal: number): number {
  if (type.kind !== 'array' || type.packed) return 0;
  const words = type.element.width / innermostElement(type).width;
  const index = Math.min(type.left, type.right) + Math.floor(ordinal / words);
  return positionOf(type, index) * type.element.width + offsetOfWord(type.element, ordinal % words);
}

/** An error only if the call runs, since it often stands under `if (FILE != "")`. */
function missingTable(name: string, at: At): Statement {
  const compute = (): never => fail('file-not-found', `cannot find the table "${name}"; name its folder with -I`, at);
  return { kind: 'evaluate', expr: { kind: 'apply', width: 1, at, operands: [], compute } };
}
