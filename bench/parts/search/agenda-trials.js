/** Runs the agenda searches on a sample, in this process, and counts their work. */
import { Vocabulary } from '../../../dist/chart/words.js';
import { ExactSearch } from '../../../dist/search/exact/exact-search.js';
import { Meter } from '../../../dist/search/meter.js';
import { agendaParser } from '../../../dist/search/parsing/searches.js';
import { projectionOf } from '../../../dist/search/parsing/state-grammar.js';
import { readLines, spread, testSet } from '../../harness/corpora.js';
import { number } from '../../harness/markdown.js';
import { USUAL_CYCLES, cyclesFor, grammarAlone } from '../../harness/models.js';
import { cpuSeconds, readModel } from '../../harness/search-trials.js';

/** The agenda's rules cost 32-bit floats. */
const SAME_SCORE = 1e-4;
const NAMES = { ucs: 'UCS', astar: 'A*', hastar: 'HA*', bhastar: 'BHA*', 'agenda-ctf': 'CTF' };

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const levelsFrom = (first, end) => Array.from({ length: end - first }, (_, i) => first + i);

/** The columns that show a trial's work for a sentence. */
export const WORK = {
  'Built, millions': (trial) => number(trial.built / 1e6, 2),
  'Pushed, thousands': (trial) => number(trial.pushed / 1e3, 1),
  'Popped, thousands': (trial) => number(trial.popped / 1e3, 1),
};

function nameOf(search, levels = []) {
  const isRange = levels.length > 2 && levels.at(-1) - levels[0] === levels.length - 1;
  return `${NAMES[search]} ${isRange ? `${levels[0]}–${levels.at(-1)}` : levels}`.trim();
}

/** For each edge of the best derivation, its true outside cost less the heuristic's. */
function slackOf({ deduction }, edges, words) {
  const target = deduction.charts.at(-1);
  const outside = deduction.charts.find(({ side }) => side === 'outside');
  const projection = outside && projectionOf(target.grammar, outside.grammar);
  const best = target.weight(deduction.root(target));
  return edges.map((edge) => ({
    width: edge.end - edge.start,
    context: words - (edge.end - edge.start),
    slack:
      best -
      target.weight(edge) -
      (outside?.weight({ ...edge, state: projection[edge.state] }) ?? 0),
  }));
}

export class Trials {
  #done = new Map();

  constructor(model, sentences) {
    const vocabulary = new Vocabulary(model);
    const exact = new ExactSearch(model);
    this.model = model;
    this.cycles = model.hierarchy.length;
    this.sentences = sentences.map((sentence) => vocabulary.read(sentence.split(' ')));
    this.best = this.sentences.map((words) => exact.search(words, model.backbone.tags)?.score);
  }

  /** Means for a sentence. It throws if a search that should be optimal misses a best score. */
  run(search, options = {}) {
    const key = JSON.stringify([search, options.levels, options.threshold, !!options.projectTags]);
    if (!this.#done.has(key)) this.#done.set(key, this.#measure(search, options));
    return this.#done.get(key);
  }

  #measure(search, options) {
    const name = nameOf(search, options.levels);
    console.error(name, options.threshold ?? '');
    const parser = agendaParser(this.model, search, options);
    const each = this.sentences.map((words, i) => {
      const [meter, started] = [new Meter({}), cpuSeconds()];
      const found = parser.search(words, meter);
      const time = cpuSeconds() - started;
      const isBest = found ? Math.abs(found.score - this.best[i]) < SAME_SCORE : !this.best[i];
      if (!isBest && search !== 'agenda-ctf') throw new Error(`${name} missed a best derivation.`);
      const hasSlack = found && (search === 'ucs' || search === 'astar');
      const slack = hasSlack ? slackOf(parser, found.edges, words.length) : [];
      return { ...meter.stats, time, errors: isBest ? 0 : 100, words: words.length, slack };
    });
    const means = ['built', 'pushed', 'popped', 'time', 'errors'].map((measure) => [
      measure,
      mean(each.map((sentence) => sentence[measure])),
    ]);
    const trial = { name, search, ...options, ...Object.fromEntries(means) };
    // The sentences' own figures stay out of the part's JSON.
    return Object.defineProperty(trial, 'each', { value: each });
  }
}

/** `count` evenly spread sentences of masc/test, with the grammar of so many cycles. */
export async function trialsOn(bench, { cycles = USUAL_CYCLES, longest, count }) {
  const model = readModel(await grammarAlone(bench, cyclesFor(bench, cycles)));
  const test = testSet(bench, 'masc/test', { longest });
  const trials = new Trials(model, spread(readLines(test.tokens), count));
  const words = mean(trials.sentences.map(({ length }) => length));
  trials.description =
    `The ${trials.cycles}-cycle grammar on ${trials.sentences.length} evenly spread sentences of up to ` +
    `${longest} words in \`masc/test\` (${number(words, 1)} on average). Counts are for a sentence.`;
  return trials;
}

/** The sample of both papers' figures. Parts that run together share its trials. */
export function paperTrials(bench) {
  return (bench.paperTrials ??= trialsOn(bench, { longest: 20, count: 50 }));
}

/** The papers' hierarchies, counted down from the target: one level, three, and all. */
export function paperHierarchies(cycles) {
  const first = Math.max(0, cycles - 3);
  return [[first], levelsFrom(first, cycles), levelsFrom(0, cycles)];
}
