/** Trains a factored or a joint model: the PCFG, then counts over its heads, then a heuristic. */
import { Vocabulary } from '../chart/words.js';
import { EspalierError } from '../base/errors.js';
import { sentenceForms } from '../grammar/word-forms.js';
import { ProgressTracker, type Progress } from '../train/progress.js';
import type { Team } from '../train/team.js';
import type { HeadRules } from '../tree/head-rules.js';
import { englishHeadRules, HeadFinder, missingRuleWarning } from '../tree/heads.js';
import { leaves, type Tree } from '../tree/tree.js';
import { countDependencies, rootWord, type DependencyKind } from './dependency/model.js';
import { withTag, type ScoredWord } from './head-words.js';
import { countJoint } from './joint/model.js';
import { configurationsOf, type LocalConfiguration } from './learned/configurations.js';
import { fitHeuristic, RECIPES } from './learned/fit.js';
import type { LearnedHeuristic } from './learned/heuristic.js';
import { fitTargetOf } from './learned/target.js';
import { storeHeadRules, type LexicalizedModel } from './model.js';
import type { Pcfg, PcfgDerivation, PcfgKind } from './pcfg/pcfg.js';
import { DEFAULT_CYCLES, latentCost, trainPcfg } from './pcfg/train.js';
import { RuleIndex } from './search/rule-index.js';
import { chooseWeight, type DevSet } from './tuning.js';

export interface LexicalizedOptions {
  type: 'factored' | 'joint';
  headRules?: HeadRules;
  pcfg?: PcfgKind;
  dependencies?: DependencyKind;
  /** For a factored model with DEP-BASIC. A joint model always gets one. */
  learnHeuristic?: boolean;
  heldOut?: DevSet;
  /** Of a latent PCFG. */
  cycles?: number;
  seed?: number;
  credits?: string[];
  licence?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

/** Two tags must fit in one key of a context. */
const MOST_TAGS = 2000;

/** Rough seconds on a treebank of half a million words. */
const COSTS = { pcfg: 5, counts: 3, weight: 10, sampling: 3, fitting: 8 };

/** The trees must be clean. */
export async function trainLexicalized(
  trees: readonly Tree[],
  options: LexicalizedOptions,
  team?: Team,
): Promise<LexicalizedModel> {
  const { type, headRules = englishHeadRules(), seed = 1, credits = [], licence = null } = options;
  const heads = new HeadFinder(headRules);
  const learns = type === 'joint' || options.learnHeuristic;
  const heldOut = type === 'factored' ? options.heldOut : undefined;
  checkParts(options);
  const kind = options.pcfg ?? (type === 'joint' ? 'pa' : 'ling');
  const { cycles = DEFAULT_CYCLES } = options;
  const total =
    latentCost({ kind, cycles }) +
    COSTS.pcfg +
    COSTS.counts +
    (heldOut ? COSTS.weight : 0) +
    (learns ? COSTS.sampling + COSTS.fitting : 0);
  const tracker = new ProgressTracker(total, options.signal, options.onProgress);

  await tracker.report('PCFG');
  const { pcfg, derivations } = await trainPcfg(
    trees,
    { kind, heads, cycles, seed, tracker },
    team,
  );
  if (pcfg.tagLabels.length > MOST_TAGS) {
    throw new EspalierError('too-large', `a lexicalized model may have at most ${MOST_TAGS} tags`);
  }
  if (heads.missing.size > 0) options.onWarning?.(missingRuleWarning([...heads.missing]));
  await tracker.report('dependencies', COSTS.pcfg);
  const sentences = taggedWords(trees, pcfg);
  const words = sentences.reduce((sum, sentence) => sum + sentence.length, 0);
  const training = { trees: trees.length, words, seed, ...(kind === 'latent' && { cycles }) };
  const common = { training, credits, licence, headRules: storeHeadRules(headRules), pcfg };

  const occurrences = learns ? occurrencesOf(derivations, sentences, pcfg) : [];
  const learn = async (parts: Parameters<typeof fitTargetOf>[0]): Promise<LearnedHeuristic> => {
    await tracker.report('sampling configurations', COSTS.counts);
    const target = fitTargetOf(parts, occurrences, seed);
    await tracker.report('fitting the heuristic', COSTS.sampling);
    return fitHeuristic(target, RECIPES[type]);
  };

  if (type === 'joint') {
    const joint = countJoint(occurrences, pcfg, new RuleIndex(pcfg));
    return { type, ...common, joint, heuristic: await learn({ pcfg, joint }) };
  }
  const dependencies = countDependencies(
    trees.map((tree, t) => ({ words: sentences[t], heads: heads.dependencies(tree) })),
    options.dependencies ?? (learns ? 'basic' : 'val'),
    pcfg.tagLabels.length,
  );
  if (heldOut) {
    const steps = chooseWeight({ type, ...common, dependencies, heuristic: null }, heldOut);
    dependencies.weight = await tracker.run("the dependencies' weight", COSTS.weight, steps);
  }
  const heuristic = learns ? await learn({ pcfg, dependencies }) : null;
  return { type, ...common, dependencies, heuristic };
}

function checkParts({ type, pcfg, dependencies, learnHeuristic }: LexicalizedOptions): void {
  if (pcfg === 'latent' && (type === 'joint' || learnHeuristic)) {
    const what = type === 'joint' ? 'a joint model' : 'a learned heuristic';
    throw new EspalierError('bad-option', `${what} needs the PCFG basic, pa or ling, not latent`);
  }
  if (type === 'factored' && learnHeuristic && dependencies === 'val') {
    throw new EspalierError(
      'bad-option',
      'a learned heuristic needs the dependencies basic, not val',
    );
  }
}

/** Every configuration of the trees, as often as it occurs. */
export function occurrencesOf(
  derivations: readonly PcfgDerivation[],
  sentences: readonly ScoredWord[][],
  pcfg: Pcfg,
): LocalConfiguration[] {
  const [rules, root] = [new RuleIndex(pcfg), rootWord(pcfg.tagLabels.length)];
  return derivations.flatMap((steps, t) => configurationsOf(steps, sentences[t], rules, root));
}

/** Each tree's words. A form with a tag is one object, however often it occurs. */
export function taggedWords(trees: readonly Tree[], { tagLabels, lexicon }: Pcfg): ScoredWord[][] {
  const backbone = { labels: tagLabels, tags: tagLabels.length };
  const vocabulary = new Vocabulary({ backbone, lexicon });
  const tags = new Map(tagLabels.map((label, tag) => [label, tag]));
  const known = tagLabels.map(() => new Map<string, ScoredWord>());
  return trees.map(leaves).map((words) => {
    const texts = words.map(({ word }) => word);
    const read = vocabulary.read(texts);
    return sentenceForms(texts).map((form, i) => {
      const tag = tags.get(words[i].label)!;
      if (!known[tag].has(form)) known[tag].set(form, withTag({ ...read[i].form, form }, tag));
      return known[tag].get(form)!;
    });
  });
}
