/** Builds the lexicon's rows from a corpus, and its *entries*: the words with the tags they had. */
import { offsetsOf } from '../../grammar/backbone.js';
import { WORD_LINKS, chainKeys, findChain, findRow, type Lexicon } from '../../grammar/lexicon.js';
import { spellingOf } from '../../grammar/word-forms.js';
import type { TrainingCorpus } from '../corpus.js';

/** A word with one tag. */
export interface LexiconEntry {
  /** Its symbol. */
  tag: number;
  /** How often the corpus has the pair. */
  count: number;
  /** The word's features in the lexicon. */
  chain: number[];
  /** Its own row of the lexicon. */
  row: number;
}

export interface Entries {
  /** Its rows and counts, which no grammar changes. */
  lexicon: Lexicon;
  /** In the order of their first occurrence. */
  entries: LexiconEntry[];
  /** By word of the corpus, its place in `entries`. */
  entryOf: Int32Array;
}

export type LexiconSettings = Pick<Lexicon, 'tagTrust' | 'substateTrust' | 'smoothing'>;

/** By link: the word, its other case, endings of 3, 2 and 1, its beginning, its shape, all words. */
export const LEXICON_SETTINGS: LexiconSettings = {
  tagTrust: [0.3, 0.5, 3, 5, 10, 10, 3, 0],
  substateTrust: [2, 4, 8, 15, 30, 30, 5, 0],
  smoothing: 0.03,
};

/** A class with fewer entries than this says too little to be worth its room. */
const LEAST_CLASS = 3;

export function buildEntries(corpus: TrainingCorpus, settings = LEXICON_SETTINGS): Entries {
  const { forms, words, tags, backbone } = corpus;
  const chains = forms.map((form) => chainKeys(form, spellingOf(form)));
  /** Key to tag to count. */
  const counts = new Map<number, Map<number, number>>();
  const count = (key: number, tag: number): number => {
    let byTag = counts.get(key);
    if (!byTag) counts.set(key, (byTag = new Map<number, number>()));
    const seen = (byTag.get(tag) ?? 0) + 1;
    byTag.set(tag, seen);
    return seen;
  };
  const tagCounts = new Uint32Array(backbone.tags);
  const firstWords: number[] = [];
  words.forEach((form, word) => {
    tagCounts[tags[word]]++;
    if (count(chains[form][0], tags[word]) > 1) return;
    firstWords.push(word);
    for (const key of chains[form].slice(WORD_LINKS)) if (key >= 0) count(key, tags[word]);
  });
  const everyWord = chains[0].at(-1);
  const isKept = (key: number): boolean =>
    key % 2 === 1 ||
    key === everyWord ||
    [...counts.get(key)!.values()].reduce((sum, n) => sum + n) >= LEAST_CLASS;
  const keys = Uint32Array.from([...counts.keys()].filter(isKept)).sort();
  const rows = [...keys].flatMap((key) => [...counts.get(key)!]);
  const lexicon: Lexicon = {
    keys,
    rowStarts: offsetsOf(keys.map((key) => counts.get(key)!.size)),
    rowTags: Uint16Array.from(rows, ([tag]) => tag),
    rowCounts: Uint32Array.from(rows, ([, seen]) => seen),
    tagCounts,
    ...settings,
    forms: new TextEncoder().encode(
      forms.filter((form) => !form.includes('\n') && !/\p{Cs}/u.test(form)).join('\n'),
    ),
  };
  const found = chains.map((chain) => findChain(lexicon, chain));
  const rowOf = (word: number): number => findRow(lexicon, found[words[word]][0], tags[word]);
  const entryOfRow = new Int32Array(rows.length);
  const entries = firstWords.map((word, entry): LexiconEntry => {
    const row = rowOf(word);
    entryOfRow[row] = entry;
    return { tag: tags[word], count: lexicon.rowCounts[row], chain: found[words[word]], row };
  });
  return { lexicon, entries, entryOf: words.map((_, word) => entryOfRow[rowOf(word)]) };
}
