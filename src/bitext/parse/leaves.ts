/**
 * The model's second stage: the leaves that a pair's words may stand under, and their costs.
 * A word without a link is generated from its leaf. Two linked words are generated together, by the
 * geometric mean of P(e | tag) P(f | e) and P(f | tag) P(e | f), so that neither language leads.
 */
import type { BitextLexicon } from '../train/count-words.js';
import { costOf, linkedLeaf, NO_TAG, NOTHING, unlinkedLeaf } from '../grammar.js';
import type { WordPair } from '../pair.js';
import { isDistinctive, stemOf } from '../spelling.js';
import { WordModel, type WordScores } from './word-model.js';

/** An English word may take the tags that have this share of its likeliest tag's probability. */
const TAG_BEAM = 0.01;
/** Two words may be linked if that is at least this share as likely as their meeting by chance. */
const LINK_BEAM = 0.02;
/** The share of unseen translations that are cognates. */
const COGNATES = 0.1;

export interface LeafCandidate {
  symbol: number;
  /** Its word's position in the source and in the target, or NOTHING. */
  positions: [number, number];
  /** What each of the two words costs. The leaf's cost is the sum. */
  costs: [number, number];
}

/** For each word of one language, how many links it had, and to how many different words. */
interface LinkTotals {
  tokens: Float64Array;
  types: Float64Array;
}

export class LeafModel {
  private readonly models: WordModel[];
  private readonly totals: LinkTotals[];

  constructor(
    private readonly lexicon: BitextLexicon,
    tagCount: number,
  ) {
    const { vocabularies, links } = lexicon;
    this.models = vocabularies.map((vocabulary) => new WordModel(vocabulary, tagCount));
    this.totals = vocabularies.map(({ words }) => ({
      tokens: new Float64Array(words.length),
      types: new Float64Array(words.length),
    }));
    for (let source = 0; source + 1 < links.starts.length; source++) {
      for (let e = links.starts[source]; e < links.starts[source + 1]; e++) {
        [source, links.columns[e]].forEach((word, side) => {
          this.totals[side].tokens[word] += links.counts[e];
          this.totals[side].types[word]++;
        });
      }
    }
  }

  leavesOf({ source, target }: WordPair): LeafCandidate[] {
    const [english, foreign] = [source, target].map((words, side) =>
      words.map((word, i) => ({ ...this.models[side].score(word, i === 0), stem: stemOf(word) })),
    );
    const leaves: LeafCandidate[] = [];
    const add = (symbol: number, i: number, k: number, p: number, q: number): void => {
      if (p > 0 && q > 0) leaves.push({ symbol, positions: [i, k], costs: [costOf(p), costOf(q)] });
    };
    foreign.forEach((f, k) =>
      add(unlinkedLeaf(NO_TAG), NOTHING, k, 1, f.emissions[unlinkedLeaf(NO_TAG)]),
    );
    english.forEach((e, i) => {
      const least = TAG_BEAM * Math.max(...e.tags);
      const tags = [...e.tags.keys()].filter((tag) => e.tags[tag] >= least);
      for (const leaf of tags.map(unlinkedLeaf)) add(leaf, i, NOTHING, e.emissions[leaf], 1);
      foreign.forEach((f, k) => {
        const [p, q] = this.translations([e, f], e.stem === f.stem && isDistinctive(e.stem));
        if (Math.sqrt((p * q) / (e.probability * f.probability)) < LINK_BEAM) return;
        for (const leaf of tags.map(linkedLeaf)) {
          add(leaf, i, k, Math.sqrt(p * e.emissions[leaf]), Math.sqrt(q * f.emissions[leaf]));
        }
      });
    });
    return leaves;
  }

  /** P(e | f) and P(f | e), by Witten-Bell smoothing. */
  private translations(words: WordScores[], areAlike: boolean): number[] {
    const { starts, columns, counts } = this.lexicon.links;
    const [e, f] = words.map((word) => word.number);
    const entry = e < 0 ? -1 : columns.subarray(starts[e], starts[e + 1]).indexOf(f);
    const count = entry < 0 ? 0 : counts[starts[e] + entry];
    return words.map(({ probability }, side) => {
      const { tokens, types } = this.totals[1 - side];
      const given = words[1 - side].number;
      const unseen = types[given] || 1;
      const byChance = (1 - COGNATES) * probability + (areAlike ? COGNATES : 0);
      return (count + unseen * byChance) / ((tokens[given] ?? 0) + unseen);
    });
  }
}
