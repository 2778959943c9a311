/**
 * A latent grammar as the PCFG part. It is trained on trees binarised from their heads, and each
 * substate then becomes a state. Rules too rare to matter are dropped, since no pass prunes.
 */
import { offsetsOf } from '../../grammar/backbone.js';
import { entryReader } from '../../grammar/blocks.js';
import { decodeRules } from '../../grammar/codes.js';
import type { Grammar } from '../../grammar/model.js';
import { mix } from '../../base/random.js';
import { encodeCorpus, type TrainingCorpus } from '../../train/corpus.js';
import {
  cycleCost,
  finishGrammar,
  prepareEmCorpus,
  trainCycle,
  type GrammarState,
} from '../../train/em/cycle.js';
import { buildEntries } from '../../train/em/entries.js';
import type { ProgressTracker } from '../../train/progress.js';
import { unsplitCounts } from '../../train/em/split-merge.js';
import type { Team } from '../../train/team.js';
import type { HeadFinder } from '../../tree/heads.js';
import { ROOT, type Tree } from '../../tree/tree.js';
import type { Pcfg } from './pcfg.js';
import { States, numberRules, type State, type StateRule } from './states.js';

export interface LatentOptions {
  /** How many split-merge cycles to run. */
  cycles: number;
  /** One seed gives one grammar. */
  seed: number;
  /** The threads that run EM. */
  team: Team;
  /** Is told of each pass. */
  tracker: ProgressTracker;
}

/** A rule is kept if a tree is expected to use it this often. */
const LEAST_USE = 1e-5;

export async function latentPcfg(
  trees: readonly Tree[],
  heads: HeadFinder,
  { cycles, seed, team, tracker }: LatentOptions,
): Promise<Pcfg> {
  const corpus = encodeCorpus(trees, heads.headChild);
  const emCorpus = prepareEmCorpus(corpus, buildEntries(corpus), seed);
  let stage: GrammarState = { counts: unsplitCounts(emCorpus), hierarchy: [] };
  for (let cycle = 1; cycle <= cycles; cycle++) {
    const steps = trainCycle(team, emCorpus, stage, mix(seed, cycle));
    stage = await tracker.run(`cycle ${cycle}`, cycleCost(cycle), steps);
  }
  const grammar = finishGrammar(team, emCorpus, stage.counts);
  const { labels, tags } = corpus.backbone;
  const { states, rules } = flatten(corpus, grammar);
  const tagStates = states.slice(0, tags);
  const { backbone, rightHeaded, costs } = numberRules(tagStates.flat(), rules);
  const tagOf = Int32Array.from(tagStates.flatMap((list, tag) => list.map(() => tag)));
  return {
    kind: 'latent',
    ...{ backbone, rightHeaded, costs, tagLabels: labels.slice(0, tags), tagOf },
    lexicon: emCorpus.lexicon,
    rows: grammar.rows,
    tagWeights: grammar.expected.slice(0, tagOf.length),
  };
}

/** `states` is by symbol and substate. The root's binary rules move to a partial state below it. */
function flatten(
  corpus: TrainingCorpus,
  grammar: Grammar,
): { states: State[][]; rules: StateRule[] } {
  const { backbone } = corpus;
  const { labels, tags, partial, parents, lefts, rights, binaries, chains } = backbone;
  const { substates } = grammar.rules;
  const all = new States();
  const states = labels.map((label, symbol) => {
    const kind = symbol < tags ? 'tag' : partial[symbol] ? 'partial' : 'phrase';
    return Array.from({ length: substates[symbol] }, (_, x) =>
      symbol === tags ? all.root : all.get(kind, label, `${x}`),
    );
  });
  const holder = all.get('partial', ROOT, 'root');
  const rules: StateRule[] = [
    { parent: all.root, left: null, right: holder, rightHeaded: false, chain: [], probability: 1 },
  ];
  const read = entryReader(backbone, decodeRules(backbone, grammar.rules));
  const offsets = offsetsOf(substates);
  parents.forEach((parent, rule) => {
    read(rule, (x, y, z, probability) => {
      if (grammar.expected[offsets[parent] + x] * probability < LEAST_USE) return;
      const isBinary = rule < binaries;
      rules.push({
        parent: isBinary && parent === tags ? holder : states[parent][x],
        left: isBinary ? states[lefts[rule]][y] : null,
        right: states[rights[rule]][z],
        rightHeaded: corpus.rightHeaded![rule] > 0,
        chain: isBinary ? [] : chains[rule - binaries],
        probability,
      });
    });
  });
  return { states, rules };
}
