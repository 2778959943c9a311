/**
 * Constraints as the chart obeys them. A required span shuts every span that crosses it, and so is
 * a node of every binary tree that is left; what stands over a span is then a matter of which
 * steps (steps.ts) its filter allows.
 */
import { ROOT } from '../../tree/tree.js';
import type { Constraints, SpanConstraint } from './constraints.js';
import type { UnaryStep } from './steps.js';

/** For each step, whether it is allowed. */
export type Filter = Uint8Array;

/** A span with its filter. */
export interface Filtered {
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** The steps that it allows. */
  filter: Filter;
}

/** A word is a constituent in itself. The root is none, since every tree has it. */
function hasConstituent(
  { phrases, tag }: Pick<UnaryStep, 'phrases' | 'tag'>,
  label: string | undefined,
): boolean {
  if (label !== undefined) return tag === label || phrases.includes(label);
  return tag !== undefined || phrases.some((phrase) => phrase !== ROOT);
}

export class Restrictions {
  private readonly filtered = new Map<number, Filtered>();
  private readonly isCrossed: Uint8Array;
  private readonly shut: Filter;

  constructor(
    private readonly steps: readonly UnaryStep[],
    private readonly words: number,
    { require = [], forbid = [], top }: Constraints = {},
  ) {
    this.shut = new Uint8Array(steps.length);
    this.isCrossed = new Uint8Array(words * (words + 1));
    for (const span of require) {
      this.shutCrossing(span);
      this.allowOnly(span, (step) => hasConstituent(step, span.label));
    }
    for (const span of forbid) {
      const { label } = span;
      this.allowOnly(span, (step) =>
        label === undefined
          ? step.phrases.every((phrase) => phrase === ROOT)
          : !hasConstituent(step, label),
      );
    }
    if (top !== undefined) {
      this.allowOnly({ start: 0, end: words }, ({ phrases, tag }) => (phrases[1] ?? tag) === top);
    }
  }

  private allowOnly({ start, end }: SpanConstraint, allows: (step: UnaryStep) => boolean): void {
    const key = start * (this.words + 1) + end;
    const filter = this.filtered.get(key)?.filter ?? new Uint8Array(this.steps.length).fill(1);
    for (let s = 0; s < filter.length; s++) if (filter[s] && !allows(this.steps[s])) filter[s] = 0;
    this.filtered.set(key, { start, end, filter });
  }

  private shutCrossing({ start, end }: SpanConstraint): void {
    const row = this.words + 1;
    for (let i = 0; i < start; i++) this.isCrossed.fill(1, i * row + start + 1, i * row + end);
    for (let i = start + 1; i < end; i++) this.isCrossed.fill(1, i * row + end + 1, (i + 1) * row);
  }

  filterAt(start: number, end: number): Filter | undefined {
    const key = start * (this.words + 1) + end;
    return this.isCrossed[key] ? this.shut : this.filtered.get(key)?.filter;
  }

  *crossed(): Iterable<Filtered> {
    const row = this.words + 1;
    for (let key = 0; key < this.isCrossed.length; key++) {
      if (this.isCrossed[key])
        yield { start: Math.floor(key / row), end: key % row, filter: this.shut };
    }
  }

  /** A span may be listed twice, and then the later filter holds. */
  *filters(): Iterable<Filtered> {
    yield* this.filtered.values();
    yield* this.crossed();
  }
}
