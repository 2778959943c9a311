/** Seeded random numbers from 32-bit integer arithmetic, and so the same on every machine. */

/** Mixes two integers into 32 well-spread bits. */
export function mix(a: number, b: number): number {
  let x = Math.imul(a ^ (a >>> 16), 0x7feb352d) + Math.imul(b + 1, 0x9e3779b1);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** A number in [0, 1) that depends only on its arguments. */
export function uniformAt(seed: number, index: number): number {
  return mix(seed, index) / 2 ** 32;
}

export type Random = () => number;

export function randomFrom(seed: number): Random {
  let index = 0;
  return () => uniformAt(seed, index++);
}

/** The numbers 0..count-1 in a random order. */
export function permutation(count: number, random: Random): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const j = Math.floor(random() * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}
