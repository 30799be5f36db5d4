// One line of a certificate: a kind, then lists of words with bars between them.

/** A step is wrong or missing. */
export class Rejected extends Error {}

export function demand(condition: boolean, complaint: string): asserts condition {
  if (!condition) throw new Rejected(complaint);
}

export class Step {
  readonly kind: string;
  private readonly lists: string[][] = [[]];

  constructor(line: string) {
    const words = line.split(' ');
    this.kind = words[0];
    for (let i = 1; i < words.length; i++) {
      if (words[i] === '|') this.lists.push([]);
      else this.lists[this.lists.length - 1].push(words[i]);
    }
  }

  /** A list that is missing is empty. */
  words(list: number): string[] {
    return this.lists[list] ?? [];
  }

  numbers(list: number, count?: number): number[] {
    const words = this.words(list);
    demand(count === undefined || words.length === count, 'a list has the wrong length');
    return words.map(numberOf);
  }

  /** The lists from this one on. */
  listsFrom(first: number): number[][] {
    return this.lists.slice(first).map((words) => words.map(numberOf));
  }
}

/** Nine digits stay within the 31 bits on which JavaScript's bitwise operators are exact. */
export function numberOf(word: string): number {
  demand(/^\d{1,9}$/.test(word), 'a number is malformed');
  return Number(word);
}

export function integerOf(word: string): bigint {
  demand(/^-?\d+$/.test(word), 'an integer is malformed');
  return BigInt(word);
}

/** A coefficient and its factors, as in `-2*17*20`. */
export function productOf<Factor>(word: string, at: (index: number) => Factor) {
  const [coefficient, ...factors] = word.split('*');
  return { coefficient: integerOf(coefficient), factors: factors.map((factor) => at(numberOf(factor))) };
}

/** What an earlier step has defined. */
export function itemOf<Item>(items: readonly Item[], index: number): Item {
  demand(index < items.length, 'it refers to something that is not defined');
  return items[index];
}
