/** The parts of a joint model of random trees, with the configurations that it was counted from. */
import { countJoint, JointScorer } from '../../src/lexicalized/joint/model.js';
import { trainPcfg } from '../../src/lexicalized/pcfg/train.js';
import { RuleIndex } from '../../src/lexicalized/search/rule-index.js';
import { occurrencesOf, taggedWords } from '../../src/lexicalized/train.js';
import { ambiguousTreebank } from '../oracles/lexicalized.js';

export async function jointCase(treeCount: number, seed: number) {
  const trees = ambiguousTreebank(treeCount, seed);
  const { pcfg, derivations } = await trainPcfg(trees, { kind: 'pa' });
  const occurrences = occurrencesOf(derivations, taggedWords(trees, pcfg), pcfg);
  const rules = new RuleIndex(pcfg);
  const joint = countJoint(occurrences, pcfg, rules);
  return { pcfg, joint, rules, occurrences, scorer: new JointScorer(joint, pcfg) };
}
