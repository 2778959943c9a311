/** What a model holds, as plain data: its origin, its size by level, and its substates' words. */
import { offsetsOf } from './backbone.js';
import { identityMap } from './blocks.js';
import { decodeRules } from './codes.js';
import { chainKeys, findChain } from './lexicon.js';
import { MODEL_FILE } from './model-file.js';
import { levelRules, type Model, type TrainingRecord } from './model.js';
import { collapsePhrases, unsplitGrammar, type UnsplitGrammar } from './projection.js';
import { SubstateScores } from './substate-scores.js';
import { spellingOf } from './word-forms.js';

export interface SubstateWords {
  tag: string;
  substate: number;
  /** The likeliest first. */
  words: { word: string; probability: number }[];
}

export interface ModelDescription {
  formatVersion: number;
  training: TrainingRecord;
  credits: string[];
  licence: string | null;
  tags: number;
  phrases: number;
  vocabulary: number;
  guideWeights: number;
  /** From G-1 to the final grammar. */
  levels: { level: number; symbols: number; rules: number }[];
  substates: SubstateWords[];
}

/** G0 or G-1 of a model. */
export function unsplitLevel(model: Model, level: 0 | -1): UnsplitGrammar {
  const { backbone } = model;
  const xBar = unsplitGrammar(backbone, decodeRules(backbone, levelRules(model, 0)));
  if (level === 0) return xBar;
  const { rules, expected } = model.grammars[0];
  const offsets = offsetsOf(rules.substates);
  const bySymbol = backbone.labels.map((_, symbol) =>
    expected.subarray(offsets[symbol], offsets[symbol + 1]).reduce((sum, count) => sum + count, 0),
  );
  return collapsePhrases(xBar, bySymbol);
}

export function levelSize(model: Model, level: number): { symbols: number; rules: number } {
  if (level < 0) {
    const { labels, parents } = unsplitLevel(model, -1).backbone;
    return { symbols: labels.length, rules: parents.length };
  }
  const { norms, codes } = levelRules(model, level);
  return { symbols: norms.length, rules: codes.length };
}

function likeliestWords(model: Model, forms: string[], most: number): SubstateWords[] {
  const { lexicon, backbone } = model;
  const { substates } = model.grammars[0].rules;
  const scores = new SubstateScores(lexicon, model.grammars[0]);
  const identity = identityMap(substates);
  const lists = backbone.labels.slice(0, backbone.tags).map((tag, symbol) =>
    Array.from({ length: substates[symbol] }, (_, substate): SubstateWords => {
      return { tag, substate, words: [] };
    }),
  );
  for (const word of most > 0 ? forms : []) {
    const chain = findChain(lexicon, chainKeys(word, spellingOf(word)));
    for (let row = lexicon.rowStarts[chain[0]]; row < lexicon.rowStarts[chain[0] + 1]; row++) {
      const tag = lexicon.rowTags[row];
      const ratios = scores.score(chain, tag, identity);
      for (const { substate, words } of lists[tag]) {
        const probability = (ratios[substate] * lexicon.rowCounts[row]) / lexicon.tagCounts[tag];
        if (words.length === most && probability <= words[most - 1].probability) continue;
        words.push({ word, probability: Math.min(1, probability) });
        words.sort((a, b) => b.probability - a.probability).splice(most);
      }
    }
  }
  return lists.flat();
}

/** `words` is how many to list for each substate of a tag. */
export function describeModel(model: Model, { words = 3 } = {}): ModelDescription {
  const { backbone, guide } = model;
  const forms = new TextDecoder().decode(model.lexicon.forms.slice()).split('\n');
  const matrices = guide ? [guide.embeddings, ...guide.matrices] : [];
  return {
    formatVersion: MODEL_FILE.version,
    training: structuredClone(model.training),
    credits: [...model.credits],
    licence: model.licence,
    tags: backbone.tags,
    phrases: backbone.partial.subarray(backbone.tags).filter((partial) => !partial).length,
    vocabulary: forms.length,
    guideWeights: matrices.reduce((sum, matrix) => sum + matrix.values.length, 0),
    levels: Array.from({ length: model.projections.length + 2 }, (_, i) => ({
      level: i - 1,
      ...levelSize(model, i - 1),
    })),
    substates: likeliestWords(model, forms, words),
  };
}
