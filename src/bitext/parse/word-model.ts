/** One language's words given their leaf symbols. A rare word backs off to its classes. */
import type { SparseCounts, Vocabulary } from '../train/count-words.js';
import { linkedLeaf, unlinkedLeaf } from '../grammar.js';
import { Numbering } from '../numbering.js';
import { classesOf, lowerForm } from '../spelling.js';

/** The pseudo-count of the wider estimate, when a class's tags are smoothed. */
const CLASS_SMOOTHING = 4;
/** The same for a word's tags. */
const WORD_SMOOTHING = 0.5;
/** The pseudo-count of an unknown word. */
const UNKNOWN = 0.5;

export interface WordScores {
  /** The word's number, or -1 if it is unknown. */
  number: number;
  /** P(word). */
  probability: number;
  /** P(tag | word) by tag. */
  tags: Float64Array;
  /** P(word | leaf) by leaf symbol; 0 for a symbol that this language never had. */
  emissions: Float64Array;
}

export class WordModel {
  private readonly words: Numbering;
  private readonly classes: Numbering;
  private readonly leafCounts: Float64Array;
  private readonly total: number;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly tagCount: number,
  ) {
    this.words = new Numbering(vocabulary.words);
    this.classes = new Numbering(vocabulary.classes);
    const { columns, counts } = vocabulary.wordLeaves;
    this.leafCounts = new Float64Array(2 * tagCount);
    columns.forEach((leaf, entry) => (this.leafCounts[leaf] += counts[entry]));
    this.total = sum(this.leafCounts);
  }

  score(word: string, isFirst: boolean): WordScores {
    const { leafCounts, total, vocabulary } = this;
    const number = this.words.find(lowerForm(word));
    const own = this.row(vocabulary.wordLeaves, number);
    let tags = this.smoothed(leafCounts, new Float64Array(this.tagCount), 0);
    for (const name of classesOf(word, isFirst)) {
      tags = this.smoothed(
        this.row(vocabulary.classLeaves, this.classes.find(name)),
        tags,
        CLASS_SMOOTHING,
      );
    }
    tags = this.smoothed(own, tags, WORD_SMOOTHING);

    // Whether a word has a link is smoothed apart from its tag, so that it keeps its tags without one.
    const probability = (sum(own) || UNKNOWN) / total;
    const emissions = leafCounts.map((count, leaf) => {
      if (count === 0) return 0;
      const tag = leaf >> 1;
      const ofItsKind = (own[leaf] + count / ofTag(leafCounts, tag)) / (ofTag(own, tag) + 1);
      return (tags[tag] * ofItsKind * probability * total) / count;
    });
    return { number, probability, tags, emissions };
  }

  private row({ starts, columns, counts }: SparseCounts, row: number): Float64Array {
    const byLeaf = new Float64Array(2 * this.tagCount);
    for (let e = starts[row]; row >= 0 && e < starts[row + 1]; e++) byLeaf[columns[e]] = counts[e];
    return byLeaf;
  }

  private smoothed(byLeaf: Float64Array, wider: Float64Array, weight: number): Float64Array {
    const total = sum(byLeaf) + weight;
    return wider.map((share, tag) => (ofTag(byLeaf, tag) + weight * share) / total);
  }
}

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
const ofTag = (byLeaf: Float64Array, tag: number): number =>
  byLeaf[linkedLeaf(tag)] + byLeaf[unlinkedLeaf(tag)];
