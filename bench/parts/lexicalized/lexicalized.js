/** The lexicalized models of masc/train, and trials of their parsers in this process. */
import { readFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { Model, modelFromBytes } from '../../../dist/api/model.js';
import { Comparer } from '../../../dist/eval/compare.js';
import { evaluate, readTrees } from '../../../dist/index.js';
import { LexicalizedParser } from '../../../dist/lexicalized/parser.js';
import { headsOf } from '../../../dist/lexicalized/head-words.js';
import { PcfgWords } from '../../../dist/lexicalized/pcfg/words.js';
import { leaves } from '../../../dist/tree/tree.js';
import { spread, testSet } from '../../harness/corpora.js';
import { mascModel } from '../../harness/models.js';
import { COLOURS, savePlot } from '../../harness/plot-file.js';
import { cpuSeconds } from '../../harness/search-trials.js';

/** The flags of `train` for each. `learned` has the parts of Haghighi et al. 2007, as `joint` does. */
export const MODELS = {
  factored: ['--type', 'factored'],
  basic: ['--type', 'factored', '--pcfg', 'basic'],
  learned: ['--type', 'factored', '--pcfg', 'pa', '--dependencies', 'basic', '--learn-heuristic'],
  joint: ['--type', 'joint'],
};

export const LONGEST = 40;
const WARM_UP = 10;
/** A quick run takes two sentences of each, so that every range of lengths in the parts has some. */
const QUICK_LENGTHS = [4, 7, 10, 12, 19];

export async function lexicalizedModel(bench, flags) {
  const bytes = new Uint8Array(readFileSync(await mascModel(bench, flags)));
  return Model.contents(modelFromBytes(bytes));
}

export const shortTest = (bench) => testSet(bench, 'masc/test', { longest: LONGEST });

/** Each has its `words` and its `gold` tree. */
export function testSentences(bench) {
  const trees = readTrees(readFileSync(shortTest({ ...bench, quick: false }).gold, 'utf8'));
  const all = trees.map((gold) => ({ gold, words: leaves(gold).map(({ word }) => word) }));
  return bench.quick ? QUICK_LENGTHS.flatMap((words) => ofLength(all, words, words, 2)) : all;
}

/** `count` sentences with from `least` to `most` words. */
export function ofLength(sentences, least, most, count) {
  const fits = ({ words }) => words.length >= least && words.length <= most;
  return spread(sentences.filter(fits), count);
}

/** Each sentence with its parse, its counts of items and its CPU seconds. */
export function parseAll(model, options, sentences) {
  const parser = new LexicalizedParser(model, options);
  const shortest = sentences.toSorted((a, b) => a.words.length - b.words.length);
  for (const { words } of shortest.slice(0, Math.min(WARM_UP, sentences.length / 5))) {
    parser.parse(words);
  }
  return sentences.map((sentence) => {
    const started = cpuSeconds();
    const parse = parser.parse(sentence.words);
    return { ...sentence, ...parse, ...parse.stats, cpu: cpuSeconds() - started };
  });
}

/** The parses of a search that is sure to find the optimum, less the sentences that have no tree. */
export function optimalParses(model, sentences) {
  const parses = parseAll(model, { search: 'exhaustive' }, sentences);
  if (parses.some(({ fallback }) => fallback === 'budget')) {
    throw new Error('The exhaustive search ran past its budget.');
  }
  return parses.filter(({ fallback }) => !fallback);
}

/** Gives the heads of a sentence, which is what a solver takes. */
export function headReader({ pcfg }) {
  const reader = new PcfgWords(pcfg);
  return ({ words }) => headsOf(reader.read(words), pcfg.tagOf);
}

export const total = (rows, field) => rows.reduce((sum, row) => sum + row[field], 0);
export const mean = (rows, field) => total(rows, field) / rows.length;

/** Dependencies are scored by the heads that the parser found itself. */
export function scoresOf(parses) {
  const comparer = new Comparer({});
  const counts = parses.map(
    ({ gold, tree, heads }, i) => comparer.compare(gold, { words: leaves(tree), heads }, i).counts,
  );
  const [gold, test] = ['gold', 'tree'].map((field) => parses.map((parse) => parse[field]));
  return {
    f1: evaluate(gold, test).all.f1,
    dependencies: (100 * total(counts, 'correctHeads')) / total(counts, 'words'),
    fallbacks: parses.filter(({ fallback }) => fallback !== null).length,
    speed: 1 / mean(parses, 'cpu'),
  };
}

/** By how much each parse that is worse than the optimal one is so, as a share of that one's cost. */
export function searchErrors(parses, optimal) {
  return parses.map(({ score }, i) => score / optimal[i].score - 1).filter((share) => share > 0);
}

/** Lines by `series` on a logarithmic scale unless `linear`, a panel for each `panel`, named where they end. */
export function plotLines(bench, file, points, { x, y, ticks, linear }) {
  const names = [...new Set(points.map(({ series }) => series))];
  const place = { fx: 'panel', x: 'x', y: 'y', z: 'series' };
  const label = { text: 'series', fill: 'series', textAnchor: 'start', dx: 6 };
  savePlot(bench, file, {
    marginTop: 48,
    marginRight: 90,
    fx: { label: null, padding: 0.32, domain: [...new Set(points.map(({ panel }) => panel))] },
    x: { label: x, labelAnchor: 'center', ticks },
    y: {
      label: y,
      type: linear ? 'linear' : 'log',
      grid: true,
      tickFormat: '~s',
      ticks: 4,
      nice: true,
    },
    color: { domain: names, range: COLOURS },
    marks: [
      Plot.line(points, { ...place, stroke: 'series', marker: 'dot' }),
      Plot.text(points, Plot.selectLast({ ...place, ...label })),
    ],
  });
}
