/** How often a bracket is right, by the confidence that the parser gives it. */
import { bracketsOf } from '../../../dist/eval/brackets.js';
import { PUNCTUATION_TAGS } from '../../../dist/eval/words.js';
import { readTrees } from '../../../dist/index.js';
import { leaves } from '../../../dist/tree/tree.js';
import { readLines, testSet } from '../../harness/corpora.js';
import { parse } from '../../harness/espalier.js';
import { number, print, printTable, scaled } from '../../harness/markdown.js';
import { cyclesFor, grammarAlone, USUAL_CYCLES } from '../../harness/models.js';

export const title = 'Calibration of confidence';
export const usesBundled = true;

const EDGES = [0, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99, 1];

const merged = (label) => (label === 'PRT' ? 'ADVP' : label);

/** Each bracket that `espalier eval` would count, with whether it matches one of the gold tree. */
function judge(parsed, gold) {
  const counted = leaves(gold).map(({ label }) => !PUNCTUATION_TAGS.includes(label));
  const keyOf = ({ label, start, end }) => `${merged(label)} ${start} ${end}`;
  const unmatched = bracketsOf(gold.children, counted, (label) => label).map(keyOf);
  // Each node stands as its own label, so that its confidence comes back with its bracket.
  const tagged = (node) => ({ ...node, label: node, children: node.children.map(tagged) });
  return bracketsOf(parsed.children.map(tagged), counted, (node) => node).map((bracket) => {
    const { label, confidence } = bracket.label;
    const match = unmatched.indexOf(keyOf({ ...bracket, label }));
    if (match >= 0) unmatched.splice(match, 1);
    return { confidence, right: Number(match >= 0) };
  });
}

function calibration(brackets) {
  if (!brackets.every(({ confidence }) => Number.isFinite(confidence))) {
    throw new Error('A bracket has no confidence.');
  }
  const bins = EDGES.slice(1).map((high, i) => {
    const inside = brackets.filter(
      ({ confidence }) => confidence >= EDGES[i] && (confidence < high || high === 1),
    );
    const mean = (field) =>
      inside.length > 0 ? inside.reduce((sum, one) => sum + one[field], 0) / inside.length : null;
    const share = inside.length / brackets.length;
    return { share, confidence: mean('confidence'), right: mean('right') };
  });
  const gapOf = ({ share, confidence, right }) =>
    share ? share * Math.abs(confidence - right) : 0;
  return { bins, error: bins.reduce((sum, bin) => sum + gapOf(bin), 0) };
}

export async function run(bench) {
  const dev = testSet(bench, 'masc/dev');
  const gold = readLines(dev.gold).map((line) => readTrees(line)[0]);
  const models = {
    English: bench.model,
    Grammar: await grammarAlone(bench, cyclesFor(bench, USUAL_CYCLES)),
  };
  const results = {};
  for (const [name, model] of Object.entries(models)) {
    const { output } = await parse(bench, dev.tokens, { model, flags: ['--confidence'] });
    const brackets = readLines(output).flatMap((line, i) => judge(JSON.parse(line).tree, gold[i]));
    results[name] = calibration(brackets);
  }

  const percent = (share) => number(scaled(share, 100), 1, '%');
  print(
    `The brackets that \`espalier eval\` counts in the parses of the ${number(dev.size)} sentences of \`masc/dev\`.`,
    '"English" is the bundled model, and "Grammar" one grammar from `masc/train` with no guide.',
  );
  const columns = Object.entries(results).flatMap(([name, { bins }]) => [
    [`${name}: brackets`, (i) => percent(bins[i].share)],
    [`${name}: mean confidence`, (i) => percent(bins[i].confidence)],
    [`${name}: right`, (i) => percent(bins[i].right)],
  ]);
  printTable([...EDGES.slice(1).keys()], {
    Confidence: (i) => `${EDGES[i]} to ${EDGES[i + 1]}`,
    ...Object.fromEntries(columns),
  });
  const errors = Object.entries(results).map(
    ([name, { error }]) => `${percent(error)} for ${name}`,
  );
  print(`The expected calibration error over these bins is ${errors.join(' and ')}.`);
  return results;
}
