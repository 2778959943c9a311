/** Times schedules of passes on a sample of sentences, in this process, and tunes their beams. */
import { readFileSync } from 'node:fs';
import { evaluate, readTrees, toBrackets } from '../../../dist/index.js';
import { SentenceParser } from '../../../dist/latent/sentence-parser.js';
import { withBeams } from '../../../dist/train/tuning.js';
import { readLines, spread } from '../../harness/corpora.js';
import { cpuSeconds } from '../../harness/search-trials.js';
import { PaperSearch, wholeSchedule } from './paper-search.js';

/** Enough to load the grammars and compile the hot code, which then stay out of the time. */
const WARM_UP_SECONDS = 0.3;
/** In nats. Tuning starts from it, and a search that leaves no tree runs again with it. */
const WIDE_BEAM = 12;

/** `size` evenly spread sentences of a test set. The rest serve to warm a parser up. */
export function drawSample(test, size) {
  const trees = readTrees(readFileSync(test.gold, 'utf8'));
  const all = readLines(test.tokens).map((line, i) => ({ words: line.split(' '), tree: trees[i] }));
  const chosen = spread(all, size);
  return {
    sentences: chosen.map(({ words }) => words),
    gold: chosen.map(({ tree }) => tree),
    warmUp: all.filter((entry) => !chosen.includes(entry)).map(({ words }) => words),
  };
}

/** `parse` gives a tree. `time` and `items` are for a sentence, and `counter` has the totals. */
function measure(parse, { sentences, gold, warmUp }, counter = null) {
  const warm = cpuSeconds() + WARM_UP_SECONDS;
  for (const words of warmUp) if (cpuSeconds() < warm) parse(words);
  const clock = () => cpuSeconds() - (counter?.countingSeconds ?? 0);
  const [started, before] = [clock(), counter?.items];
  const trees = sentences.map(parse);
  return {
    time: (clock() - started) / sentences.length,
    items: counter && (counter.items - before) / sentences.length,
    f1: evaluate(gold, trees).all.f1,
    trees: trees.map((tree) => toBrackets(tree)),
  };
}

export class LevelTrials {
  /** For each pruning pass, the log posteriors of the best trees' items, worst first. */
  #scores;

  constructor(model, sample) {
    this.sample = sample;
    this.search = new PaperSearch(model);
    this.wide = wholeSchedule(model.hierarchy.length, WIDE_BEAM);
    this.shipped = new SentenceParser(model, { guide: false });
  }

  /**
   * The paper's schedule with the narrowest beams that lose, in each pass, at most this share of the
   * items of the trees that wide beams find. Each is rounded up to a tenth of a nat. The last grammar
   * has no beam.
   */
  tuned(loss) {
    const scores = (this.#scores ??= this.#stageScores());
    return withBeams(this.wide, (stage, widest) => {
      if (stage === scores.length) return widest;
      return (Math.floor(-scores[stage][Math.floor(loss * scores[stage].length)] * 10) + 1) / 10;
    });
  }

  run(schedule) {
    const [own, wide] = [schedule, this.wide].map((one) => this.search.parserFor(one));
    const parse = (words) =>
      (own(words) ?? wide(words))?.candidates[0].tree ?? this.shipped.parse(words).tree;
    return { schedule, ...measure(parse, this.sample, this.search) };
  }

  /** The parser as it is, with its own kernels and its default beams. */
  runShipped() {
    return measure((words) => this.shipped.parse(words).tree, this.sample);
  }

  #stageScores() {
    const parse = this.search.parserFor(this.wide);
    const stages = Array.from({ length: this.wide.passes.length + 1 }, () => []);
    for (const words of this.sample.sentences) {
      const trace = [];
      for (const layer of parse(words, trace)?.best.layers ?? []) {
        stages.forEach((stage, s) => stage.push(trace[s][layer]));
      }
    }
    return stages.map((stage) => stage.sort((a, b) => a - b));
  }
}
