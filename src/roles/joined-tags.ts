/** Function tags from a network and a tagger together, whose errors differ. The numbers were chosen on MASC's dev trees. */
import { argmax } from '../base/argmax.js';
import type { FunctionTagger } from '../grammar/model.js';
import { rowOf, type ClassScores } from '../guide/role-heads.js';
import type { NodeSpan } from '../tree/node-spans.js';
import { tagFunctions } from './function-tagger.js';

/** The power of the network's probabilities. */
const NETWORK_WEIGHT = 0.6;
/** What a unit of the tagger's weights counts for, in nats. */
const TAGGER_WEIGHT = 0.01;
/** The network can hold no more than this against a class, as against one that it lacks. */
const LEAST_SCORE = -12;
/** The tagger is not asked where the network gives a class more than this log probability. */
const SURE = Math.log(0.95);
/** A tag raises the expected F1 if its probability is above half of that F1. */
const WORTHWHILE = 0.44;
/** A class that is so many nats behind the best one is left out. */
const BEAM = 6;

/** For each node, its function tags as they would end its label. */
export type FunctionDecoder = (spans: NodeSpan[], scores: ClassScores) => string[];

/** Most nodes surely have no tags, which is class 0. */
const bestClass = (scores: ClassScores, node: number): number =>
  scores.values[node * scores.stride] > SURE ? 0 : argmax(rowOf(scores, node));

/**
 * The class whose tags are worth most, from log scores. The likeliest class may not be: `-LOC-CLR`
 * and `-LOC` both speak for `LOC`, and rival tags that are each doubtful are best left off.
 */
export function worthiestClass(scores: Float32Array, tagsOf: readonly string[][]): number {
  const top = scores[argmax(scores)];
  const near: number[] = [];
  const weights = new Map<string, number>();
  let total = 0;
  for (let c = 0; c < scores.length; c++) {
    if (scores[c] < top - BEAM) continue;
    const weight = Math.exp(scores[c] - top);
    near.push(c);
    total += weight;
    for (const tag of tagsOf[c]) weights.set(tag, (weights.get(tag) ?? 0) + weight);
  }
  let [best, most] = [0, -Infinity];
  for (const c of near) {
    let worth = 0;
    for (const tag of tagsOf[c]) worth += weights.get(tag)! / total - WORTHWHILE;
    if (worth > most) [best, most] = [c, worth];
  }
  return best;
}

/** `names` are the network's classes. */
export function functionDecoder(
  names: readonly string[],
  tagger: FunctionTagger | undefined,
): FunctionDecoder {
  if (!tagger) {
    return (spans, scores) =>
      spans.map(({ node }, i) =>
        i > 0 && node.word === undefined ? names[bestClass(scores, i)] : '',
      );
  }
  const inNetwork = tagger.names.map((name) => names.indexOf(name));
  const inTagger = names.map((name) => tagger.names.indexOf(name));
  const tagsOf = tagger.names.map((name) => name.split('-').slice(1));
  return (spans, scores) =>
    tagFunctions(tagger, spans, {
      sureOf(node) {
        const best = bestClass(scores, node);
        return scores.values[node * scores.stride + best] > SURE ? inTagger[best] : -1;
      },
      choose(node, sums) {
        const own = rowOf(scores, node);
        for (let c = 0; c < sums.length; c++) {
          const score = inNetwork[c] < 0 ? LEAST_SCORE : Math.max(LEAST_SCORE, own[inNetwork[c]]);
          sums[c] = TAGGER_WEIGHT * sums[c] + NETWORK_WEIGHT * score;
        }
        return worthiestClass(sums, tagsOf);
      },
    });
}
