/** The items of the lexicalized searches, and their keys on the agenda. */

/**
 * The first three are lexicalized. An *edge* is a state over a span with a head: a BOTTOM if a word
 * or a binary rule made it, and a TOP if a unary rule did. A HOOK is an edge that is attached to a
 * head outside it, and has forgotten its own (Eisner and Satta 1999).
 * INSIDE and OUTSIDE, each plus BOTTOM or TOP, are the items of the PCFG projection in HA*.
 */
export const [BOTTOM, TOP, HOOK, GOAL, INSIDE, OUTSIDE] = [0, 1, 2, 3, 4, 6];

/** What an item's key holds. */
export interface DecodedKey {
  /** One of the constants above. */
  kind: number;
  /** Of the PCFG. */
  state: number;
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** A number in the sentence's `Heads`. */
  head: number;
}

/** A key's low bits hold 12 for the head and 8 for each boundary. */
const LOW = 2 ** 28;

export function keyOf(kind: number, state: number, start: number, end: number, head = 0): number {
  return (state * 8 + kind) * LOW + (head | (start << 12) | (end << 20));
}

export function decodeKey(key: number): DecodedKey {
  const high = Math.floor(key / LOW);
  const low = key - high * LOW;
  return {
    kind: high & 7,
    state: high >> 3,
    start: (low >> 12) & 255,
    end: low >> 20,
    head: low & 4095,
  };
}

export function widthOf(key: number): number {
  return ((key >>> 20) & 255) - ((key >>> 12) & 255);
}
