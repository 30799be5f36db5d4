// What a reset does can be too roundabout to recognise. Its name then keeps an assumption from hiding it.
import type { InputPort } from '../../../graph/design.js';
import type { SharedPort } from '../../ports/ports.js';

const RESET_WORD = /^(?:[a-z]*(?:rst|reset)|n?por)(?:n|ni|b)?$/i;
const OTHER_WORD = /(?:fi|bu|wo)rst$|^preset$/i;
/** What may follow the reset's own word in a name: a polarity or a direction. */
const SUFFIX = /^(?:n|b|l|ni|i|in)$/i;
const ACTIVE_LOW = /^n|(?:n|ni|b|^l)$/i;

/** A wider input with such a name is more likely a value for the reset, such as an address. */
const WIDEST_RESET = 8;

function wordsOf(name: string): string[] {
  return name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).filter(Boolean);
}

function isResetWord(word: string): boolean {
  return RESET_WORD.test(word) && !OTHER_WORD.test(word);
}

export function isNamedAsReset(name: string): boolean {
  return wordsOf(name).some(isResetWord);
}

/** As `rst_n` and `aresetn` are. */
export function isNamedAsActiveLow(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => (isResetWord(word) || SUFFIX.test(word)) && word !== 'in' && ACTIVE_LOW.test(word));
}

/** A pin that only one side has must end in the word, since one like `dft_rst_disable` only controls a reset. */
export function isResetPort({ name, width, spec, impl }: SharedPort<InputPort>): boolean {
  const last = wordsOf(name).findLast((word) => !SUFFIX.test(word)) ?? '';
  const isShared = spec.length > 0 && impl.length > 0;
  return width <= WIDEST_RESET && (isShared ? isNamedAsReset(name) : isResetWord(last));
}
