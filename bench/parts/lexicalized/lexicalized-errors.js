/** Haghighi, DeNero and Klein 2007, section 4.2: what a learned heuristic's overestimates cost. */
import { BINS } from '../../../dist/lexicalized/dependency/distance.js';
import { headsOf } from '../../../dist/lexicalized/head-words.js';
import { heuristicOf } from '../../../dist/lexicalized/heuristics.js';
import { THRESHOLDS } from '../../../dist/lexicalized/parser.js';
import { PcfgWords } from '../../../dist/lexicalized/pcfg/words.js';
import { RuleIndex } from '../../../dist/lexicalized/search/rule-index.js';
import { LexicalizedSolver } from '../../../dist/lexicalized/solver.js';
import {
  lexicalizedModel,
  LONGEST,
  MODELS,
  ofLength,
  parseAll,
  searchErrors,
  testSentences,
} from './lexicalized.js';
import { number, print, printTable } from '../../harness/markdown.js';

export const title = 'Learned heuristics: search errors and violations';

const EXACT = { name: 'the optimum', options: { heuristic: 'admissible' } };
/** The joint model's optimum is out of reach for long sentences, so a far wider search stands in. */
const WIDE = { name: '`--threshold 26`', options: { threshold: 26, maxItems: 3e6 } };
const TRIALS = [
  { type: 'factored', flags: MODELS.learned, words: [1, LONGEST], count: 500, against: EXACT },
  { type: 'joint', flags: MODELS.joint, words: [1, 7], count: 100, against: EXACT },
  { type: 'joint', flags: MODELS.joint, words: [8, 18], count: 100, against: WIDE },
  { type: 'joint', flags: MODELS.joint, words: [19, LONGEST], count: 50, against: WIDE },
];
const VIOLATION_SENTENCES = 15;

/** Counts the binary configurations that a search scores, and those whose estimate is too high. */
function watched(heuristic, rules, counts) {
  const project = (heads) => {
    const projected = heuristic.project(heads);
    const { costs, deferred = () => 0 } = projected;
    const { attachments } = projected.dependencies();
    let rule;
    const attach = (head, dependent, state, start, end) => {
      const cost = costs.attach(head, dependent, state, start, end);
      const estimate =
        heuristic.ruleCosts[rule] +
        attachments[(head * heads.all.length + dependent) * BINS] +
        deferred(state, dependent) +
        deferred(rules.headChild(rule), head) -
        deferred(rules.parents[rule], head);
      counts.scored++;
      if (estimate > cost + costs.rule(rule, head)) counts.violations++;
      return cost;
    };
    const own = { attach, rule: (next, head) => costs.rule((rule = next), head) };
    return { ...projected, costs: Object.assign(Object.create(costs), own) };
  };
  return { ...heuristic, project };
}

function violationShare(model, sentences) {
  const counts = { scored: 0, violations: 0 };
  const heuristic = watched(heuristicOf(model, 'learned'), new RuleIndex(model.pcfg), counts);
  const solver = new LexicalizedSolver(model.pcfg, heuristic, {
    search: 'astar',
    threshold: THRESHOLDS.slack,
  });
  const reader = new PcfgWords(model.pcfg);
  for (const { words } of sentences)
    solver.solve(headsOf(reader.read(words), model.pcfg.tagOf), {});
  return counts.violations / counts.scored;
}

export async function run(bench) {
  const all = testSentences(bench);
  const rows = [];
  for (const { type, flags, words, count, against } of TRIALS) {
    const model = await lexicalizedModel(bench, flags);
    const chosen = ofLength(all, ...words, count);
    const best = parseAll(model, against.options, chosen).filter(({ fallback }) => !fallback);
    const errors = searchErrors(parseAll(model, { heuristic: 'learned' }, best), best);
    const violations = violationShare(model, ofLength(all, ...words, VIOLATION_SENTENCES));
    rows.push({ type, words, against: against.name, sentences: best.length, errors, violations });
    console.error(`${type}: ${errors.length} errors in ${best.length} sentences`);
  }
  const percent = (share, digits = 1) => number(100 * share, digits, '%');
  const columns = {
    Model: ({ type }) => type,
    Words: ({ words }) => words.join(' to '),
    Against: ({ against }) => against,
    Sentences: ({ sentences }) => number(sentences),
    'Search errors': ({ errors, sentences }) =>
      `${errors.length} (${percent(errors.length / sentences)})`,
    'Worst excess cost': ({ errors }) =>
      errors.length > 0 ? percent(Math.max(...errors), 2) : null,
    Violations: ({ violations }) => percent(violations),
  };
  printTable(rows, columns, { labels: 3 });
  print(
    'Published: errors in under 1% of sentences for the factored model, none over 0.1% in cost;',
    'no errors up to 15 words for the joint one; violations under 2% for both.',
  );
  return rows;
}
