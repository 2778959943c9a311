/** What a model holds, as plain data: its origin, its size by level, and its substates' words. */
import { offsetsOf } from './backbone.js';
import { identityMap } from './blocks.js';
import { decodeRules } from './codes.js';
import { chainKeys, findChain, wordKey } from './lexicon.js';
import { listedWords, ListedScores } from './listed-lexicon.js';
import { formatVersion } from './model-file.js';
import { levelRules, type LatentModel, type TrainingRecord } from './model.js';
import { collapsePhrases, unsplitGrammar, type UnsplitGrammar } from './projection.js';
import { SubstateScores } from './substate-scores.js';
import { findKey, spellingOf } from './word-forms.js';

/** The likeliest words of one substate of a tag. */
export interface SubstateWords {
  /** The tag's label. */
  tag: string;
  /** Its substate, counted from 0. */
  substate: number;
  /** The likeliest first. */
  words: { word: string; probability: number }[];
}

/** The parts of a factored or a joint model. */
export interface LexicalizedDescription {
  /** The kind of PCFG, as in the option of `train`. */
  pcfg: string;
  /** The kind of dependency model. Null for a joint model, which has no such part. */
  dependencies: string | null;
  /** The power to which the dependency part is raised. Null for a joint model. */
  dependencyWeight: number | null;
  /** Counts by name, such as `states`, `rules` and `wordPairs`. */
  sizes: Record<string, number>;
}

/**
 * What `espalier inspect` shows. Every type of model has every field, but a lexicalized one has no
 * guide, no `levels` and no `substates`.
 */
export interface ModelDescription {
  /** The lowest version of the file format that holds the model. */
  formatVersion: number;
  /** `berkeley` is a grammar that the Berkeley Parser trained. */
  type: 'latent' | 'berkeley' | 'factored' | 'joint';
  /** How it was trained. For a Berkeley grammar, only the words and cycles are known. */
  training: TrainingRecord;
  /** Who made the training data. */
  credits: string[];
  /** Null if none was given. */
  licence: string | null;
  /** How many tags it has. */
  tags: number;
  /** How many phrase labels it has. */
  phrases: number;
  /** How many distinct words it knows. */
  vocabulary: number;
  /** How many weights the guide has; 0 if there is none. */
  guideWeights: number;
  /** The size of each grammar, from G-1 to the final one. */
  levels: { level: number; symbols: number; rules: number }[];
  /** The likeliest words of each substate of each tag. */
  substates: SubstateWords[];
  /** The BCP 47 tag by which it cuts raw text. Absent if it was trained without one. */
  language?: string;
  /** The function tags that it can give, in alphabetical order. Absent if there are none. */
  functionTags?: string[];
  /** Only for a factored or a joint model. */
  lexicalized?: LexicalizedDescription;
}

/** G0 or G-1 of a model. */
export function unsplitLevel(model: LatentModel, level: 0 | -1): UnsplitGrammar {
  const { backbone } = model;
  const xBar = unsplitGrammar(backbone, decodeRules(backbone, levelRules(model, 0)));
  return level === 0 ? xBar : collapsePhrases(xBar, symbolCounts(model));
}

/** How often each symbol occurs in a tree, on average. */
export function symbolCounts({ backbone, grammars: [{ rules, expected }] }: LatentModel): number[] {
  const offsets = offsetsOf(rules.substates);
  return backbone.labels.map((_, symbol) =>
    expected.subarray(offsets[symbol], offsets[symbol + 1]).reduce((sum, count) => sum + count, 0),
  );
}

export function levelSize(model: LatentModel, level: number): { symbols: number; rules: number } {
  if (level < 0) {
    const { labels, parents } = unsplitLevel(model, -1).backbone;
    return { symbols: labels.length, rules: parents.length };
  }
  const stored = levelRules(model, level);
  const rules = 'codes' in stored ? stored.codes : stored.values.filter((value) => value > 0);
  return { symbols: offsetsOf(stored.substates).at(-1)!, rules: rules.length };
}

/** Takes a word with one of its tags, and P(word | tag, substate) for each substate. */
type WordVisitor = (word: string, tag: number, probabilities: Float64Array) => void;

