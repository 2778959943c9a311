/** Applies the function tagger that src/train/function-tagger.ts learns, from the root down. */
import { argmax } from '../base/argmax.js';
import type { FunctionTagger } from '../grammar/model.js';
import { findKey } from '../grammar/word-forms.js';
import type { NodeSpan } from '../tree/node-spans.js';
import { NodeFeatures } from './features.js';

/** Another model's judgement, which the tagger's is joined with. */
export interface Advisor {
  /** A node's class if that is beyond doubt, which saves the tagger's work; else -1. */
  sureOf: (node: number) => number;
  /** A node's class, given the tagger's scores, which it may overwrite. */
  choose: (node: number, scores: Float32Array) => number;
}

/** For each node, its function tags as they would end its label. */
export function tagFunctions(
  tagger: FunctionTagger,
  spans: readonly NodeSpan[],
  advisor?: Advisor,
): string[] {
  const { names, categories, keys, starts, classes, weights } = tagger;
  const chosen = new Array<number>(spans.length).fill(0);
  let features: NodeFeatures | undefined;
  let scores: Float32Array | undefined;
  for (let node = 1; node < spans.length; node++) {
    if (!categories.includes(spans[node].node.label)) continue;
    if (advisor && (chosen[node] = advisor.sureOf(node)) >= 0) continue;
    features ??= new NodeFeatures(spans);
    scores = scores?.fill(0) ?? new Float32Array(names.length);
    for (const key of features.of(node, chosen)) {
      const feature = findKey(keys, key);
      if (feature < 0) continue;
      for (let w = starts[feature], end = starts[feature + 1]; w < end; w++)
        scores[classes[w]] += weights[w];
    }
    chosen[node] = advisor ? advisor.choose(node, scores) : argmax(scores);
  }
  return chosen.map((choice) => names[choice]);
}
