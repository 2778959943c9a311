/**
 * Synchronous binarisation by shift and reduce (Zhang, Huang, Gildea and Knight 2006): each step
 * joins two children that are neighbours in both languages. Linear in the rule's length.
 */
import { NO_TAG, NOTHING, unlinkedLeaf } from '../grammar.js';

/** A symbol, or two steps in English order. */
export type BinaryForm = number | BinaryStep;

export interface BinaryStep {
  left: BinaryForm;
  right: BinaryForm;
  inverted: boolean;
}

const join = (left: BinaryForm, right: BinaryForm): BinaryForm => ({
  left,
  right,
  inverted: false,
});

/**
 * `order` is a `TreeRule`'s, and `unlinkedAt` gives the symbol of a target word at a place in it.
 * Null if the permutation, such as 2 4 1 3, has no binary form.
 */
export function binarizeRule(
  children: number[],
  order: number[],
  unlinkedAt: (place: number) => number = () => unlinkedLeaf(NO_TAG),
): BinaryForm | null {
  const linked = order.filter((child) => child !== NOTHING);
  if (linked.length === 0) return (children as BinaryForm[]).reduce(join);

  const steps: BinaryForm[] = [...children];
  const inEnglish = children.map((_, child) => (linked.includes(child) ? child : NOTHING));
  attachUnlinked(steps, inEnglish, (child) => children[child]);
  attachUnlinked(steps, order, unlinkedAt);

  const stack: { step: BinaryForm; low: number; high: number }[] = [];
  for (const child of inEnglish.filter((place) => place !== NOTHING)) {
    const rank = linked.indexOf(child);
    let right = { step: steps[child], low: rank, high: rank };
    for (let left; (left = stack.at(-1)); stack.pop()) {
      const inverted = right.high + 1 === left.low;
      if (!inverted && left.high + 1 !== right.low) break;
      const step = { left: left.step, right: right.step, inverted };
      right = { step, low: Math.min(left.low, right.low), high: Math.max(left.high, right.high) };
    }
    stack.push(right);
  }
  return stack.length === 1 ? stack[0].step : null;
}

/** Joins what stands on one side only to the linked child after it there, or else to the last. */
function attachUnlinked(
  steps: BinaryForm[],
  side: number[],
  symbolAt: (place: number) => number,
): void {
  const last = side.findLastIndex((child) => child !== NOTHING);
  let host = side[last];
  for (let place = last + 1; place < side.length; place++)
    steps[host] = join(steps[host], symbolAt(place));
  for (let place = last - 1; place >= 0; place--) {
    if (side[place] === NOTHING) steps[host] = join(symbolAt(place), steps[host]);
    else host = side[place];
  }
}
