/**
 * Which given word each generated word comes from, as posteriors: under IBM Model 1 (Brown et al.
 * 1993), and under the HMM of Vogel et al. 1996, whose null states remember the last position.
 *
 * Both turn a table of emission probabilities into posteriors in place. With `n` given words it has
 * a row of `n + 1` for each generated word: the null word first, then the positions from 1.
 */
import { MOST_WORDS } from '../pair.js';

export const NULL_PROBABILITY = 0.1;
/** Longer jumps share one count in each direction. */
const FARTHEST = 7;

export function model1Posteriors(table: Float64Array, n: number, m: number): void {
  for (let row = 0; row < m * (n + 1); row += n + 1) {
    let total = 0;
    for (let i = 0; i <= n; i++) total += table[row + i];
    for (let i = 0; i <= n; i++) table[row + i] /= total;
  }
}

const bucketOf = (jump: number): number => Math.max(-FARTHEST, Math.min(FARTHEST, jump)) + FARTHEST;

export class Hmm {
  /** The weight of each length of jump, from `-FARTHEST`. It starts with a leaning to +1. */
  private weights = Float64Array.from(
    { length: 2 * FARTHEST + 1 },
    (_, b) => 1 / (1 + Math.abs(b - FARTHEST - 1)),
  );
  private counts = new Float64Array(2 * FARTHEST + 1);
  private readonly transitionsByLength = new Map<number, Float64Array>();
  /** By step and last position, scaled to sum to 1 at each step. */
  private readonly forward = new Float64Array((MOST_WORDS + 1) ** 2);
  private readonly scales = new Float64Array(MOST_WORDS);
  private backward = new Float64Array(MOST_WORDS + 1);
  private earlier = new Float64Array(MOST_WORDS + 1);

  /** From each position (0 is the start) to each word, and in column 0 to the sentence's end. */
  transitions(n: number): Float64Array {
    let table = this.transitionsByLength.get(n);
    if (table) return table;
    this.transitionsByLength.set(n, (table = new Float64Array((n + 1) ** 2)));
    for (let from = 0; from <= n; from++) {
      const row = table.subarray(from * (n + 1), (from + 1) * (n + 1));
      for (let to = 1; to <= n + 1; to++) {
        const sharing =
          to - from >= FARTHEST
            ? n + 2 - from - FARTHEST
            : from - to >= FARTHEST
              ? from - FARTHEST
              : 1;
        row[to % (n + 1)] = this.weights[bucketOf(to - from)] / sharing;
      }
      const total = row.reduce((sum, weight) => sum + weight);
      for (let to = 0; to <= n; to++) row[to] *= (1 - NULL_PROBABILITY) / total;
    }
    return table;
  }

  /** Also counts the jumps, for `update`. */
  posteriors(table: Float64Array, n: number, m: number): void {
    const { forward, counts } = this;
    const width = n + 1;
    const transitions = this.transitions(n);
    this.forwardPass(table, n, m);
    let ending = 0;
    for (let from = 0; from <= n; from++)
      ending += forward[m * width + from] * transitions[from * width];
    for (let from = 0; from <= n; from++) this.backward[from] = transitions[from * width] / ending;

    for (let step = m - 1; step >= 0; step--) {
      const { backward, earlier } = this;
      const row = step * width;
      let nullPosterior = 0;
      for (let from = 0; from <= n; from++) {
        earlier[from] = (NULL_PROBABILITY * table[row] * backward[from]) / this.scales[step];
        nullPosterior += forward[row + from] * earlier[from];
      }
      table[row] = nullPosterior;
      for (let to = 1; to <= n; to++) {
        const rest = (table[row + to] * backward[to]) / this.scales[step];
        let posterior = 0;
        for (let from = 0; from <= n; from++) {
          const onward = transitions[from * width + to] * rest;
          const jumped = forward[row + from] * onward;
          earlier[from] += onward;
          posterior += jumped;
          counts[bucketOf(to - from)] += jumped;
        }
        table[row + to] = posterior;
      }
      [this.backward, this.earlier] = [earlier, backward];
    }
  }

  update(): void {
    this.weights = this.counts.map((count) => count + 1);
    this.counts = new Float64Array(this.counts.length);
    this.transitionsByLength.clear();
  }

  private forwardPass(table: Float64Array, n: number, m: number): void {
    const { forward } = this;
    const width = n + 1;
    const transitions = this.transitions(n);
    forward.fill(0, 0, width)[0] = 1;
    for (let step = 0; step < m; step++) {
      const row = step * width;
      let total = 0;
      for (let to = 0; to <= n; to++) {
        let arriving = 0;
        for (let from = 0; to > 0 && from <= n; from++) {
          arriving += forward[row + from] * transitions[from * width + to];
        }
        const staying = forward[row + to] * NULL_PROBABILITY * table[row];
        total += forward[row + width + to] = arriving * table[row + to] + staying;
      }
      for (let to = 0; to <= n; to++) forward[row + width + to] /= total;
      this.scales[step] = total;
    }
  }
}