export function knownWords({ lexicon }: LatentModel): string[] {
  if ('scores' in lexicon) return listedWords(lexicon);
  return new TextDecoder().decode(lexicon.forms.slice()).split('\n');
}

/** How often each known word was seen. A Berkeley grammar's words count once each. */
export function wordCounts(model: LatentModel): Map<string, number> {
  const { lexicon } = model;
  const countOf = (word: string): number => {
    if ('scores' in lexicon) return 1;
    const feature = findKey(lexicon.keys, wordKey(word));
    const [first, after] = [lexicon.rowStarts[feature], lexicon.rowStarts[feature + 1]];
    return feature < 0 ? 1 : lexicon.rowCounts.subarray(first, after).reduce((a, b) => a + b, 0);
  };
  return new Map(knownWords(model).map((word) => [word, countOf(word)]));
}

export function forEachTaggedWord(
  { lexicon, grammars }: LatentModel,
  words: string[],
  visit: WordVisitor,
): void {
  const { rowStarts, rowTags } = lexicon;
  if ('scores' in lexicon) {
    const scores = new ListedScores(lexicon, grammars[0]);
    words.forEach((word, entry) => {
      for (const tag of rowTags.subarray(rowStarts[entry], rowStarts[entry + 1])) {
        visit(word, tag, scores.probabilities([entry, -1], tag));
      }
    });
    return;
  }
  const scores = new SubstateScores(lexicon, grammars[0]);
  const identity = identityMap(grammars[0].rules.substates);
  for (const word of words) {
    const chain = findChain(lexicon, chainKeys(word, spellingOf(word)));
    for (let row = rowStarts[chain[0]]; row < rowStarts[chain[0] + 1]; row++) {
      const tag = rowTags[row];
      const ratios = scores
        .score(chain, tag, identity)
        .subarray(0, grammars[0].rules.substates[tag]);
      const share = lexicon.rowCounts[row] / lexicon.tagCounts[tag];
      visit(
        word,
        tag,
        ratios.map((ratio) => ratio * share),
      );
    }
  }
}

function likeliestWords(model: LatentModel, forms: string[], most: number): SubstateWords[] {
  const { labels, tags } = model.backbone;
  const { substates } = model.grammars[0].rules;
  const lists = labels.slice(0, tags).map((tag, symbol) =>
    Array.from({ length: substates[symbol] }, (_, substate): SubstateWords => {
      return { tag, substate, words: [] };
    }),
  );
  forEachTaggedWord(model, most > 0 ? forms : [], (word, tag, probabilities) => {
    for (const { substate, words } of lists[tag]) {
      const probability = probabilities[substate];
      if (words.length === most && probability <= words[most - 1].probability) continue;
      words.push({ word, probability: Math.min(1, probability) });
      words.sort((a, b) => b.probability - a.probability).splice(most);
    }
  });
  return lists.flat();
}

/** The values of all the coded matrices within a part of a guide. */
function countWeights(part: unknown): number {
  if (part instanceof Int8Array) return part.length;
  if (typeof part !== 'object' || part === null || ArrayBuffer.isView(part)) return 0;
  return Object.values(part).reduce((sum: number, inner) => sum + countWeights(inner), 0);
}

/** `words` is how many to list for each substate of a tag. */
export function describeModel(model: LatentModel, { words = 3 } = {}): ModelDescription {
  const { backbone, guide } = model;
  const forms = knownWords(model);
  return {
    formatVersion: formatVersion(model),
    type: model.berkeley ? 'berkeley' : 'latent',
    training: structuredClone(model.training),
    credits: [...model.credits],
    licence: model.licence,
    tags: backbone.tags,
    phrases: backbone.partial.subarray(backbone.tags).filter((partial) => !partial).length,
    vocabulary: forms.length,
    guideWeights: countWeights(guide),
    levels: Array.from({ length: model.projections.length + 2 }, (_, i) => ({
      level: i - 1,
      ...levelSize(model, i - 1),
    })),
    substates: likeliestWords(model, forms, words),
  };
}
