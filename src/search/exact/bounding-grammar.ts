/**
 * The bounding grammar: a relaxed projection that is coarse only where that costs little.
 *
 * Joining substates throughout, as a level of the hierarchy does, loosens every rule, and the slack
 * grows with each word. But most of a split grammar's weights are tiny: smoothing gives each column
 * to every parent, and many columns are hardly ever used. So those alone are *covered*, by a rule
 * at least as heavy in which a parent stands for every substate, or a child for any.
 * Every derivation thus has one here that costs no more, and likely ones have no cheaper one.
 * kernels/exact/covers.ts chooses the covers.
 */
import {
  BoundRuleRecord,
  CandidateRecord,
  ColumnRecord,
  CoveringRecord,
  type Kernels,
} from '../../wasm/generated/exact.js';
import type { Heap } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import { rangeOf, type ColumnGrammar } from './columns.js';
import type { BoundRows } from './rows.js';

/** How much is covered. It affects only speed, and with both at 0 nothing is. */
export interface Looseness {
  /** How many uses in an average tree a cover may add, for each column that it saves. */
  tolerance: number;
  /**
   * Below 1. What builds one substate of a phrase also builds all the others, with this share of
   * its weight among them.
   */
  siblingShare: number;
}

/** Takes a rule between rows, with its cost in nats. `left` is -1 if it has one child. */
export type RuleSink = (row: number, left: number, right: number, cost: number) => void;

/**
 * Is told of each true binary rule with a tag child, before the rules that stand for it. Its
 * *summary* is one rule between rows that costs no more than any of those. `tag` is the row of the
 * cheapest top of its first tag.
 */
export type SummarySink = (tag: number, ...summary: Parameters<RuleSink>) => void;

/** Scales the tolerance by the number of a binary rule's children that are tags: they save less. */
const WORTH_BY_TAGS = [1, 0.6, 0.05];
/** The prior of a substate that is never expected. */
const LEAST_PRIOR = 1e-6;
/** A symbol's substates fit in a byte. */
const MOST_SUBSTATES = 256;

/** By substate, its expected count over the largest of its symbol's. */
function priorsOf({ symbols, offsets }: ColumnGrammar, expected: Float32Array): Float64Array {
  const most = Array.from({ length: offsets.length - 1 }, (_, symbol) =>
    Math.max(...rangeOf(expected, offsets, symbol)),
  );
  return Float64Array.from(symbols, (symbol, x) =>
    most[symbol] > 0 ? Math.max(LEAST_PRIOR, expected[x] / most[symbol]) : 1,
  );
}

export class BoundingGrammar {
  /** What the row for any substate of a symbol charges for each. */
  private readonly priors: Float64Array;

  /** `expected` counts each substate in an average tree. It affects only speed. */
  constructor(
    private readonly heap: Heap,
    private readonly kernels: Kernels,
    private readonly grammar: ColumnGrammar,
    private readonly rows: BoundRows,
    private readonly expected: Float32Array,
    private readonly looseness: Looseness,
  ) {
    this.priors = priorsOf(grammar, expected);
  }

  /** The sinks must leave the heap alone. Rules with the same first tag come together. */
  forEachRule(add: RuleSink, addSummary?: SummarySink): void {
    const { grammar, rows, priors } = this;
    const { symbols, offsets, backbone, record } = grammar;
    this.heap.withScratch(() => this.addTrueRules(add, addSummary));
    symbols.forEach((symbol, x) => {
      if (symbol >= backbone.tags) {
        const sibling = this.looseness.siblingShare / (offsets[symbol + 1] - offsets[symbol]);
        if (sibling > 0) add(rows.everyBottoms[symbol], -1, rows.bottoms[x], -Math.log(sibling));
        add(rows.bottoms[x], -1, rows.everyBottoms[symbol], 0);
        add(rows.tops[x], -1, rows.everyTops[symbol], 0);
      }
      add(rows.tops[x], -1, rows.bottoms[x], record.unaryShift);
      add(rows.anyTops[symbol], -1, rows.tops[x], -Math.log(priors[x]));
      add(rows.cheapestTops[symbol], -1, rows.tops[x], 0);
    });
    for (const row of rows.cheapestTops.subarray(backbone.tags)) add(rows.cheapest, -1, row, 0);
  }

  /** Adds the true grammar's rules, or their covers. */
  private addTrueRules(add: RuleSink, addSummary?: SummarySink): void {
    const { heap, kernels } = this;
    const { columns, backbone } = this.grammar;
    const { parents, lefts, rights, tags } = backbone;
    const { everyBottoms, cheapestTops } = this.rows;
    const sizes = columns.slice(1).map((end, rule) => (end - columns[rule]) / ColumnRecord.BYTES);
    const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
    const covering = this.storeCovering(largest);
    const made = heap.reserve(largest * MOST_SUBSTATES * BoundRuleRecord.BYTES);
    const bound = new BoundRuleRecord(heap);
    const firstTags = lefts.map((left, rule) => {
      if (left < tags) return left;
      return rights[rule] < tags ? rights[rule] : -1;
    });
    const order = [...sizes.keys()].filter((rule) => sizes[rule] > 0);
    order
      .sort((a, b) => firstTags[a] - firstTags[b])
      .forEach((rule) => {
        const tagChildren =
          lefts[rule] < 0 ? 0 : Number(lefts[rule] < tags) + Number(rights[rule] < tags);
        covering.tolerance = this.looseness.tolerance * WORTH_BY_TAGS[tagChildren];
        covering.next = made;
        kernels.coverRule(covering.at, columns[rule], columns[rule + 1]);
        if (tagChildren > 0) {
          const [left, right] = [cheapestTops[lefts[rule]], cheapestTops[rights[rule]]];
          addSummary?.(
            cheapestTops[firstTags[rule]],
            everyBottoms[parents[rule]],
            left,
            right,
            covering.least,
          );
        }
        for (let at = made, end = covering.next; at < end; at += BoundRuleRecord.BYTES) {
          bound.at = at;
          add(bound.row, bound.left, bound.right, bound.cost);
        }
      });
  }

  /** `columns` is the most that a rule has. */
  private storeCovering(columns: number): CoveringRecord {
    const { heap, rows, priors } = this;
    return storeRecord(heap, CoveringRecord, {
      siblingShare: this.looseness.siblingShare,
      grammar: this.grammar.record.at,
      expected: heap.copy(this.expected),
      priors: heap.copy(new Uint8Array(priors.buffer)),
      bottoms: heap.copy(rows.bottoms),
      tops: heap.copy(rows.tops),
      anyTops: heap.copy(rows.anyTops),
      everyBottoms: heap.copy(rows.everyBottoms),
      everyTops: heap.copy(rows.everyTops),
      candidates: heap.reserve(columns * CandidateRecord.BYTES),
      weights: heap.reserve(MOST_SUBSTATES * 8),
    });
  }
}
