/**
 * The bounding grammar: a relaxed projection that is coarse only where that costs little.
 *
 * Joining substates throughout, as a level of the hierarchy does, loosens every rule, and the slack
 * grows with each word. But most of a split grammar's weights are tiny: smoothing gives each column
 * to every parent, and many columns are hardly ever used. So those alone are *covered*, by a rule
 * at least as heavy in which a parent stands for every substate, or a child for any.
 * Every derivation thus has one here that costs no more, and likely ones have no cheaper one.
 */
import { rangeOf, type Column, type ColumnGrammar } from './columns.js';
import type { BoundRows } from './rows.js';

/** Takes a rule between rows, with its cost in nats. `left` is -1 if it has one child. */
export type RuleSink = (row: number, left: number, right: number, cost: number) => void;

/** Scales the tolerance of rules over two tags, which serve one width only and so save less. */
const TAG_PAIR_WORTH = 0.1;
/** The least share of its symbol's uses that a substate is taken to have. */
const LEAST_SHARE = 1e-6;

/** The heaviest weight within `reach` of the lightest; or 0 unless it would cover two or more. */
function floorOf(weights: Float64Array, count: number, reach: number): number {
  let lightest = Infinity;
  for (let p = 0; p < count; p++) if (weights[p] < lightest) lightest = weights[p];
  let floor = 0;
  let covered = 0;
  for (let p = 0; p < count; p++) {
    if (!(weights[p] > 0 && weights[p] < lightest + reach)) continue;
    if (weights[p] > floor) floor = weights[p];
    covered++;
  }
  return covered > 1 ? floor : 0;
}

export class BoundingGrammar {
  /** By symbol, how often a tree has it. */
  private readonly counts: Float64Array;
  /** By substate, its share of its symbol's count. */
  private readonly shares: Float64Array;
  /** By substate, that share over the largest of its symbol's. */
  private readonly priors: Float64Array;
  private readonly scratch = [new Float64Array(256), new Float64Array(256)];

  /**
   * `expected` counts each substate in an average tree. `tolerance` is how often, by those counts,
   * a tree may use what one cover adds; with 0 nothing is covered. Both affect only speed.
   */
  constructor(
    private readonly grammar: ColumnGrammar,
    private readonly rows: BoundRows,
    private readonly expected: Float32Array,
    private readonly tolerance: number,
  ) {
    const { backbone, symbols, offsets } = grammar;
    this.counts = new Float64Array(backbone.labels.length);
    symbols.forEach((symbol, x) => (this.counts[symbol] += expected[x]));
    this.shares = Float64Array.from(symbols, (symbol, x) =>
      Math.max(LEAST_SHARE, expected[x] / this.counts[symbol] || 0),
    );
    this.priors = this.shares.map(
      (share, x) => share / Math.max(...rangeOf(this.shares, offsets, symbols[x])),
    );
  }

  forEachRule(add: RuleSink): void {
    const { grammar, rows } = this;
    grammar.columns.forEach((columns, rule) => this.addColumns(rule, columns, add));
    grammar.symbols.forEach((symbol, x) => {
      if (symbol >= grammar.backbone.tags) {
        add(rows.bottoms[x], -1, rows.everyBottoms[symbol], 0);
        add(rows.tops[x], -1, rows.everyTops[symbol], 0);
        add(rows.cheapest, -1, rows.tops[x], 0);
      }
      add(rows.tops[x], -1, rows.bottoms[x], grammar.unaryShift);
      add(rows.anyTops[symbol], -1, rows.tops[x], -Math.log(this.priors[x]));
    });
  }

  private toleranceOf(rule: number): number {
    const { lefts, rights, tags } = this.grammar.backbone;
    return this.tolerance * (lefts[rule] < tags && rights[rule] < tags ? TAG_PAIR_WORTH : 1);
  }

  /** A binary rule's rarest columns share one, whose children stand for any substate. */
  private addColumns(rule: number, columns: readonly Column[], add: RuleSink): void {
    const { grammar, rows, shares, priors, expected } = this;
    const { parents, lefts, rights } = grammar.backbone;
    const parent = parents[rule];
    const first = grammar.offsets[parent];
    const count = grammar.offsets[parent + 1] - first;
    const tolerance = this.toleranceOf(rule);
    const [weights, rare] = this.scratch;
    rare.fill(0, 0, count);
    for (const { left, right, at, step } of columns) {
      let uses = 0;
      let heaviest = 0;
      for (let p = 0; p < count; p++) {
        weights[p] = grammar.weights[at + p * step];
        uses += weights[p] * expected[first + p];
        if (weights[p] > heaviest) heaviest = weights[p];
      }
      if (left < 0) {
        this.addColumn(rule, -1, rows.bottoms[right], weights, add);
        continue;
      }
      // A row for any substate charges each its prior, and the rule gives that back. So its weight
      // could pass 1, which no cost can express.
      const prior = priors[left] * priors[right];
      const isRare = uses < tolerance * shares[left] * shares[right];
      if (isRare && heaviest <= prior) {
        for (let p = 0; p < count; p++) rare[p] = Math.max(rare[p], weights[p] / prior);
      } else this.addColumn(rule, rows.tops[left], rows.tops[right], weights, add);
    }
    if (lefts[rule] < 0) return;
    this.addColumn(rule, rows.anyTops[lefts[rule]], rows.anyTops[rights[rule]], rare, add);
  }

  /** The parent's lightest substates share one rule, and the others get their own. */
  private addColumn(
    rule: number,
    left: number,
    right: number,
    weights: Float64Array,
    add: RuleSink,
  ): void {
    const { grammar, rows } = this;
    const parent = grammar.backbone.parents[rule];
    const isUnary = left < 0;
    const shift = isUnary ? grammar.unaryShift : grammar.binaryShift;
    const layer = isUnary ? rows.tops : rows.bottoms;
    const every = isUnary ? rows.everyTops : rows.everyBottoms;
    const first = grammar.offsets[parent];
    const count = grammar.offsets[parent + 1] - first;
    const floor = floorOf(weights, count, this.toleranceOf(rule) / this.counts[parent]);
    if (floor > 0) add(every[parent], left, right, shift - Math.log(floor));
    for (let p = 0; p < count; p++) {
      if (weights[p] > floor) add(layer[first + p], left, right, shift - Math.log(weights[p]));
    }
  }
}
