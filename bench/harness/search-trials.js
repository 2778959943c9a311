/** Times search plans on a sample of sentences, in this process, and finds their lossless beams. */
import { readFileSync } from 'node:fs';
import { wideSchedule } from '../../dist/chart/schedules.js';
import { SentenceParser } from '../../dist/latent/sentence-parser.js';
import { decodeModel } from '../../dist/grammar/model-file.js';
import { evaluate, readTrees, toBrackets } from '../../dist/index.js';
import { stageScores, withBeams } from '../../dist/train/tuning.js';
import { readLines, spread } from './corpora.js';

/** Enough to load the grammars and compile the hot code, which then stay out of the time. */
const WARM_UP_SECONDS = 0.4;

export const readModel = (path) => decodeModel(new Uint8Array(readFileSync(path)));

export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** `size` evenly spread sentences of a test set. The rest serve to warm a parser up. */
export function drawSample(test, size) {
  const trees = readTrees(readFileSync(test.gold, 'utf8'));
  const all = readLines(test.tokens).map((line, i) => ({ words: line.split(' '), tree: trees[i] }));
  const chosen = spread(all, size);
  const rest = all.filter((entry) => !chosen.includes(entry));
  return {
    sentences: chosen.map(({ words }) => words),
    gold: chosen.map(({ tree }) => tree),
    warmUp: (rest.length > 0 ? rest : all).map(({ words }) => words),
  };
}

/**
 * The narrowest beams that keep every item of the sample's best trees, as found with wide beams.
 * Each is rounded up to a tenth of a nat, so that the worst item itself survives. The last beam
 * stays wide, since the paper sets no threshold for the final grammar.
 */
export function losslessSchedule(model, sample, first = 0) {
  const wide = wideSchedule(first, model.hierarchy.length, 1);
  const stages = stageScores(model, wide, sample.sentences);
  return withBeams(wide, (stage, widest) => {
    if (stage === stages.length - 1) return widest;
    const worst = stages[stage].reduce((least, score) => Math.min(least, score), 0);
    return (Math.floor(-worst * 10) + 1) / 10;
  });
}

/** Parses the sample without the guide. `time` is the CPU seconds for a sentence. */
export function trial(model, schedule, { sentences, gold, warmUp }) {
  const parser = new SentenceParser(model, { guide: false }, schedule);
  const warm = cpuSeconds() + WARM_UP_SECONDS;
  for (const words of warmUp) if (cpuSeconds() < warm) parser.parse(words);
  const started = cpuSeconds();
  const parses = sentences.map((words) => parser.parse(words));
  const time = (cpuSeconds() - started) / sentences.length;
  const trees = parses.map(({ tree }) => tree);
  return {
    schedule,
    time,
    f1: evaluate(gold, trees).all.f1,
    fallbacks: parses.filter(({ fallback }) => fallback !== null).length,
    trees: trees.map((tree) => toBrackets(tree)),
  };
}
