/** The lexicon's maximisation: features' distributions from words, and words' scores from them. */

/** One summand of a Mixture. */
@unmanaged
export class Term {
  /** The address of an f32 vector. */
  vector: usize;
  /** What it is multiplied by. */
  weight: f32;
}

/** A vector that is a weighted sum of others. */
@unmanaged
export class Mixture {
  /** Where the sum is written. */
  target: usize;
  /** The length of each vector. */
  bytes: usize;
  /** The start of a list of Term. */
  from: usize;
  /** The end of that list. */
  to: usize;
  /** A vector that the sum is divided by, lane by lane, or 0. */
  divisor: usize;
}

@inline
function addTerm(sum: v128, weight: v128, vector: v128): v128 {
  return f32x4.add(sum, f32x4.mul(weight, vector));
}

export function mix(mixture: Mixture): void {
  const target = mixture.target;
  const bytes = mixture.bytes;
  const end = mixture.to;
  // Sixteen substates at a time. Where fewer are left, the last four are summed again.
  for (let o: usize = 0; o < bytes; o += 64) {
    let a = f32x4.splat(0),
      b = a,
      c = a,
      d = a;
    const last = bytes - o - 16;
    const second = min<usize>(16, last);
    const third = min<usize>(32, last);
    const fourth = min<usize>(48, last);
    for (let at = mixture.from; at < end; at += offsetof<Term>()) {
      const weight = v128.load32_splat(at, offsetof<Term>('weight'));
      const vector = changetype<Term>(at).vector + o;
      a = addTerm(a, weight, v128.load(vector));
      b = addTerm(b, weight, v128.load(vector + second));
      c = addTerm(c, weight, v128.load(vector + third));
      d = addTerm(d, weight, v128.load(vector + fourth));
    }
    v128.store(target + o, a);
    v128.store(target + o + second, b);
    v128.store(target + o + third, c);
    v128.store(target + o + fourth, d);
  }
  if (mixture.divisor == 0) return;
  for (let o: usize = 0; o < bytes; o += 16) {
    const divisor = f32x4.add(v128.load(mixture.divisor + o), f32x4.splat(1e-12));
    v128.store(target + o, f32x4.div(v128.load(target + o), divisor));
  }
}

export function mixVectors(from: usize, to: usize): void {
  for (let at = from; at < to; at += offsetof<Mixture>()) mix(changetype<Mixture>(at));
}
