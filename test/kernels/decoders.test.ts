import { describe, expect, test } from 'vitest';
import { expectClose } from '../expect-close.js';
import { range } from '../oracles/dense-algebra.js';
import { bestScore, layerPosteriors, maxRuleEdges } from '../oracles/reference-chart.js';
import { stepsOf } from '../oracles/split-grammar.js';
import { CHART_CASES, randomChart } from './random-chart.js';
import { DecoderRecord, LOG_POSTERIOR } from '../../src/wasm/generated/chart.js';
import { storeRecord } from '../../src/wasm/records.js';

const LOG = { absolute: 2e-4, relative: 1e-7 };

// A tree is judged by the score that the reference gives it, so that a tie may go either way.
describe.each(CHART_CASES)('on $words words with up to $most substates', (settings) => {
  test.each([0, 10, 20])('Viterbi traces the tree of the best derivation (%i)', (shift) => {
    const { kernels, chart, addGrammar } = randomChart({
      ...settings,
      seed: settings.seed + shift,
    });
    const { pass, inside, edges } = addGrammar();
    inside(true);
    kernels.viterbi(chart.at, pass.at, chart.goal(), 0, 0, settings.words);
    const reference = edges();
    expectClose(bestScore(reference, stepsOf(chart.read().spans)), bestScore(reference), LOG);
  });

  test.each([1, 2, 3])('max-rule finds the best product of posteriors in %i grammars', (count) => {
    const threshold = count > 1 ? 1e-3 : 0;
    const { heap, kernels, chart, addGrammar } = randomChart(settings);
    const grammars = range(count).map(() => addGrammar());
    // The first grammar prunes, and the others see only what it leaves.
    const charts = [grammars[0].edges()];
    const posteriors = layerPosteriors(charts[0]);
    for (const { edges } of grammars.slice(1)) {
      charts.push(edges((layer) => posteriors.get(layer) > threshold));
    }
    grammars.forEach(({ pass, inside }, g) => {
      expect(inside(false)).toBe(true);
      kernels.outside(chart.at, pass.at, 0);
      if (g === 0) kernels.prune(chart.at, pass.at, threshold);
    });
    const passes = heap.list(grammars.map(({ pass }) => pass.at));
    kernels.maxRule(
      chart.at,
      storeRecord(heap, DecoderRecord, { objective: LOG_POSTERIOR, passes, count, least: 0 }).at,
    );
    const reference = maxRuleEdges(charts);
    const best = bestScore(reference);
    expectClose(chart.decodedScore(), best, LOG);
    expectClose(bestScore(reference, stepsOf(chart.read().spans)), best, LOG);
  });
});
