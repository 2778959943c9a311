/**
 * A word's weights, P(word | tag, substate), for every tag at once, and its bounds.
 * The weights are those of `SubstateScores` in src/grammar, which finds them for one tag. Here one
 * sweep over each feature's rows takes the place of a look-up for each tag.
 */
import { LOG_STEPS, Program, Tables, boundAt, entry, strideAt } from './records';

/** The `Lexicon` of src/grammar/lexicon.ts, with one grammar's distributions over substates. */
@unmanaged
export class Lexicon {
  /** How many tags there are. */
  tags: usize;
  /** u32 [tag]: its first substate; and at last their number. */
  offsets: usize;
  /** u32 [feature]: its first row; and at last their number. */
  rowStarts: usize;
  /** u16 [row]: its tag. */
  rowTags: usize;
  /** u32 [row]: its count. */
  rowCounts: usize;
  /** u32 [row]: its first code; and at last their number. */
  codeStarts: usize;
  /** u16: substate << 8 | code. */
  codes: usize;
  /** f32 [code]: its probability. */
  codebook: usize;
  /** f64 [substate]: 1 / P(substate | tag), or 0 if it is never expected. */
  scales: usize;
  /** Scratch, f64 [tag]: the weight that the word's features have not yet taken. */
  remaining: usize;
  /** The weight of the tag's own distribution over substates in every word's. */
  smoothing: f64;
}

/** `weights` is f64 [substate], here and below. */
export function beginWeights(lexicon: Lexicon, weights: usize): void {
  memory.fill(weights, 0, entry(lexicon.offsets, lexicon.tags) << 3);
  for (let tag: usize = 0; tag < lexicon.tags; tag++) {
    store<f64>(lexicon.remaining + (tag << 3), 1 - lexicon.smoothing);
  }
}

/** Mixes in the next feature of the word's chain. At a count of `trust`, a row takes half. */
export function addFeature(lexicon: Lexicon, weights: usize, feature: usize, trust: f64): void {
  const codebook = lexicon.codebook;
  const lastRow = entry(lexicon.rowStarts, feature + 1);
  for (let row = entry(lexicon.rowStarts, feature); row < lastRow; row++) {
    const tag = <usize>load<u16>(lexicon.rowTags + (row << 1));
    const count = <f64>entry(lexicon.rowCounts, row);
    const remaining = load<f64>(lexicon.remaining + (tag << 3));
    const share = trust == 0 ? remaining : (remaining * count) / (count + trust);
    store<f64>(lexicon.remaining + (tag << 3), remaining - share);
    const first = weights + (entry(lexicon.offsets, tag) << 3);
    const end = lexicon.codes + (entry(lexicon.codeStarts, row + 1) << 1);
    for (let at = lexicon.codes + (entry(lexicon.codeStarts, row) << 1); at < end; at += 2) {
      const to = first + ((<usize>load<u8>(at, 1)) << 3);
      store<f64>(
        to,
        load<f64>(to) + share * <f64>load<f32>(codebook + ((<usize>load<u8>(at)) << 2)),
      );
    }
  }
}

/** Turns the mixture into weights. `likelihoods` is f32 [tag]: P(word | tag). */
export function finishWeights(lexicon: Lexicon, weights: usize, likelihoods: usize): void {
  const scales = lexicon.scales;
  const smoothing = lexicon.smoothing;
  for (let tag: usize = 0; tag < lexicon.tags; tag++) {
    const likelihood = <f64>load<f32>(likelihoods + (tag << 2));
    const first = entry(lexicon.offsets, tag) << 3;
    const end = entry(lexicon.offsets, tag + 1) << 3;
    for (let x = first; x < end; x += 8) {
      const ratio =
        end - first > 8 ? smoothing + load<f64>(weights + x) * load<f64>(scales + x) : 1;
      store<f64>(weights + x, likelihood * ratio);
    }
  }
}

/**
 * Puts a word's costs in the table of bounds, in `units` to a nat and rounded down. Every derivation
 * has the word once, so they are counted from its heaviest weight, whose natural log it returns.
 */
export function boundWord(program: Program, tables: Tables, word: i32, units: f64): f64 {
  const from = tables.wordWeights + ((<usize>word * tables.tagSubstates) << 3);
  const end = from + (tables.tagSubstates << 3);
  // Doubles that are not negative have the order of their bits.
  let heaviest: u64 = 1;
  for (let at = from; at < end; at += 8) heaviest = max(heaviest, load<u64>(at));
  const best = Math.log(reinterpret<f64>(heaviest));
  store<f64>(tables.heaviest + ((<usize>word) << 3), best);
  const logs = tables.logs;
  const stride = strideAt(tables, 1);
  let to = boundAt(tables, 1, program.wordRow, word);
  for (let at = from; at < end; at += 8, to += stride) {
    // Just above the weight's log, from its exponent and the first ten bits of its fraction.
    const high = load<i32>(at, 4);
    const log =
      <f64>((high >> 20) - 1023) * Math.LN2 +
      load<f64>(logs + (((high >> 10) & (LOG_STEPS - 1)) << 3));
    const cost = <i32>((best - log) * units);
    store<u16>(to, load<u64>(at) ? min(max(cost, 0), u16.MAX_VALUE) : u16.MAX_VALUE);
  }
  return best;
}
