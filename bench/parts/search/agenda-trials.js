/** Runs the agenda searches on sentences, in this process, and counts their work. */
import { Vocabulary } from '../../../dist/chart/words.js';
import { ExactSearch } from '../../../dist/search/exact/exact-search.js';
import { Meter } from '../../../dist/search/meter.js';
import { agendaCtf } from '../../../dist/search/parsing/agenda-ctf.js';
import { AgendaParser } from '../../../dist/search/parsing/agenda-parser.js';
import { hastar } from '../../../dist/search/parsing/hastar.js';
import { averagedLevels } from '../../../dist/search/parsing/levels.js';
import { agendaParser } from '../../../dist/search/parsing/searches.js';
import { projectionOf } from '../../../dist/search/parsing/state-grammar.js';
import { readLines, spread, testSet, wordCount } from '../../harness/corpora.js';
import { number } from '../../harness/markdown.js';
import { cyclesFor, grammarAlone } from '../../harness/models.js';
import { cpuSeconds, readModel } from '../../harness/search-trials.js';
import { countDeductions } from './deductions.js';

/** The agenda's rules cost 32-bit floats. */
const SAME_SCORE = 1e-4;
const BUDGET = { maxMegabytes: 3000 };
const PAPER_CYCLES = 6;
const PAPER_LONGEST = 30;
const QUICK_SENTENCES = 4;

/** A *setting* has one of these as its `search`, and that search's options. */
const SEARCHES = {
  ucs: { name: 'UCS', isOptimal: true },
  astar: { name: 'A*', isOptimal: true },
  hastar: { name: 'HA*', isOptimal: true },
  bhastar: { name: 'BHA*', isOptimal: true },
  'agenda-ctf': { name: 'CTF' },
  'literal-ctf': {
    name: 'Literal CTF',
    make: (model, { levels, threshold }) =>
      new AgendaParser(averagedLevels(model, levels), agendaCtf(threshold, true)),
  },
  'averaged-hastar': {
    name: 'Averaged HA*',
    make: (model, { levels }) => new AgendaParser(averagedLevels(model, levels), hastar),
  },
};

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const levelsFrom = (first, end) => Array.from({ length: end - first }, (_, i) => first + i);
export const millions = (count) => number(count / 1e6, 1);
export const thousands = (count) => number(count / 1e3, 1);

export function nameLevels(levels = []) {
  const isRange = levels.length > 2 && levels.at(-1) - levels[0] === levels.length - 1;
  return isRange ? `${levels[0]}–${levels.at(-1)}` : `${levels}`;
}

/** For each edge of the best derivation, its true outside cost less that of the last coarse level. */
function slackOf({ charts }, edges, words) {
  const target = charts.at(-1);
  const outside = charts.findLast(({ side }) => side === 'outside');
  const projection = outside && projectionOf(target.grammar, outside.grammar);
  const best = target.weight(edges.at(-1));
  return edges.map((edge) => ({
    width: edge.end - edge.start,
    context: words - (edge.end - edge.start),
    slack:
      best -
      target.weight(edge) -
      (outside?.weight({ ...edge, state: projection[edge.state] }) ?? 0),
  }));
}

/** The papers' deductions in all, and the target grammar's items and deductions by kind. */
function workByKind(deduction, words) {
  const counts = countDeductions(deduction, words);
  const target = deduction.charts.at(-1).grammar;
  const ofTarget = ({ grammar }) => grammar === target;
  const concluding = (wanted) =>
    sum(counts.filter(({ chart, role }) => ofTarget(chart) && role === wanted).map((c) => c.count));
  const spans = levelsFrom(0, words).flatMap((i) =>
    levelsFrom(i + 1, words + 1).map((j) => [i, j]),
  );
  const popped = (wanted) => {
    const chart = deduction.charts.find((other) => ofTarget(other) && other.side === wanted);
    return chart ? sum(spans.map((span) => chart.count(...span))) : 0;
  };
  return {
    deductions: sum(counts.map(({ count }) => count)),
    insideDeductions: concluding('parent'),
    leftDeductions: concluding('left'),
    rightDeductions: concluding('right'),
    insideItems: popped('inside'),
    bridgeItems: popped('outside'),
  };
}

/** The mean of each count over some sentences' results. */
export function meansOf(each) {
  const measures = Object.keys(each[0]).filter((key) => typeof each[0][key] === 'number');
  return Object.fromEntries(measures.map((key) => [key, mean(each.map((one) => one[key]))]));
}

export class Trials {
  /** By setting and sentence. */
  #results = new Map();
  #bestScores = new Map();
  /** A parser's tables are large, so only the last is kept. */
  #last = {};

  constructor(model) {
    this.model = model;
    this.cycles = model.hierarchy.length;
    this.vocabulary = new Vocabulary(model);
    this.exact = new ExactSearch(model);
  }

