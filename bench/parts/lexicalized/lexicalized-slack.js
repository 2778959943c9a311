/**
 * Haghighi, DeNero and Klein 2007, section 4.1: equation 8 as written, and each of our changes to
 * it, by how far the estimate of a whole sentence falls below the true optimum.
 */
import { readFileSync } from 'node:fs';
import { readTrees } from '../../../dist/index.js';
import { BINS } from '../../../dist/lexicalized/dependency/distance.js';
import { heuristicOf } from '../../../dist/lexicalized/heuristics.js';
import { learnedHeuristic } from '../../../dist/lexicalized/joint/heuristics.js';
import { fitHeuristic, RECIPES } from '../../../dist/lexicalized/learned/fit.js';
import { fitTargetOf } from '../../../dist/lexicalized/learned/target.js';
import { trainPcfg } from '../../../dist/lexicalized/pcfg/train.js';
import { RuleIndex } from '../../../dist/lexicalized/search/rule-index.js';
import { LexicalizedSolver } from '../../../dist/lexicalized/solver.js';
import { occurrencesOf, taggedWords } from '../../../dist/lexicalized/train.js';
import { trainingSet } from '../../harness/corpora.js';
import { number, print, printTable } from '../../harness/markdown.js';
import {
  headReader,
  lexicalizedModel,
  LONGEST,
  MODELS,
  ofLength,
  optimalParses,
  testSentences,
  total,
} from './lexicalized.js';

export const title = "The joint model: the heuristics' slack";

const SENTENCES = 150;
/** Violations are counted in the whole search, which a loose heuristic allows only when short. */
const SHORT = { least: 4, most: 7, count: 10 };

const CORRECTIONS = { given: 'lexicon', ridges: { rule: 100, bias: 0, tags: 10_000, words: 1 } };
const FITS = {
  'equation 8 as written': RECIPES.published,
  'corrections to the PCFG and the lexicon, 15 sweeps': { ...CORRECTIONS, mostSweeps: 15 },
  'the same, converged, with the tag pairs free': {
    ...CORRECTIONS,
    ridges: { ...CORRECTIONS.ridges, tags: 0 },
  },
};

/** Counts the binary configurations that a search scores, and those whose estimate is too high. */
function watched(heuristic, rules, counts) {
  const project = (heads) => {
    const projected = heuristic.project(heads);
    const { costs, ruleCosts, deferred = () => 0 } = projected;
    let rule, table;
    const attach = (head, dependent, state, start, end) => {
      const cost = costs.attach(head, dependent, state, start, end);
      // Before the dependencies are tabulated, only the PCFG's own tree is scored.
      if (!table) return cost;
      const estimate =
        ruleCosts[rule] +
        table.attachments[(head * heads.all.length + dependent) * BINS] +
        deferred(state, dependent) +
        deferred(rules.headChild(rule), head) -
        deferred(rules.parents[rule], head);
      counts.scored++;
      if (estimate > cost + costs.rule(rule, head)) counts.violations++;
      return cost;
    };
    const own = { attach, rule: (next, head) => costs.rule((rule = next), head) };
    const dependencies = (best) => (table = projected.dependencies(best));
    return { ...projected, dependencies, costs: Object.assign(Object.create(costs), own) };
  };
  return { ...heuristic, project };
}

/** Over the paper's whole search of these sentences. */
function violationShare(model, heuristic, sentences) {
  const counts = { scored: 0, violations: 0 };
  const counting = watched(heuristic, new RuleIndex(model.pcfg), counts);
  const solver = new LexicalizedSolver(model.pcfg, counting, {
    search: 'astar',
    threshold: Infinity,
  });
  for (const heads of sentences.map(headReader(model))) solver.solve(heads, {});
  return counts.violations / counts.scored;
}

/** The configurations that the model's own heuristic was fitted to. */
async function targetOf(bench, model) {
  const trees = readTrees(readFileSync(trainingSet(bench, 'masc').file, 'utf8'));
  const { pcfg, derivations } = await trainPcfg(trees, { kind: model.pcfg.kind });
  if (pcfg.costs.join() !== model.pcfg.costs.join()) {
    throw new Error('The stored joint model has another PCFG than its trees give: delete it.');
  }
  const occurrences = occurrencesOf(derivations, taggedWords(trees, pcfg), pcfg);
  return fitTargetOf(model, occurrences, model.training.seed);
}

export async function run(bench) {
  const model = await lexicalizedModel(bench, MODELS.joint);
  const all = testSentences(bench);
  const optimal = optimalParses(model, ofLength(all, 1, LONGEST, SENTENCES));
  const heads = optimal.map(headReader(model));
  const words = optimal.reduce((sum, sentence) => sum + sentence.words.length, 0);
  const short = ofLength(all, SHORT.least, SHORT.most, SHORT.count);
  const rows = [];
  const measure = (name, heuristic) => {
    const solver = new LexicalizedSolver(model.pcfg, heuristic, { search: 'astar' });
    const gaps = optimal.map(({ score }, i) => -score - solver.estimate(heads[i]));
    rows.push({
      name,
      // An overestimate counts as slack too, so that it cannot make up for an underestimate.
      slack: gaps.reduce((sum, gap) => sum + Math.abs(gap), 0) / words,
      over: gaps.filter((gap) => gap < 0).length / gaps.length,
      violations: heuristic.isAdmissible ? null : violationShare(model, heuristic, short),
    });
    console.error(JSON.stringify(rows.at(-1)));
  };
  measure('`learned`', heuristicOf(model, 'learned'));
  measure('the same, without the coupling', learnedHeuristic(model, false));
  measure('`admissible`', heuristicOf(model, 'admissible'));
  const target = await targetOf(bench, model);
  for (const [name, recipe] of Object.entries(FITS)) {
    measure(name, learnedHeuristic({ ...model, heuristic: fitHeuristic(target, recipe) }));
  }
  const cost = -total(optimal, 'score') / words;
  print(`${optimal.length} sentences, whose optimal parses cost ${number(cost, 2)} nats a word.`);
  printTable(rows, {
    Heuristic: ({ name }) => name,
    'Slack, in nats a word': ({ slack }) => number(slack, 2),
    'Share of the cost': ({ slack }) => number((100 * slack) / cost, 0, '%'),
    'Sentences overestimated': ({ over }) => number(100 * over, 1, '%'),
    Violations: ({ violations }) => number(violations && 100 * violations, 1, '%'),
  });
  print('Published: the bound is "fairly tight", and under 2% of configurations are violations.');
  return rows;
}
