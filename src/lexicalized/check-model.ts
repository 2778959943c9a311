/**
 * Checks that a lexicalized model's tables fit together. The checksum has caught accidents by now;
 * this keeps a file from a faulty writer from sending a search out of its tables or into a loop.
 */
import { damaged } from '../base/container.js';
import type { Backoff } from './backoff.js';
import { DEPENDENCY_KINDS } from './dependency/model.js';
import { GIVEN_PARTS, type LearnedHeuristic } from './learned/heuristic.js';
import type { LexicalizedModel } from './model.js';
import { PCFG_KINDS, type Pcfg } from './pcfg/pcfg.js';

type NumberList = ArrayLike<number>;

/** No weight or cost of a trained model comes near this. */
const LARGEST = 2 ** 31;
const MOST_COST = 1000;

/** Whether there are `length` numbers, each at least `least` and below `end`. */
function within(values: NumberList, length: number, least: number, end = LARGEST): boolean {
  if (typeof values !== 'object' || values.length !== length) return false;
  for (let i = 0; i < length; i++) if (!(values[i] >= least && values[i] < end)) return false;
  return true;
}

/** Whether these are the starts of `lists` lists, of at least `least` entries and `total` in all. */
function areStarts(starts: NumberList, lists: number, total: number, least = 0): boolean {
  if (starts.length !== lists + 1 || starts[0] !== 0 || starts[lists] !== total) return false;
  for (let i = 0; i < lists; i++) if (!(starts[i + 1] - starts[i] >= least)) return false;
  return true;
}

const areStrings = (list: string[]): boolean => list.every((text) => typeof text === 'string');
const isPositive = (value: number): boolean => Number.isFinite(value) && value > 0;

function rulesFit({ backbone, rightHeaded, costs }: Pcfg): boolean {
  const { labels, tags, partial, parents, lefts, rights, binaries, chains } = backbone;
  const [states, rules] = [labels.length, costs.length];
  const isInOrder = (rule: number): boolean =>
    rule === 0 ||
    rule === binaries ||
    (lefts[rule] - lefts[rule - 1] || rights[rule] - rights[rule - 1]) >= 0;
  return (
    states < 2 ** 16 &&
    areStrings(labels) &&
    chains.every(areStrings) &&
    rules > 0 &&
    binaries + chains.length === rules &&
    within(partial, states, 0, 2) &&
    within(rightHeaded, binaries, 0, 2) &&
    within(costs, rules, 0, MOST_COST) &&
    within(parents, rules, tags, states) &&
    within(rights, rules, 0, states) &&
    within(lefts, rules, -1, states) &&
    lefts.every((left, rule) => left < 0 === rule >= binaries && isInOrder(rule))
  );
}

function lexiconFits({ backbone, tagLabels, tagOf, tagWeights, lexicon, rows }: Pcfg): boolean {
  const { keys, rowStarts, rowTags, rowCounts, tagCounts, tagTrust, substateTrust } = lexicon;
  const links = 8;
  return (
    areStrings(tagLabels) &&
    within(tagOf, backbone.tags, 0, tagLabels.length) &&
    tagOf.every((tag, state) => [0, 1].includes(tag - (state ? tagOf[state - 1] : -1))) &&
    tagOf.at(-1) === tagLabels.length - 1 &&
    within(tagWeights, backbone.tags, 0) &&
    areStarts(rowStarts, keys.length, rowTags.length, 1) &&
    within(rowTags, rowCounts.length, 0, tagLabels.length) &&
    within(rowCounts, rowTags.length, 1) &&
    within(tagCounts, tagLabels.length, 1) &&
    within(tagTrust, links, 0) &&
    within(substateTrust, links, 0) &&
    isPositive(lexicon.smoothing) &&
    lexicon.smoothing < 1 &&
    lexicon.forms instanceof Uint8Array &&
    areStarts(rows.starts, rowTags.length, rows.codes.length)
  );
}

function backoffFits(backoff: Backoff, levels: number, outcomeEnd?: number): boolean {
  return (
    backoff.length === levels &&
    backoff.every(({ starts, keys, outcomeStarts, totals, outcomes, counts, trust }, level) => {
      const shorter = level > 0 ? backoff[level - 1].keys.length : 1;
      if (!areStarts(outcomeStarts, keys.length, outcomes.length, 1)) return false;
      for (let context = 0, at = 0; context < keys.length; context++) {
        let rest = totals[context];
        for (; at < outcomeStarts[context + 1]; at++) rest -= counts[at];
        if (rest !== 0) return false;
      }
      return (
        areStarts(starts, shorter, keys.length) &&
        within(keys, totals.length, 0) &&
        within(outcomes, counts.length, 0, outcomeEnd) &&
        within(counts, outcomes.length, 1) &&
        isPositive(trust)
      );
    })
  );
}

function countsFit(model: LexicalizedModel): boolean {
  const { tagLabels, costs, backbone } = model.pcfg;
  if (model.type === 'joint') {
    const { rules, tags, words, headTags } = model.joint;
    const states = backbone.labels.length;
    const pairs = tagLabels.length * states;
    return (
      backoffFits(rules, 2, costs.length) &&
      backoffFits(tags, 3) &&
      backoffFits(words, 3) &&
      backoffFits(headTags, 1) &&
      words[0].keys.every((key) => key < pairs) &&
      // Every tag occurs, and so has a state in which it is a dependent.
      new Set(words[0].keys.map((key) => Math.floor(key / states))).size === tagLabels.length
    );
  }
  const { kind, weight, tagCount, stops, tags, words } = model.dependencies;
  return (
    DEPENDENCY_KINDS.includes(kind) &&
    isPositive(weight) &&
    weight <= 1 &&
    tagCount === tagLabels.length &&
    backoffFits(stops, 2) &&
    backoffFits(tags, 4) &&
    backoffFits(words, 2)
  );
}

function heuristicFits(heuristic: LearnedHeuristic, { type, pcfg }: LexicalizedModel): boolean {
  const { given = 'lexicon', ruleCosts, features, weights } = heuristic;
  return (
    GIVEN_PARTS.includes(given) &&
    (given !== 'model' || type === 'joint') &&
    within(ruleCosts, pcfg.costs.length, 0, MOST_COST) &&
    within(weights, features.length, -MOST_COST, MOST_COST)
  );
}

function headRulesFit({ headRules }: LexicalizedModel): boolean {
  const { searches, punctuation, conjunctions } = headRules;
  return (
    areStrings(punctuation) &&
    areStrings(conjunctions) &&
    searches.every(({ label, candidates }) => areStrings([label]) && areStrings(candidates))
  );
}

const CHECKS: Record<string, (model: LexicalizedModel) => boolean> = {
  credits: ({ credits, licence }) => areStrings(credits) && areStrings([licence ?? '']),
  'head rules': headRulesFit,
  rules: ({ pcfg }) => PCFG_KINDS.includes(pcfg.kind) && rulesFit(pcfg),
  words: ({ pcfg }) => lexiconFits(pcfg),
  dependencies: countsFit,
  "heuristic's weights": (model) =>
    model.heuristic === null ? model.type === 'factored' : heuristicFits(model.heuristic, model),
};

export function checkLexicalized(model: LexicalizedModel): LexicalizedModel {
  for (const [part, fits] of Object.entries(CHECKS)) {
    try {
      if (fits(model)) continue;
    } catch (error) {
      // A table that is missing, or of another kind, does not fit either.
      if (!(error instanceof TypeError)) throw error;
    }
    throw damaged('model', `its ${part} do not fit the rest`);
  }
  return model;
}
