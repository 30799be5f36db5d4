// The labels of a `case`, and the set after `inside` (IEEE 1800 §12.5, §11.4.13).
import type { CaseLabel, Expr } from '../../code/code.js';
import { innermostElement, LOGIC } from '../../code/types.js';
import { matchesAny } from '../../execute/case.js';
import type { Expression } from '../../syntax/ast.js';
import type { Wild } from '../../values/wildcard.js';
import { settled } from '../constant.js';
import type { Site } from '../scope.js';
import { bindOperand } from '../site.js';
import { apply } from './build.js';
import { readOperand, wholePlace, within } from './place.js';
import { commonSize, dependsOnOthers, inContext, selfDetermined, simple, type Operand, type Size } from './sizing.js';

/** A value, or the two ends of a range. `$` leaves an end open. */
type Member = Operand | (Operand | undefined)[];

interface Labels {
  selector: Expr;
  size: Size;
  lists: CaseLabel[][];
}

/** Each list belongs to one arm. The selector and all labels are sized together. */
export function bindLabels(site: Site, selector: Expression, lists: Expression[][], wild: Wild): Labels {
  return sizeLabels(
    site,
    bindOperand(site, selector),
    lists.map((labels) => membersOf(site, labels)),
    wild,
  );
}

export function bindInside(site: Site, { at, value, set }: Expression & { kind: 'inside' }): Operand {
  const operand = bindOperand(site, value);
  const members = membersOf(site, set);
  if (dependsOnOthers(operand, operandsOf(members))) {
    const message =
      'all members of this set are sized together, as in a case; some tools size each with the value alone';
    site.scope.context.warn({ code: 'inside-sizing', message, at });
  }
  const {
    selector,
    size,
    lists: [labels],
  } = sizeLabels(site, operand, [members], 'xz');
  const parts = labels
    .flatMap((label) => ('value' in label ? [label.value] : [label.low, label.high]))
    .filter((part) => part !== undefined);
  return simple(
    at,
    LOGIC,
    apply(site, at, 1, [selector, ...parts], (logic, [chosen, ...values]) => {
      const valueOf = new Map(parts.map((part, i) => [part, values[i]]));
      return matchesAny(logic, { value: chosen, width: size.width }, size.signed, labels, (part) => valueOf.get(part)!);
    }),
  );
}

function sizeLabels(site: Site, selector: Operand, lists: Member[][], wild: Wild): Labels {
  const size = commonSize([selector, ...lists.flatMap(operandsOf)]);
  function toLabel(member: Member): CaseLabel {
    if (!Array.isArray(member)) return { value: settled(site, inContext(member, size)), wild };
    const [low, high] = member.map((end) => end && inContext(end, size));
    return { low, high };
  }
  return { selector: inContext(selector, size), size, lists: lists.map((members) => members.map(toLabel)) };
}

function operandsOf(members: Member[]): Operand[] {
  return members.flat().filter((operand) => operand !== undefined);
}

function membersOf(site: Site, labels: Expression[]): Member[] {
  const bindEnd = (end: Expression): Operand | undefined =>
    end.kind === 'unbounded' ? undefined : bindOperand(site, end);
  return labels.flatMap((label): Member[] =>
    label.kind === 'range' ? [[bindEnd(label.low), bindEnd(label.high)]] : elementsOf(site, bindOperand(site, label)),
  );
}

/** An unpacked array in a set stands for its elements. */
function elementsOf(site: Site, operand: Operand): Operand[] {
  const element = innermostElement(operand.type);
  if (element === operand.type) return [operand];
  const length = operand.type.width / element.width;
  site.scope.context.allocate(length, operand.at);
  const whole = wholePlace(operand.at, selfDetermined(operand), operand.type);
  return Array.from({ length }, (_, i) => readOperand(site, within(whole, i * element.width, element)));
}
