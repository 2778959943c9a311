import { describe, expect, test } from 'vitest';
import { ExactSearch } from '../../../src/search/exact/exact-search.js';
import { Meter } from '../../../src/search/meter.js';
import { agendaParser } from '../../../src/search/parsing/searches.js';
import { expectClose } from '../../expect-close.js';
import { derivations } from '../../oracles/enumeration.js';
import { bestScore, chartEdges } from '../../oracles/reference-chart.js';
import { splitGrammar, stepsOf } from '../../oracles/split-grammar.js';
import { emissionsOf, randomWords } from '../exact/random-model.js';
import { forSeeds, splitModel } from './random-case.js';
import { sweepCases, sweepSize } from '../../sweep.js';

const SETTINGS = [
  ['ucs', {}],
  ...[-1, 0, 1].map((level) => ['astar', { levels: [level] }]),
  ['astar', { levels: [0], projectTags: true }],
  ...['hastar', 'bhastar'].flatMap((search) => [
    [search, {}],
    [search, { levels: [-1, 0, 1] }],
    [search, { levels: [0, 1], projectTags: true }],
  ]),
];

const WEIGHTS = {
  'ordinary weights': (weight) => weight,
  'many ties': (weight) => (weight < 0.1 ? 0.25 : 0.5),
  'costs of 0': (weight) => (weight < 0.1 ? 0.5 : 1),
  'weights above 1': (weight) => weight * 20,
};

function optimalSearches(model) {
  const exact = new ExactSearch(model);
  const agendas = SETTINGS.map(([search, options]) => {
    const parser = agendaParser(model, search, options);
    const run = (words) => parser.search(words, new Meter({ maxMegabytes: 2 }));
    return [`${search} ${JSON.stringify(options)}`, run];
  });
  return [...agendas, ['exact', (words) => exact.search(words, model.backbone.tags)]];
}

describe('every optimal search, on grammars with unary cycles', () => {
  test.each(Object.entries(WEIGHTS))('finds the best derivation or none, with %s', (_, weigh) => {
    const outcomes = new Set();
    forSeeds(sweepSize({ few: 2, all: 8 }), (random) => {
      const model = splitModel(random, weigh);
      const grammar = splitGrammar(model.backbone, model.grammars[0].rules);
      const searches = optimalSearches(model);
      for (const count of [2, 1, 4, 3]) {
        const words = randomWords(random, count, weigh);
        const emissions = emissionsOf(model, words);
        const sentence = { goal: model.backbone.tags, emissions, weight: () => 1 };
        const edges = chartEdges(grammar, sentence);
        // Longer sentences have too many derivations, so the chart that enumeration checks stands in.
        const best =
          count > 2
            ? bestScore(edges)
            : Math.log(derivations(grammar, sentence).reduce((a, d) => Math.max(a, d.weight), 0));
        outcomes.add(best > -Infinity);
        const trees = new Map();
        for (const [what, search] of searches) {
          const found = search(words);
          expectClose(found?.score ?? -Infinity, best, { absolute: 1e-5, relative: 0, what });
          if (found) trees.set(JSON.stringify(found.spans), stepsOf(found.spans));
        }
        for (const steps of trees.values()) {
          expectClose(bestScore(edges, steps), best, { absolute: 1e-5, relative: 0 });
        }
      }
    });
    // The first seeds give no sentence without a parse.
    expect(outcomes).toEqual(new Set(sweepCases([true, false], { few: [0] })));
  });
});
