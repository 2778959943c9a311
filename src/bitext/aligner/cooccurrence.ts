/** A corpus as the word aligner sees it: stems, and a number for each two that co-occur. */
import { EspalierError } from '../../base/errors.js';
import type { WordPair } from '../pair.js';
import { Numbering } from '../numbering.js';
import { isDistinctive, stemOf } from '../spelling.js';

/** Of a corpus's pairs of a source and a target word: 5 million short pairs, or 400,000 of news. */
const MOST_CELLS = 400e6;

/** One language's side of the corpus. */
export interface CorpusSide {
  stems: Numbering;
  sentences: Int32Array[];
  /** By stem pair, this side's stem. */
  stemOfPair: Int32Array;
}

export interface Cooccurrence {
  sides: [source: CorpusSide, target: CorpusSide];
  /** The stem pair of source word `i` and target word `k` is `cells[starts[pair] + i * m + k]`. */
  cells: Int32Array;
  /** By pair, its first cell. */
  starts: number[];
  /** By stem pair, 1 if the two are spelt alike. */
  alike: Uint8Array;
}

export function cooccurrenceOf(pairs: readonly WordPair[]): Cooccurrence {
  const starts = [0];
  for (const { source, target } of pairs)
    starts.push(starts.at(-1)! + source.length * target.length);
  if (starts[pairs.length] > MOST_CELLS) {
    const reason = `the products of the pairs' lengths sum to more than ${MOST_CELLS / 1e6} million; align fewer pairs, or give your own alignments`;
    throw new EspalierError('too-large', reason);
  }
  const source = stemmed(pairs.map((pair) => pair.source));
  const target = stemmed(pairs.map((pair) => pair.target));
  const cells = new Int32Array(starts[pairs.length]);
  const [sourceStems, targetStems]: number[][] = [[], []];

  // Going stem by stem, an array over the other language does the work of a hash table.
  const lastStemPair = new Int32Array(target.stems.names.length).fill(-1);
  occurrencesOf(source).forEach((places, stem) => {
    const first = sourceStems.length;
    for (let p = 0; p < places.length; p += 2) {
      const others = target.sentences[places[p]];
      const row = starts[places[p]] + places[p + 1] * others.length;
      others.forEach((other, k) => {
        if (lastStemPair[other] < first) {
          lastStemPair[other] = sourceStems.push(stem) - 1;
          targetStems.push(other);
        }
        cells[row + k] = lastStemPair[other];
      });
    }
  });

  const cognates = source.stems.names.map((stem) =>
    isDistinctive(stem) ? target.stems.find(stem) : -1,
  );
  return {
    sides: [
      { ...source, stemOfPair: Int32Array.from(sourceStems) },
      { ...target, stemOfPair: Int32Array.from(targetStems) },
    ],
    cells,
    starts,
    alike: Uint8Array.from(sourceStems, (stem, stemPair) =>
      Number(cognates[stem] === targetStems[stemPair]),
    ),
  };
}

type Stemmed = Omit<CorpusSide, 'stemOfPair'>;

function stemmed(sentences: (readonly string[])[]): Stemmed {
  const stems = new Numbering();
  const known = new Map<string, number>();
  const numberOf = (word: string): number => {
    if (!known.has(word)) known.set(word, stems.add(stemOf(word)));
    return known.get(word)!;
  };
  return { stems, sentences: sentences.map((words) => Int32Array.from(words, numberOf)) };
}

/** For each stem, its occurrences: a sentence, a position, a sentence, a position... */
function occurrencesOf({ stems, sentences }: Stemmed): number[][] {
  const places = stems.names.map((): number[] => []);
  sentences.forEach((words, pair) => words.forEach((stem, i) => places[stem].push(pair, i)));
  return places;
}
