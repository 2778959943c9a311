/**
 * The lexicon's maximisation step as two sparse matrices, which depend on no grammar. The first
 * makes each class row's distribution over substates from the entries' counts; the second makes
 * each entry's P(substate | tag, word) from rows.
 *
 * Vectors are numbered: the entries' counts, the lexicon's rows, then each tag's own distribution.
 */
import { WORD_LINKS, findRow, mixRows } from '../../grammar/lexicon.js';
import type { Entries } from './entries.js';

/** A weighted sum of vectors. */
export interface Mixture {
  /** The number of the vector or entry that gets the sum. */
  target: number;
  /** The tag whose substates the vectors are over. */
  tag: number;
  /** vector, weight, vector, weight... */
  terms: number[];
}

export interface Mixtures {
  /** Targets are vectors. */
  classes: Mixture[];
  /** Targets are entries. */
  words: Mixture[];
  /** The vector of the lexicon's first row. */
  firstRow: number;
  /** The vector of the first tag. */
  firstTag: number;
}

/**
 * `discount` is taken off each word's count. With about 1, a word seen once is scored by its
 * classes alone, as it would be if it were new, and so cannot simply confirm its own substate.
 */
export function buildMixtures({ lexicon, entries }: Entries, discount: number): Mixtures {
  const firstRow = entries.length;
  const firstTag = firstRow + lexicon.rowTags.length;
  const classes = new Map<number, Mixture>();
  const contribute = (target: number, tag: number, entry: number, weight: number): void => {
    if (!classes.has(target)) classes.set(target, { target, tag, terms: [] });
    classes.get(target)!.terms.push(entry, weight);
  };
  const entryOfRow = new Map(entries.map(({ row }, entry) => [row, entry]));
  const words = entries.map(({ tag, count, chain }, entry): Mixture => {
    contribute(firstTag + tag, tag, entry, 1 / lexicon.tagCounts[tag]);
    for (const feature of chain.slice(WORD_LINKS)) {
      const row = findRow(lexicon, feature, tag);
      if (row >= 0) contribute(firstRow + row, tag, entry, 1 / (count * lexicon.rowCounts[row]));
    }
    const terms = [firstTag + tag, lexicon.smoothing];
    mixRows(lexicon, chain, tag, discount, (row, weight) => {
      const source = entryOfRow.get(row);
      // What a frequent word takes from its classes is too little to be worth computing.
      if (weight < 1e-3) return;
      if (source === undefined) terms.push(firstRow + row, weight);
      else terms.push(source, weight / entries[source].count);
    });
    return { target: entry, tag, terms };
  });
  return { classes: [...classes.values()], words, firstRow, firstTag };
}
