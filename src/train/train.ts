/** From trees to a model: the guide, then each grammar cycle by cycle, then the beams. */
import { SentenceParser } from '../latent/sentence-parser.js';
import { EspalierError } from '../base/errors.js';
import { evaluate } from '../eval/evaluate.js';
import type { CodedVectors } from '../grammar/guide.js';
import type { Grammar, GuideSize, LatentModel } from '../grammar/model.js';
import type { Refinement } from '../grammar/projection.js';
import { encodeVectors, type WordVectors } from '../guide/features.js';
import type { Tree } from '../tree/tree.js';
import { assemble, type TrainedParts } from './assemble.js';
import {
  decodeCheckpoint,
  encodeCheckpoint,
  fingerprintOf,
  type CheckpointStore,
  type Checkpoint,
} from './checkpoint.js';
import { encodeCorpus, type TrainingCorpus } from './corpus.js';
import {
  cycleCost,
  finishGrammar,
  prepareEmCorpus,
  trainCycle,
  type GrammarState,
} from './em/cycle.js';
import type { EmCorpus } from './em/layout.js';
import { buildEntries, type Entries } from './em/entries.js';
import { guideSettings } from './guide/settings.js';
import { trainGuide } from './guide/training.js';
import { holdOut, wordsOf, type HeldOutSplit } from './held-out.js';
import { ProgressTracker, type Progress } from './progress.js';
import { mix } from '../base/random.js';
import { unsplitCounts } from './em/split-merge.js';
import { soloTeam, type Team } from './team.js';
import { alongside } from './alongside.js';
import { runSideJob, type SideJob, type TunedSearch } from './side-jobs.js';

export interface TrainerCycle {
  /** Which of a product, from 1. */
  grammar: number;
  /** From 1. */
  cycle: number;
  /** How many substates the grammar now has. */
  symbols: number;
  /** How many rules between substates it now has. */
  rules: number;
  /** Of this grammar with the guide, if there are development trees. */
  f1: number | null;
}

export interface TrainerOptions {
  dev?: Tree[];
  cycles?: number;
  seed?: number;
  product?: number;
  guide?: GuideSize;
  vectors?: WordVectors;
  credits?: string[];
  licence?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onCycle?: (report: TrainerCycle) => void;
  checkpoint?: CheckpointStore;
  /** Called if a checkpoint exists: false if it is damaged, or of other trees or options. */
  onResume?: (resumed: boolean) => void;
  /** Has each share trained elsewhere, by `trainShare`. The model is the same. */
  delegate?: (share: Share) => Promise<Checkpoint>;
}

/** One grammar of a product. The first comes with the guide. */
export interface Share {
  /** From 0. */
  index: number;
  /** Null if the development trees decide, which they do for the first only. */
  cycles: number | null;
}

const DEFAULT_CYCLES = 5;
/** With development trees, cycles go on while F1 rises, up to this many. */
const MOST_CYCLES = 7;
/** A cycle is not kept unless it gains this much F1, since it makes the grammar twice as large. */
const LEAST_GAIN = 0.05;

/**
 * Rough costs for the progress bar, for one word. The unit is that of `cycleCost`: the first cycle's
 * work on one training word. Parsing a word costs far more than training on it, so with a small
 * treebank the held-out sentences take most of the time.
 */
const WORD_COSTS = { scoring: 85, tuning: 300, guideEpochPerWeight: 0.002 };
/** Each cycle is scored with beams that are tuned on this many sentences. */
const QUICK_TUNING = 100;

const wordsIn = (trees: Tree[]): number =>
  trees.reduce((sum, tree) => sum + wordsOf(tree).length, 0);
const grammarCost = (cycles: number): number =>
  cycles === 0 ? 0 : cycleCost(cycles) + grammarCost(cycles - 1);

class Training {
  private readonly heldOut: HeldOutSplit;
  private readonly corpus: TrainingCorpus;
  private readonly entries: Entries;
  private readonly vectors: CodedVectors | null;
  private readonly settings: { seed: number; product: number; guide: GuideSize };
  /** Null if the development trees decide. */
  private readonly cycles: number | null;
  private readonly tracker: ProgressTracker;
  /** Of the steps that are not cycles. `scoring` is that of one cycle on the development trees. */
  private readonly costs: { guide: number; scoring: number; tuning: number };
  private state: Checkpoint;

