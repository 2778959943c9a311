/** A model that parses to the Berkeley Parser's own binarised trees, and reads words as it does. */
import { decodeRules } from '../../grammar/codes.js';
import type { Grammar, LatentModel } from '../../grammar/model.js';
import { berkeleyNames } from './labels.js';

/** Its Viterbi trees use the best chain of unary rules, whose middle is left to `Middles`. */
export function berkeleyView(
  model: LatentModel,
  { viterbi = false, chinese = false } = {},
): LatentModel {
  const { backbone, lexicon, berkeley } = model;
  const labels = berkeleyNames(model);
  const chains = berkeley
    ? Array.from(berkeley.vias, (via) => (via < 0 || viterbi ? [] : [labels[via]]))
    : backbone.chains;
  return {
    ...model,
    backbone: { ...backbone, labels, chains, partial: new Uint8Array(labels.length) },
    lexicon: 'scores' in lexicon ? { ...lexicon, reading: { verbatim: true, chinese } } : lexicon,
    grammars: viterbi ? [withBestUnaries(model)] : model.grammars,
  };
}

export function withBestUnaries({ backbone, berkeley, grammars: [grammar] }: LatentModel): Grammar {
  if (!berkeley) return grammar;
  const rules = decodeRules(backbone, grammar.rules);
  const values = rules.values.slice();
  values.set(berkeley.bestUnaries, values.length - berkeley.bestUnaries.length);
  return { ...grammar, rules: { ...rules, values } };
}
