/** Writes P(word | tag, substate), for every tag at once, where the kernels read it. */
import type { Word } from '../../chart/words.js';
import { offsetsOf } from '../../grammar/backbone.js';
import { identityMap } from '../../grammar/blocks.js';
import { CODEBOOK } from '../../grammar/codes.js';
import type { Lexicon } from '../../grammar/lexicon.js';
import type { ListedLexicon } from '../../grammar/listed-lexicon.js';
import type { Grammar, LatentModel } from '../../grammar/model.js';
import { SubstateScores } from '../../grammar/substate-scores.js';
import type { WordForm } from '../../grammar/word-scores.js';
import { LexiconRecord, type Kernels } from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';

/** Writes an f64 for each substate of each tag. A word with a given tag weighs 0 in the others. */
export type WordWeigher = (word: Word, weights: Address) => void;

type FormWeigher = (form: WordForm, weights: Address) => void;

/** How many forms' weights are remembered: a power of two. About half of a text's words find theirs. */
const SLOTS = 512;

/** By substate, 1 / P(substate | tag), or 0 if it is never expected. */
function storeScales(heap: Heap, expected: Float32Array, offsets: Uint32Array): Address {
  const scales = heap.reserve(offsets.at(-1)! * 8);
  for (let tag = 0; tag < offsets.length - 1; tag++) {
    const counts = [...expected.subarray(offsets[tag], offsets[tag + 1])];
    const total = counts.reduce((sum, count) => sum + count, 0);
    const ofTag = counts.map((count) => (count > 0 ? total / count : 0));
    heap.f64.set(ofTag, scales / 8 + offsets[tag]);
  }
  return scales;
}

function byFeatures(
  heap: Heap,
  kernels: Kernels,
  lexicon: Lexicon,
  { rows, expected }: Grammar,
  offsets: Uint32Array,
): FormWeigher {
  const tags = offsets.length - 1;
  const ofTags = heap.reserve(tags * 4);
  const { at } = storeRecord(heap, LexiconRecord, {
    tags,
    offsets: heap.copy(offsets),
    rowStarts: heap.copy(lexicon.rowStarts),
    rowTags: heap.copy(lexicon.rowTags),
    rowCounts: heap.copy(lexicon.rowCounts),
    codeStarts: heap.copy(rows.starts),
    codes: heap.copy(rows.codes),
    codebook: heap.copy(CODEBOOK),
    scales: storeScales(heap, expected, offsets),
    remaining: heap.reserve(tags * 8),
    smoothing: lexicon.smoothing,
  });
  return ({ chain, likelihoods }, weights) => {
    kernels.beginWeights(at, weights);
    for (let link = 0; link < chain.length; link++) {
      if (chain[link] >= 0)
        kernels.addFeature(at, weights, chain[link], lexicon.substateTrust[link]);
    }
    heap.f32.set(likelihoods, ofTags / 4);
    kernels.finishWeights(at, weights, ofTags);
  };
}

function byList(
  heap: Heap,
  lexicon: ListedLexicon,
  grammar: Grammar,
  offsets: Uint32Array,
): FormWeigher {
  const scores = new SubstateScores(lexicon, grammar);
  const identity = identityMap(grammar.rules.substates);
  return ({ chain, likelihoods }, weights) => {
    for (let tag = 0; tag < offsets.length - 1; tag++) {
      const ratios = scores.score(chain, tag, identity);
      for (let x = offsets[tag]; x < offsets[tag + 1]; x++) {
        heap.f64[weights / 8 + x] = likelihoods[tag] * ratios[x - offsets[tag]];
      }
    }
  };
}

export function wordWeigher(heap: Heap, kernels: Kernels, model: LatentModel): WordWeigher {
  const { backbone, lexicon } = model;
  const [grammar] = model.grammars;
  const offsets = offsetsOf(grammar.rules.substates.subarray(0, backbone.tags));
  const weigh =
    'scores' in lexicon
      ? byList(heap, lexicon, grammar, offsets)
      : byFeatures(heap, kernels, lexicon, grammar, offsets);
  const bytes = offsets[backbone.tags] * 8;
  const cache = heap.reserve(SLOTS * bytes);
  const cached = new Array<WordForm | undefined>(SLOTS).fill(undefined);
  return ({ form, tag }, weights) => {
    const slot = form.number & (SLOTS - 1);
    const at = cache + slot * bytes;
    if (cached[slot] !== form) weigh(form, at);
    cached[slot] = form;
    heap.u8.copyWithin(weights, at, at + bytes);
    if (tag < 0) return;
    const first = weights / 8;
    heap.f64.fill(0, first, first + offsets[tag]);
    heap.f64.fill(0, first + offsets[tag + 1], first + offsets[backbone.tags]);
  };
}
