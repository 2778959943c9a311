/** An averaged perceptron's weights: for each feature, those of the classes that it has met. */
export class SparseRows {
  /** By feature: where its row starts, then where it ends. A row has room for a power of 2 entries. */
  private readonly bounds: Int32Array;
  /** [entry][class, weight] */
  private entries = new Int32Array(1 << 12);
  /** By entry, the sum of time × change. */
  private sums = new Float64Array(1 << 11);
  /** How many entries the rows have taken. */
  private used = 0;

  constructor(features: number) {
    this.bounds = new Int32Array(2 * features);
  }

  /** Adds a feature's weights to the scores of their classes. */
  addTo(scores: Int32Array, feature: number): void {
    const { bounds, entries } = this;
    const end = 2 * bounds[2 * feature + 1];
    for (let at = 2 * bounds[2 * feature]; at < end; at += 2)
      scores[entries[at]] += entries[at + 1];
  }

  update(feature: number, choice: number, change: number, time: number): void {
    const end = this.bounds[2 * feature + 1];
    let entry = this.bounds[2 * feature];
    while (entry < end && this.entries[2 * entry] !== choice) entry++;
    if (entry === end) entry = this.append(feature, choice);
    this.entries[2 * entry + 1] += change;
    this.sums[entry] += change * time;
  }

  /** Visits each of a feature's weights, averaged over `time` steps. */
  forEachMean(feature: number, time: number, visit: (choice: number, mean: number) => void): void {
    const { bounds, entries, sums } = this;
    for (let entry = bounds[2 * feature]; entry < bounds[2 * feature + 1]; entry++) {
      visit(entries[2 * entry], entries[2 * entry + 1] - sums[entry] / time);
    }
  }

  /** A row that is full moves to the end, where it gets twice the room. */
  private append(feature: number, choice: number): number {
    const { bounds } = this;
    const [from, to] = [bounds[2 * feature], bounds[2 * feature + 1]];
    const size = to - from;
    if ((size & (size - 1)) === 0) {
      const start = this.reserve(Math.max(1, 2 * size));
      this.entries.copyWithin(2 * start, 2 * from, 2 * to);
      this.sums.copyWithin(start, from, to);
      bounds[2 * feature] = start;
      bounds[2 * feature + 1] = start + size;
    }
    const entry = bounds[2 * feature + 1]++;
    this.entries[2 * entry] = choice;
    return entry;
  }

  private reserve(count: number): number {
    this.used += count;
    if (this.used > this.sums.length) {
      const { entries, sums } = this;
      (this.entries = new Int32Array(4 * this.used)).set(entries);
      (this.sums = new Float64Array(2 * this.used)).set(sums);
    }
    return this.used - count;
  }
}
