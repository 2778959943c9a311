/** Counts of outcomes by context, each smoothed by Witten-Bell toward a wider context. */

/** The weight of a context's distinct outcomes against its count. Tuned on masc/dev. */
const DIVERSITY = 3;

export class SmoothedCounts {
  private readonly counts = new Map<number, number>();
  total = 0;

  constructor(private readonly wider: SmoothedCounts | null) {}

  /** A wider context counts an outcome once for each narrower one, since it serves unseen outcomes. */
  add(outcome: number, count: number): void {
    if (!this.counts.has(outcome)) this.wider?.add(outcome, 1);
    this.counts.set(outcome, (this.counts.get(outcome) ?? 0) + count);
    this.total += count;
  }

  probability(outcome: number): number {
    const count = this.counts.get(outcome) ?? 0;
    if (!this.wider) return count / this.total;
    const weight = DIVERSITY * this.counts.size || 1;
    return (count + weight * this.wider.probability(outcome)) / (this.total + weight);
  }

  /** The outcomes that were seen here, or that have at least the probability that `least` gives. */
  likely(least: (outcome: number) => number): number[] {
    return this.outcomes().filter((o) => this.counts.has(o) || this.probability(o) >= least(o));
  }

  private outcomes(): number[] {
    return this.wider?.outcomes() ?? [...this.counts.keys()];
  }
}

export class CountsByContext {
  private readonly choices = new Map<string, SmoothedCounts>();

  /** The names are of ever wider contexts. */
  get([name, ...wider]: string[]): SmoothedCounts {
    let choice = this.choices.get(name);
    if (!choice)
      this.choices.set(name, (choice = new SmoothedCounts(wider[0] ? this.get(wider) : null)));
    return choice;
  }
}
