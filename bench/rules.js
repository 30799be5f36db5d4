// The provers' rules: a name, a file under src, and a condition that stands there once and is true where the rule fires.
// A condition after "unless" is false there. The fuzzer's long run wraps each, to count the pairs that it helped to decide.
import { loadLists } from './lists.js';

export const RULES = await loadLists('rules');
