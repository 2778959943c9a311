/**
 * The symbols of the bounding grammar, each a row of its tables. Phrases' rows come before tags'.
 * Besides its substates' bottoms and tops, a symbol has four rows that stand for any substate.
 */
import type { ColumnGrammar } from './columns.js';

export class BoundRows {
  /** By substate, the row of its bottom. */
  readonly bottoms: Int32Array;
  /** By substate, the row of its top. */
  readonly tops: Int32Array;
  /** By symbol, the row of its cheapest top once each is charged its prior, for use as a child. */
  readonly anyTops: Int32Array;
  /** By symbol, the same with no charge. */
  readonly cheapestTops: Int32Array;
  /** By symbol, the row from which each of its bottoms is built. */
  readonly everyBottoms: Int32Array;
  /** By symbol, the row from which each of its tops is built. */
  readonly everyTops: Int32Array;
  /** The row of the cheapest top of any phrase. It is no rule's child. */
  readonly cheapest: number;
  /** By row: substate * 2 + layer, or -1 for a row that stands for any substate. */
  readonly items: Int32Array;
  /** How many rows, from the first, are the phrases' that can be a binary rule's child. */
  readonly childRows: number;
  /** How many rows the phrases have. */
  readonly phraseRows: number;
  /** How many substates the tags have. */
  readonly tagSubstates: number;
  /** How many rows there are. */
  readonly count: number;

  constructor({ backbone: { labels, tags }, offsets, symbols }: ColumnGrammar) {
    [this.bottoms, this.tops] = [0, 1].map(() => new Int32Array(symbols.length));
    [this.anyTops, this.cheapestTops, this.everyBottoms, this.everyTops] = [0, 1, 2, 3].map(
      () => new Int32Array(labels.length),
    );
    let next = 0;
    const number = (rows: Int32Array, from: number, to: number): void => {
      for (let i = from; i < to; i++) rows[i] = next++;
    };
    const numberSymbols = (from: number, to: number): void => {
      for (let symbol = from; symbol < to; symbol++) {
        number(this.tops, offsets[symbol], offsets[symbol + 1]);
        number(this.anyTops, symbol, symbol + 1);
        number(this.cheapestTops, symbol, symbol + 1);
      }
      number(this.bottoms, offsets[from], offsets[to]);
      number(this.everyBottoms, from, to);
      number(this.everyTops, from, to);
    };
    numberSymbols(tags, labels.length);
    this.cheapest = next++;
    numberSymbols(0, tags);
    this.childRows = this.bottoms[offsets[tags]];
    this.phraseRows = this.tops[0];
    this.tagSubstates = offsets[tags];
    this.count = next;
    this.items = new Int32Array(next).fill(-1);
    this.bottoms.forEach((row, substate) => (this.items[row] = substate * 2));
    this.tops.forEach((row, substate) => (this.items[row] = substate * 2 + 1));
  }
}