  /** Means for a sentence. With `isDetailed`, they include the counts by kind. */
  run(sentences, setting, isDetailed = true) {
    const each = sentences.map((sentence) => {
      const key = JSON.stringify([setting, sentence, isDetailed]);
      if (!this.#results.has(key))
        this.#results.set(key, this.search(sentence, setting, isDetailed));
      return this.#results.get(key);
    });
    const name = `${SEARCHES[setting.search].name} ${nameLevels(setting.levels)}`.trim();
    // The sentences' own figures stay out of the part's JSON.
    return Object.defineProperty({ name, ...setting, ...meansOf(each) }, 'each', { value: each });
  }

  /** Throws if a search that should be optimal misses the best score. */
  search(sentence, setting, isDetailed) {
    const parser = this.#parserFor(setting);
    const words = this.vocabulary.read(sentence.split(' '));
    if (!this.#bestScores.has(sentence)) {
      this.#bestScores.set(sentence, this.exact.search(words, this.model.backbone.tags)?.score);
    }
    const best = this.#bestScores.get(sentence);
    const [meter, started] = [new Meter(BUDGET), cpuSeconds()];
    const found = parser.search(words, meter);
    const time = cpuSeconds() - started;
    const isBest = found ? Math.abs(found.score - best) < SAME_SCORE : best === undefined;
    const { name, isOptimal } = SEARCHES[setting.search];
    if (isOptimal && !isBest) throw new Error(`${name} missed the best derivation of: ${sentence}`);
    const hasSlack = found && ['ucs', 'hastar'].includes(setting.search);
    return {
      ...{ ...meter.stats, time, errors: isBest ? 0 : 100, words: words.length },
      ...(isDetailed && workByKind(parser.deduction, words.length)),
      slack: hasSlack ? slackOf(parser.deduction, found.edges, words.length) : [],
    };
  }

  #parserFor(setting) {
    const key = JSON.stringify(setting);
    if (this.#last.key !== key) {
      console.error(key);
      const { make = (model) => agendaParser(model, setting.search, setting) } =
        SEARCHES[setting.search];
      this.#last = { key, parser: make(this.model, setting) };
    }
    return this.#last.parser;
  }
}

export async function trialsWith(bench, cycles) {
  return new Trials(readModel(await grammarAlone(bench, cyclesFor(bench, cycles))));
}

/** Sentences of masc/test, spread evenly in the order of length, so that few give every length its share. */
export function sampleOf(bench, count, longest = PAPER_LONGEST) {
  const all = readLines(testSet(bench, 'masc/test', { longest }).tokens);
  return spread(
    all.toSorted((a, b) => wordCount(a) - wordCount(b)),
    bench.quick ? Math.min(count, QUICK_SENTENCES) : count,
  );
}

/** The sentences that work is counted on, and the shorter ones on which every single level is tried. */
export function workSamples(bench) {
  const upTo = (sentences, longest) => sentences.filter((one) => wordCount(one) <= longest);
  const sentences = upTo(sampleOf(bench, bench.workSample), bench.workLongest);
  return { sentences, shorter: upTo(sentences, bench.levelLongest) };
}

export function describeSample({ cycles }, sentences) {
  const lengths = sentences.map(wordCount);
  return (
    `The ${cycles}-cycle grammar on ${number(sentences.length)} sentences of \`masc/test\`, of up to ` +
    `${Math.max(...lengths)} words (${number(mean(lengths), 1)} on average). Counts are for a sentence.`
  );
}

/** The grammar of both papers' figures. Parts that run together share its results. */
export function paperTrials(bench) {
  return (bench.paperTrials ??= trialsWith(bench, PAPER_CYCLES));
}

/** An optimal search as the papers have it, with coarse tags. */
export const relaxed = (search, levels) => ({ search, levels, projectTags: true });

/** For six cycles: the papers' 3, 3–5 and 0–5, and then 3,4 and 1,3. */
export function hierarchiesOf(cycles) {
  const first = Math.max(0, cycles - 3);
  const pair = (a, b) => [...new Set([Math.max(0, a), Math.min(cycles - 1, b)])];
  return {
    one: [first],
    fine: levelsFrom(first, cycles),
    all: levelsFrom(0, cycles),
    next: pair(first, first + 1),
    spaced: pair(first - 2, first),
  };
}

/** For each band of `width` lengths that has a sentence, its name and a trial's means over it. */
export function byLength({ each }, width) {
  const bandOf = ({ words }) => Math.floor((words - 1) / width);
  return [...new Set(each.map(bandOf))].map((band) => {
    const some = each.filter((one) => bandOf(one) === band);
    const name = `${band * width + 1}–${Math.max(...some.map(({ words }) => words))} words`;
    return { name: `${name} (${some.length})`, ...meansOf(some) };
  });
}
