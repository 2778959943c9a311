/**
 * Coarse-to-fine search as Petrov and Klein 2007 run it, with every pass on the same kernels: sums
 * in 32-bit floats over the sparse chart. The parser's shortcuts are off, which are the 16-bit first
 * pass and the special pass for G1. It counts the items that each pass builds.
 */
import { withOnePhrase } from '../../../dist/chart/bracket-posteriors.js';
import { CoarseToFine } from '../../../dist/chart/coarse-to-fine.js';
import { Passes } from '../../../dist/chart/passes.js';
import { prune, thresholdsOf } from '../../../dist/chart/sparse/prune.js';
import { Vocabulary } from '../../../dist/chart/words.js';
import { cpuSeconds } from '../../harness/search-trials.js';

/**
 * Fills a chart with each symbol over each span. `keeps` gets an item's span, symbol and layer
 * (0 for the bottom, 1 for the unary rule), and `added` sees each item that goes in.
 */
function fillChart(chart, goal, words, { keeps = () => true, added }) {
  const { labels, tags } = chart.backbone;
  chart.begin(words.length, goal);
  for (let width = 1; width <= words.length; width++) {
    for (let i = 0, j = width; j <= words.length; i++, j++) {
      for (let symbol = width > 1 ? tags : 0; symbol < labels.length; symbol++) {
        const weight = symbol < tags ? words[i].form.likelihoods[symbol] : Number(width > 1);
        const bottom = keeps(i, j, symbol, 0) ? weight : 0;
        const unary = Number(symbol >= tags && keeps(i, j, symbol, 1));
        if (bottom === 0 && unary === 0) continue;
        chart.add(i, j, symbol, bottom, unary);
        added?.(i, j, symbol);
      }
    }
  }
}

/** A first pass that prunes nothing. */
class EveryItem {
  score(words) {
    this.words = words;
  }

  fill(chart, goal) {
    fillChart(chart, goal, this.words, {});
    return true;
  }
}

/** A first pass by the posteriors of G-1, which has a chart of its own. */
class CollapsedPass extends EveryItem {
  constructor(model) {
    super();
    this.passes = new Passes(withOnePhrase(model));
    this.pass = this.passes.sparse(0, 0);
  }

  fill(chart, goal, beam, margins) {
    const { words, pass } = this;
    const own = this.passes.chart;
    const last = own.backbone.labels.length - 1;
    const place = (i, j, symbol) =>
      (i * words.length + j - 1) * (last + 1) + Math.min(symbol, last);
    const ids = new Int32Array(words.length ** 2 * (last + 1)).fill(-1);
    const trace = [];
    own.heap.withScratch(() => {
      const added = (i, j, symbol) => (ids[place(i, j, symbol)] = own.items - 1);
      fillChart(own, goal, words, { added });
      if (pass.inside(own, words, false)) prune(own, pass, thresholdsOf({ beam }), trace);
    });
    if (trace.length === 0) return false;
    const scoreOf = (i, j, symbol, layer) => trace[0][ids[place(i, j, symbol)] * 2 + layer];
    fillChart(chart, goal, words, {
      keeps: (i, j, symbol, layer) => scoreOf(i, j, symbol, layer) > -beam,
      added: margins && ((i, j, s) => margins.push(scoreOf(i, j, s, 0), scoreOf(i, j, s, 1))),
    });
    return true;
  }
}

/** The paper's passes with one beam: G-1, and then every level below the last. */
export function wholeSchedule(cycles, beam) {
  const passes = Array.from({ length: cycles }, (_, level) => ({ level, beam }));
  return { first: -1, beam, passes, grammars: 1, productBeam: Infinity, sieve: null };
}

export class PaperSearch {
  /** Built by all passes so far. */
  items = 0;
  /** The CPU time that counting them took. */
  countingSeconds = 0;
  #counted = new Set();

  /** A schedule starts with G-1, or else with the whole chart. */
  constructor(model) {
    this.model = model;
    this.vocabulary = new Vocabulary(model);
    this.search = new CoarseToFine(model);
    this.collapsed = new CollapsedPass(model);
    this.#count(this.collapsed.pass);
  }

  /** A function from a sentence's words to the search's result, or to null. */
  parserFor(schedule) {
    const { model, search, vocabulary } = this;
    const plan = { ...schedule, objective: 'max-rule-product', level: model.hierarchy.length };
    const loaded = search.passes.load(plan);
    loaded.first = plan.first === -1 ? this.collapsed : new EveryItem();
    for (const pass of [...loaded.middle.map(({ pass }) => pass), ...loaded.final]) {
      pass.firstSplit = undefined;
      this.#count(pass);
    }
    return (texts, trace) =>
      search.search(
        { texts, words: vocabulary.read(texts), goal: model.backbone.tags, trace },
        plan,
      );
  }

  #count(pass) {
    if (this.#counted.has(pass)) return;
    this.#counted.add(pass);
    const inside = pass.inside.bind(pass);
    pass.inside = (chart, ...rest) => {
      const hasGoal = inside(chart, ...rest);
      const started = cpuSeconds();
      this.items += pass.countItems(chart);
      this.countingSeconds += cpuSeconds() - started;
      return hasGoal;
    };
  }
}
