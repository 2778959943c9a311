import { describe, expect, test } from 'vitest';
import { CoarseToFine } from '../../src/chart/coarse-to-fine.js';
import { exhaustiveSchedule } from '../../src/chart/schedules.js';
import { Vocabulary } from '../../src/chart/words.js';
import { identityMap } from '../../src/grammar/blocks.js';
import { decodeRules } from '../../src/grammar/codes.js';
import { SubstateScores } from '../../src/grammar/substate-scores.js';
import { trainModel } from '../../src/train/train.js';
import { expectClose } from '../expect-close.js';
import { range } from '../oracles/dense-algebra.js';
import { randomTrees } from '../oracles/random-trees.js';
import { bestScore, chartEdges, maxRuleEdges } from '../oracles/reference-chart.js';
import { splitGrammar, stepsOf } from '../oracles/split-grammar.js';

const model = await trainModel(randomTrees(60, 1), { cycles: 2, product: 2, guide: 'small' });
const { backbone, lexicon } = model;
const goal = backbone.tags;
/** A partial symbol shares its phrase's label, and the reference's steps must tell them apart. */
const named = {
  ...backbone,
  labels: backbone.labels.map((l, s) => l + (backbone.partial[s] ? '@' : '')),
};
const search = new CoarseToFine({ ...model, backbone: named });
const vocabulary = new Vocabulary(model);
const LOG = { absolute: 1e-3 };

function referenceChart(grammar, words) {
  const { substates } = grammar.rules;
  const scores = new SubstateScores(lexicon, grammar);
  const emissions = words.map(({ form }) =>
    range(goal).map((tag) =>
      [...scores.score(form.chain, tag, identityMap(substates))].map(
        (r) => r * form.likelihoods[tag],
      ),
    ),
  );
  const rules = splitGrammar(named, decodeRules(backbone, grammar.rules));
  return chartEdges(rules, { goal, emissions, weight: () => 1 });
}

describe.each(['pear', 'tie the quince', 'the old wall pruned figs'])('on "%s"', (text) => {
  const words = vocabulary.read(text.split(' '));
  const charts = model.grammars.map((grammar) => referenceChart(grammar, words));
  const run = (schedule, objective) => {
    const task = { texts: text.split(' '), words, goal };
    const { best, candidates } = search.search(task, { ...schedule, objective, level: 2 });
    return { spans: best.spans, score: candidates[0].score };
  };
  const wide = (first, grammars) => {
    const passes = [0, 1].map((level) => ({ level, beam: 25 }));
    return { first, beam: 40, passes, grammars, productBeam: 25 };
  };

  describe.each([
    ['exhaustive search', (grammars) => exhaustiveSchedule(0, grammars)],
    ['wide beams from G0', (grammars) => wide(0, grammars)],
    ['wide beams from G-1', (grammars) => wide(-1, grammars)],
  ])('with %s', (_, schedule) => {
    test("Viterbi finds the reference's tree and score", () => {
      const { spans, score } = run(schedule(1), 'viterbi');
      const best = bestScore(charts[0]);
      expectClose([score, bestScore(charts[0], stepsOf(spans))], [best, best], LOG);
    });

    test.each([1, 2])("max-rule with %i grammars finds the reference's tree and score", (count) => {
      const { spans, score } = run(schedule(count), 'max-rule-product');
      const edges = maxRuleEdges(charts.slice(0, count));
      const best = bestScore(edges);
      expectClose([score * count, bestScore(edges, stepsOf(spans))], [best, best], LOG);
    });
  });

  test('wide beams from the guide find what its exhaustive search finds', () => {
    const [pruned, whole] = [wide('guide', 2), exhaustiveSchedule('guide', 2)].map((schedule) =>
      run(schedule, 'max-rule-product'),
    );
    expect(pruned.spans).toEqual(whole.spans);
    expectClose(pruned.score, whole.score, LOG);
  });
});
