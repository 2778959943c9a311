/** The counts behind the model's second stage, in which leaves generate words. */
import { NOTHING, RARE_WORD } from '../grammar.js';
import { Numbering } from '../numbering.js';
import { classesOf, lowerForm } from '../spelling.js';

/** A word seen no more often than this also counts for its classes, or is no terminal of its own. */
const RARE = 3;

/** A sparse table: row `r` has the entries from `starts[r]` up to `starts[r + 1]`, by rising column. */
export interface SparseCounts {
  starts: Int32Array;
  columns: Int32Array;
  counts: Int32Array;
}

/** One language's words. */
export interface Vocabulary {
  /** In lower case. */
  words: string[];
  /** How often each word stood under each leaf symbol. */
  wordLeaves: SparseCounts;
  /** The classes of rare words: shapes, and shapes with endings. */
  classes: string[];
  /** How often a rare word of each class stood under each leaf symbol. */
  classLeaves: SparseCounts;
}

export interface BitextLexicon {
  vocabularies: [source: Vocabulary, target: Vocabulary];
  /** How often each source word was linked to each target word. */
  links: SparseCounts;
}

/** A training pair with at most one link a word. */
export interface TaggedPair {
  words: [source: readonly string[], target: readonly string[]];
  leaves: [source: number[], target: number[]];
  /** For each source word its target word, or NOTHING. */
  partners: number[];
}

export class CountTable {
  private readonly rows: Map<number, number>[] = [];

  add(row: number, column: number): void {
    (this.rows[row] ??= new Map()).set(column, this.get(row, column) + 1);
  }

  get(row: number, column: number): number {
    return this.rows[row]?.get(column) ?? 0;
  }

  table(height: number): SparseCounts {
    const rows = Array.from({ length: height }, (_, row) =>
      [...(this.rows[row] ?? [])].sort(([a], [b]) => a - b),
    );
    const starts = new Int32Array(height + 1);
    rows.forEach(({ length }, row) => (starts[row + 1] = starts[row] + length));
    const entries = rows.flat();
    return {
      starts,
      columns: Int32Array.from(entries, ([column]) => column),
      counts: Int32Array.from(entries, ([, count]) => count),
    };
  }
}

/** One language's sentences as the terminals of a lexicalized grammar. */
export function terminalsOf(sentences: readonly (readonly string[])[]): string[][] {
  const lowered = sentences.map((words) => words.map(lowerForm));
  const frequencies = new Map<string, number>();
  for (const word of lowered.flat()) frequencies.set(word, (frequencies.get(word) ?? 0) + 1);
  return lowered.map((words) =>
    words.map((word) => (frequencies.get(word)! > RARE ? word : RARE_WORD)),
  );
}

export function countWords(pairs: readonly TaggedPair[]): BitextLexicon {
  const [source, target] = [0, 1].map((side) => countSide(pairs, side));
  const links = new CountTable();
  pairs.forEach(({ partners }, pair) => {
    partners.forEach((k, i) => {
      if (k !== NOTHING) links.add(source.sentences[pair][i], target.sentences[pair][k]);
    });
  });
  return {
    vocabularies: [source.vocabulary, target.vocabulary],
    links: links.table(source.vocabulary.words.length),
  };
}

function countSide(
  pairs: readonly TaggedPair[],
  side: number,
): { vocabulary: Vocabulary; sentences: number[][] } {
  const [words, classes] = [new Numbering(), new Numbering()];
  const sentences = pairs.map((pair) => pair.words[side].map((word) => words.add(lowerForm(word))));
  const frequencies = new Int32Array(words.names.length);
  for (const sentence of sentences) for (const word of sentence) frequencies[word]++;

  const [wordLeaves, classLeaves] = [new CountTable(), new CountTable()];
  pairs.forEach((pair, p) => {
    pair.leaves[side].forEach((leaf, i) => {
      wordLeaves.add(sentences[p][i], leaf);
      if (frequencies[sentences[p][i]] > RARE) return;
      for (const name of classesOf(pair.words[side][i], i === 0))
        classLeaves.add(classes.add(name), leaf);
    });
  });
  const vocabulary = {
    words: words.names,
    wordLeaves: wordLeaves.table(words.names.length),
    classes: classes.names,
    classLeaves: classLeaves.table(classes.names.length),
  };
  return { vocabulary, sentences };
}