  constructor(
    trees: readonly Tree[],
    private readonly options: TrainerOptions,
    private readonly team: Team,
  ) {
    const { dev, seed = 1, product = 1, guide = 'small', vectors } = options;
    if (vectors && guide === 'none') {
      throw new EspalierError(
        'bad-option',
        'only the guide uses word vectors, so it cannot be "none"',
      );
    }
    this.settings = { seed, product, guide };
    this.cycles = options.cycles ?? (dev ? null : DEFAULT_CYCLES);
    this.heldOut = holdOut(trees, dev);
    this.corpus = encodeCorpus(this.heldOut.training);
    this.entries = buildEntries(this.corpus);
    this.vectors = vectors ? encodeVectors(vectors) : null;
    this.costs = this.estimateCosts();
    const cycles = this.cycles ?? DEFAULT_CYCLES + 1;
    const { costs } = this;
    const total =
      costs.guide + product * grammarCost(cycles) + cycles * costs.scoring + costs.tuning;
    this.tracker = new ProgressTracker(total, options.signal, options.onProgress);
    const inputs = [this.corpus, this.vectors, this.settings, this.cycles];
    const fingerprint = options.checkpoint
      ? fingerprintOf([...inputs, dev ? encodeCorpus(dev) : null])
      : 0;
    this.state = {
      fingerprint,
      guide: null,
      grammars: [],
      hierarchy: [],
      devF1: [],
      stage: null,
    };
  }

  async run(): Promise<LatentModel> {
    const { delegate } = this.options;
    await (delegate ? this.gather(delegate) : this.resume());
    // The first grammar fixes the number of cycles for the rest.
    for (let index; (index = this.state.grammars.length) < this.settings.product;) {
      await this.train({ index, cycles: index > 0 ? this.state.hierarchy.length : this.cycles });
    }
    await this.tracker.report('tuning');
    const { grammars, hierarchy } = this.state;
    const model = await this.tune(assemble(this.parts(grammars, hierarchy), [], []));
    this.options.onProgress?.({ stage: 'done', fraction: 1 });
    return model;
  }

  async train(share: Share): Promise<Checkpoint> {
    const { settings, tracker } = this;
    if (share.index === 0 && settings.guide !== 'none' && !this.state.guide) {
      const network = guideSettings(settings.guide, this.corpus.words.length, this.cycles);
      const steps = trainGuide(this.team, this.corpus, network, this.vectors, settings.seed);
      await this.save({ guide: await tracker.run('guide', this.costs.guide, steps) });
    }
    const seed = mix(settings.seed, share.index);
    await this.trainGrammar(prepareEmCorpus(this.corpus, this.entries, seed), seed, share);
    return this.state;
  }

  /** The beams and the confidence, with the guide and without it. */
  private async tune(model: LatentModel): Promise<LatentModel> {
    const { heldOut, team } = this;
    const name = 'tuneSearch';
    const plainJob: SideJob<typeof name> = {
      name,
      trees: heldOut.plain,
      argument: { ...model, guide: null },
    };
    const tuneGuided = (): Promise<TunedSearch> =>
      runSideJob({ name, trees: heldOut.guided, argument: model });
    const [plain, guided] = model.guide
      ? await alongside(team, plainJob, tuneGuided, this.options.signal)
      : [await runSideJob(plainJob), null];
    return {
      ...model,
      pruning: { guided: guided && guided.schedules, plain: plain.schedules },
      calibration: { guided: guided && guided.calibration, plain: plain.calibration },
    };
  }

  private estimateCosts(): Training['costs'] {
    const { dev } = this.options;
    const { guide } = this.settings;
    const { guided } = this.heldOut;
    const words = this.corpus.words.length;
    const network = guide === 'none' ? undefined : guideSettings(guide, words, this.cycles);
    const weights = network ? network.layers * network.hidden ** 2 : 0;
    const scored = dev ? wordsIn([...dev, ...guided.slice(0, QUICK_TUNING)]) : 0;
    return {
      guide: (network?.epochs ?? 0) * weights * WORD_COSTS.guideEpochPerWeight,
      scoring: (scored * WORD_COSTS.scoring) / words,
      // Putting the model together takes some time even if there is nothing to tune on.
      tuning: 1 + (wordsIn(guided) * WORD_COSTS.tuning) / words,
    };
  }

  private async gather(delegate: (share: Share) => Promise<Checkpoint>): Promise<void> {
    const shares = [delegate({ index: 0, cycles: this.cycles })];
    const cycles = this.cycles ?? (await shares[0]).hierarchy.length;
    while (shares.length < this.settings.product) {
      shares.push(delegate({ index: shares.length, cycles }));
    }
    const all = await Promise.all(shares);
    this.state = { ...all[0], grammars: all.flatMap(({ grammars }) => grammars) };
  }

