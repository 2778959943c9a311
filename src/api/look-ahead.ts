/** Cuts input into tokens a group of sentences at a time, so that a guide can read them together. */
import { textsOf } from '../base/texts-of.js';
import type { InputToken } from '../text/input-formats.js';

/** A group ends once it has so many words. */
const GROUP_WORDS = 500;

export type TokensAhead = Generator<InputToken[] | undefined, undefined>;

/** Nothing for an item that is not to be parsed. */
export type Tokenize<Item> = (item: Item) => InputToken[] | undefined;

/**
 * Yields each item's tokens, after telling `onGroup` the words of its group. An item that cannot be
 * cut yields nothing, so that its error is raised only in its turn.
 */
export function* lookAhead<Item>(
  items: readonly Item[],
  tokenize: Tokenize<Item>,
  onGroup: (sentences: string[][]) => void,
): TokensAhead {
  for (let next = 0; next < items.length;) {
    const group: (InputToken[] | undefined)[] = [];
    const sentences: string[][] = [];
    for (let words = 0; next < items.length && words < GROUP_WORDS; next++) {
      const tokens = tokensOrNothing(items[next], tokenize);
      group.push(tokens);
      if (tokens) sentences.push(textsOf(tokens));
      words += tokens?.length || 1;
    }
    onGroup(sentences);
    yield* group;
  }
}

function tokensOrNothing<Item>(item: Item, tokenize: Tokenize<Item>): InputToken[] | undefined {
  try {
    return tokenize(item);
  } catch {
    return undefined;
  }
}
