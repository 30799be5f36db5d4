// What a reset does can be too roundabout to recognise. Its name then keeps an assumption from hiding it.

const RESET_WORD = /^(?:[ahns]|sys|p(?=resetn))?(?:rst|reset)(?:n|ni|b)?$/i;

export function isNamedAsReset(name: string): boolean {
  return name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).some((word) => RESET_WORD.test(word));
}

/** A wider input with such a name is more likely a value for the reset, such as an address. */
const WIDEST_RESET = 8;

export function isResetPort({ name, width }: { name: string; width: number }): boolean {
  return width <= WIDEST_RESET && isNamedAsReset(name);
}