  private async resume(): Promise<void> {
    const bytes = await this.options.checkpoint?.load();
    if (!bytes) return;
    const found = decodeCheckpoint(bytes, this.state.fingerprint);
    this.options.onResume?.(found !== null);
    if (!found) return;
    this.state = found;
    const cycles = found.stage?.hierarchy.length ?? 0;
    const grammars = found.grammars.length * grammarCost(found.hierarchy.length);
    await this.tracker.report(
      'resuming',
      this.costs.guide + grammars + grammarCost(cycles) + found.devF1.length * this.costs.scoring,
    );
  }

  private async save(news: Partial<Checkpoint>): Promise<void> {
    this.state = { ...this.state, ...news };
    await this.options.checkpoint?.save(encodeCheckpoint(this.state));
  }

  private async trainGrammar(emCorpus: EmCorpus, seed: number, share: Share): Promise<void> {
    const { index, cycles } = share;
    let stage: GrammarState = this.state.stage ?? {
      counts: unsplitCounts(emCorpus),
      hierarchy: [],
    };
    for (let cycle = stage.hierarchy.length + 1; cycle <= (cycles ?? MOST_CYCLES); cycle++) {
      const name = `${this.settings.product > 1 ? `grammar ${index + 1}, ` : ''}cycle ${cycle}`;
      const steps = trainCycle(this.team, emCorpus, stage, mix(seed, cycle));
      const next = await this.tracker.run(name, cycleCost(cycle), steps);
      const f1 = index === 0 ? this.devF1(emCorpus, next) : null;
      const { substates, values } = next.counts.rules;
      const symbols = substates.reduce((sum, count) => sum + count, 0);
      const rules = values.reduce((sum, count) => sum + (count > 1e-6 ? 1 : 0), 0);
      const previous = this.state.devF1.at(-1) ?? -Infinity;
      const devF1 = f1 === null ? this.state.devF1 : [...this.state.devF1, f1];
      const isPastBest = cycles === null && f1! < previous + LEAST_GAIN;
      if (isPastBest) this.state.devF1 = devF1;
      else await this.save({ stage: (stage = next), devF1 });
      this.options.onCycle?.({ grammar: index + 1, cycle, symbols, rules, f1 });
      if (f1 !== null) await this.tracker.report(name, this.costs.scoring);
      if (isPastBest) break;
    }
    await this.save({
      grammars: [...this.state.grammars, finishGrammar(this.team, emCorpus, stage.counts)],
      hierarchy: index === 0 ? stage.hierarchy : this.state.hierarchy,
      stage: null,
    });
  }

  private devF1(emCorpus: EmCorpus, stage: GrammarState): number | null {
    const { dev } = this.options;
    if (!dev) return null;
    const parts = this.parts([finishGrammar(this.team, emCorpus, stage.counts)], stage.hierarchy);
    const { guided, plain } = this.heldOut;
    const parser = new SentenceParser(
      assemble(parts, guided.slice(0, QUICK_TUNING), parts.guide ? [] : plain),
    );
    const parses = dev.map((tree) => parser.parse(wordsOf(tree)).tree);
    return evaluate(dev, parses).all.f1;
  }

  private parts(grammars: Grammar[], hierarchy: Refinement[]): TrainedParts {
    const { corpus, options } = this;
    const { guide, devF1 } = this.state;
    const sizes = { trees: corpus.treeStarts.length - 1, words: corpus.words.length };
    const vectors = this.vectors?.keys.length ?? 0;
    return {
      training: { ...sizes, cycles: hierarchy.length, ...this.settings, vectors, devF1 },
      credits: options.credits ?? [],
      licence: options.licence ?? null,
      ...{ backbone: corpus.backbone, lexicon: this.entries.lexicon, grammars, hierarchy, guide },
    };
  }
}

/** The trees must be clean. One seed gives one model, whatever the team. */
export async function trainModel(
  trees: readonly Tree[],
  options: TrainerOptions = {},
  team: Team = soloTeam(),
): Promise<LatentModel> {
  return new Training(trees, options, team).run();
}

/** With the trees and options of the `trainModel` that delegates it. */
export async function trainShare(
  trees: readonly Tree[],
  options: TrainerOptions,
  team: Team,
  share: Share,
): Promise<Checkpoint> {
  return new Training(trees, options, team).train(share);
}
