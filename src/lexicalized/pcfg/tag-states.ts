/** The lexicon of an annotated treebank: which of its tag's states each word and class was seen in. */
import { offsetsOf } from '../../grammar/backbone.js';
import { toCode } from '../../grammar/codes.js';
import { WORD_LINKS, findRow } from '../../grammar/lexicon.js';
import { encodeCorpus } from '../../train/corpus.js';
import { LEXICON_SETTINGS, buildEntries } from '../../train/em/entries.js';
import type { Tree } from '../../tree/tree.js';
import type { Pcfg } from './pcfg.js';
import type { State } from './states.js';

/** Counted states are sharper than latent ones, and so need more smoothing. Tuned on masc/dev. */
const TAG_SETTINGS = {
  ...LEXICON_SETTINGS,
  smoothing: 0.06,
  substateTrust: [4, 6, 8, 15, 30, 30, 5, 0],
};

export interface TagStates extends Pick<
  Pcfg,
  'tagLabels' | 'tagOf' | 'lexicon' | 'rows' | 'tagWeights'
> {
  /** In their final order. */
  states: State[];
}

/** `wordStates` has the state of every word of the trees, in order. */
export function countTagStates(trees: readonly Tree[], wordStates: readonly State[]): TagStates {
  const corpus = encodeCorpus(trees);
  const { lexicon, entries, entryOf } = buildEntries(corpus, TAG_SETTINGS);
  const tagLabels = corpus.backbone.labels.slice(0, corpus.backbone.tags);
  const byTag = tagLabels.map((): State[] => []);
  const substates = new Map<State, number>();
  const totals = new Map<State, number>();
  const shares = Array.from(lexicon.rowTags, () => new Map<number, number>());
  const add = (row: number, substate: number, weight: number): void => {
    const share = weight / lexicon.rowCounts[row];
    shares[row].set(substate, (shares[row].get(substate) ?? 0) + share);
  };
  wordStates.forEach((state, word) => {
    const { tag, row } = entries[entryOf[word]];
    if (!substates.has(state)) substates.set(state, byTag[tag].push(state) - 1);
    totals.set(state, (totals.get(state) ?? 0) + 1);
    add(row, substates.get(state)!, 1);
  });
  for (const { tag, row, chain } of entries) {
    for (const feature of chain.slice(WORD_LINKS)) {
      const classRow = findRow(lexicon, feature, tag);
      if (classRow >= 0)
        for (const [substate, share] of shares[row]) add(classRow, substate, share);
    }
  }
  const codes = shares.map((row) => [...row].map(([x, share]) => (x << 8) | toCode(share)));
  const states = byTag.flat();
  return {
    states,
    tagLabels,
    tagOf: Int32Array.from(byTag.flatMap((list, tag) => list.map(() => tag))),
    lexicon,
    rows: {
      starts: offsetsOf(codes.map((row) => row.length)),
      codes: new Uint16Array(codes.flat()),
    },
    tagWeights: Float32Array.from(states, (state) => totals.get(state)!),
  };
}
