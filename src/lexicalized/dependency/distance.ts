/** Sides, and the bins of distance that dependency costs may depend on. */

export type Side = typeof LEFT | typeof RIGHT;
export const LEFT = 0;
export const RIGHT = 1;
export const SIDES = [LEFT, RIGHT] as const;

/** As many as a vector has lanes. */
export const BINS = 4;

/**
 * The bin of a half that ends `offset` boundaries after the start of its head's word. It goes by
 * the words between the head and that end: none, one, up to five, or more. Bin 0 is also the
 * valence: the head has no dependent on that side yet.
 */
export function binOf(offset: number): number {
  const between = offset > 0 ? offset - 1 : 0 - offset;
  return between < 2 ? between : between <= 5 ? 2 : 3;
}
