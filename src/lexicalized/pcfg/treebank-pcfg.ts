/** PCFG-BASIC, PCFG-PA and PCFG-LING: the grammars that are counted from an annotated treebank. */
import type { HeadFinder } from '../../tree/heads.js';
import type { Tree } from '../../tree/tree.js';
import {
  NO_SPLITS,
  PARENT_SPLITS,
  annotate,
  forEachNode,
  toNodes,
  type AnnotatedNode,
} from './annotate.js';
import { countExpansions, type Binarization, type Expansion } from './expansions.js';
import { linguisticSplits } from './linguistic-splits.js';
import { markovRules } from './markov-rules.js';
import type { PcfgDerivation, Pcfg } from './pcfg.js';
import { States, numberRules, type State } from './states.js';
import { countTagStates } from './tag-states.js';
import { wholeRules } from './whole-rules.js';

const RECIPES = {
  basic: { splits: () => NO_SPLITS, binarize: wholeRules },
  pa: { splits: () => PARENT_SPLITS, binarize: wholeRules },
  ling: { splits: linguisticSplits, binarize: markovRules },
};

/** A derivation whose states and rules have no final numbers yet. */
type Draft = (State | number)[];

/** Also adds a rule for each unary chain in the trees. */
function derive(
  roots: readonly AnnotatedNode[],
  expansions: Map<AnnotatedNode, Expansion>,
  binarization: Binarization,
): Draft[] {
  const { rules, rulesOf } = binarization;
  const chainRules = new Map<string, number>();
  const chainRule = (nodes: AnnotatedNode[]): number => {
    const key = nodes.map(({ state }) => state.id).join();
    if (!chainRules.has(key)) {
      const [parent, right] = [nodes[0].state, nodes.at(-1)!.state];
      const probability = nodes
        .slice(1)
        .reduce((product, { state }, i) => product * binarization.unary(nodes[i].state, state), 1);
      const chain = nodes.slice(1, -1).map(({ label }) => label);
      chainRules.set(key, rules.length);
      rules.push({ parent, left: null, right, rightHeaded: false, chain, probability });
    }
    return chainRules.get(key)!;
  };
  const visit = (top: AnnotatedNode, draft: Draft): Draft => {
    const nodes = [top];
    while (nodes.at(-1)!.children.length === 1) nodes.push(nodes.at(-1)!.children[0]);
    const bottom = nodes.at(-1)!;
    const { children, head } = bottom;
    if (children.length === 0) draft.push(bottom.state);
    else {
      const steps = rulesOf.get(expansions.get(bottom)!)!;
      children.forEach((child, i) => {
        visit(child, draft);
        if (i > head) draft.push(steps[i - head - 1]);
      });
      for (const rule of steps.slice(steps.length - head)) draft.push(rule);
    }
    if (nodes.length > 1) draft.push(chainRule(nodes));
    return draft;
  };
  return roots.map((root) => visit(root, []));
}

export function treebankPcfg(
  trees: readonly Tree[],
  kind: keyof typeof RECIPES,
  heads: HeadFinder,
): { pcfg: Pcfg; derivations: PcfgDerivation[] } {
  const states = new States();
  const roots = trees.map((tree) => toNodes(tree, heads, states));
  annotate(roots, RECIPES[kind].splits(roots), states);
  const wordStates: State[] = [];
  for (const root of roots) {
    forEachNode(root, (node) => node.children.length === 0 && wordStates.push(node.state));
  }
  const { states: tags, ...lexicon } = countTagStates(trees, wordStates);
  const expansions = countExpansions(roots);
  const binarization = RECIPES[kind].binarize([...new Set(expansions.values())], states);
  const drafts = derive(roots, expansions, binarization);
  const { stateNumbers, ruleNumbers, ...grammar } = numberRules(tags, binarization.rules);
  const derivations = drafts.map((draft) =>
    draft.map((node) => (typeof node === 'number' ? ruleNumbers[node] : ~stateNumbers.get(node)!)),
  );
  return { pcfg: { kind, ...grammar, ...lexicon }, derivations };
}
