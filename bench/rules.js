// The provers' rules: a name, a file under src, and a condition that stands there once and is true where the rule fires.
// A condition after "unless" is false there. The fuzzer's long run wraps each, to count the pairs that it helped to decide.
import { loadLists } from './lists.js';

export const RULES = await loadLists('rules');

/** The source of a file with its rules wrapped: each calls `fired` with its place in RULES, and decides as before. */
export function withCounters(file, source) {
  return RULES.reduce((text, [name, own, kind, condition], index) => {
    if (own !== file) return text;
    if (source.split(condition).length !== 2) {
      throw new Error(`the condition of "${name}" does not stand once in ${file}`);
    }
    const count = `globalThis.fired(${index})`;
    const counted = kind === 'when' ? `((${condition}) && (${count}, true))` : `((${condition}) || (${count}, false))`;
    return text.replace(condition, () => counted);
  }, source);
}
