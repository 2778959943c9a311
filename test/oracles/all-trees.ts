/** Every tree of a sentence under a model's first grammar, with what each objective scores it. */
import { Vocabulary } from '../../src/chart/words.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { identityMap } from '../../src/grammar/blocks.js';
import { decodeRules } from '../../src/grammar/codes.js';
import { SubstateScores } from '../../src/grammar/substate-scores.js';
import { leaf, phrase, type Tree } from '../../src/tree/tree.js';
import { range, sum } from './dense-algebra.js';
import { splitGrammar } from './split-grammar.js';

interface Subtree {
  symbol: number;
  /** What it adds to its parent's children. */
  nodes: Tree[];
  /** By substate: the sum of its derivations, and the best one. */
  sums: number[];
  bests: number[];
  /** Its rules over their spans, each with the item that it builds. */
  steps: { rule: string; item: string }[];
}

function subtrees(model, texts: string[]): Subtree[] {
  const { backbone, lexicon, grammars } = model;
  const { labels, tags, partial, parents, lefts, rights, binaries, chains } = backbone;
  const { rules, substates } = splitGrammar(backbone, decodeRules(backbone, grammars[0].rules));
  const words = new Vocabulary(model).read(texts);
  const scores = new SubstateScores(lexicon, grammars[0]);

  const apply = (rule, left, right, nodes, step): Subtree => {
    const [sums, bests] = [0, 1].map(() => range(substates[parents[rule]]).fill(0));
    for (const { x, y, z, value } of rules[rule]) {
      sums[x] += value * (left?.sums[y] ?? 1) * right.sums[z];
      bests[x] = Math.max(bests[x], value * (left?.bests[y] ?? 1) * right.bests[z]);
    }
    const symbol = parents[rule];
    const steps = [step, ...(left?.steps ?? []), ...right.steps];
    return {
      symbol,
      nodes: partial[symbol] ? nodes : [phrase(labels[symbol], nodes)],
      sums,
      bests,
      steps,
    };
  };
  const tagged = (i: number, tag: number): Subtree => {
    const { chain, likelihoods } = words[i].form;
    const ratios = scores.score(chain, tag, identityMap(substates));
    const sums = range(substates[tag]).map((x) => ratios[x] * likelihoods[tag]);
    const steps = [{ rule: `word ${i} ${tag}`, item: `word ${i} ${tag}` }];
    return { symbol: tag, nodes: [leaf(labels[tag], texts[i])], sums, bests: sums, steps };
  };
  const bottoms = (i: number, j: number): Subtree[] =>
    j - i === 1
      ? range(tags).map((tag) => tagged(i, tag))
      : range(j)
          .slice(i + 1)
          .flatMap((k) => {
            const [firsts, seconds] = [tops(i, k), tops(k, j)];
            return range(binaries).flatMap((rule) => {
              const step = {
                rule: `${i} ${k} ${j} ${rule}`,
                item: `bottom ${i} ${j} ${parents[rule]}`,
              };
              const after = seconds.filter(({ symbol }) => symbol === rights[rule]);
              return firsts
                .filter(({ symbol }) => symbol === lefts[rule])
                .flatMap((left) =>
                  after.map((right) =>
                    apply(rule, left, right, [...left.nodes, ...right.nodes], step),
                  ),
                );
            });
          });
  const tops = (i: number, j: number): Subtree[] =>
    bottoms(i, j).flatMap((under) => {
      const stepFor = (rule, symbol) => ({
        rule: `${i} ${j} ${rule} ${symbol}`,
        item: `top ${i} ${j} ${symbol}`,
      });
      const raised = range(rules.length)
        .filter((rule) => rule >= binaries && rights[rule] === under.symbol)
        .map((rule) => {
          const nodes = chains[rule - binaries].reduceRight(
            (inner, label) => [phrase(label, inner)],
            under.nodes,
          );
          return apply(rule, null, under, nodes, stepFor(rule, parents[rule]));
        });
      return [{ ...under, steps: [stepFor('none', under.symbol), ...under.steps] }, ...raised];
    });
  return tops(0, texts.length).filter(({ symbol, sums }) => symbol === tags && sums[0] > 0);
}

/** With `allows`, only those trees exist, and posteriors are among them. */
export function allTrees(model, texts: string[], allows: (tree: Tree) => boolean = () => true) {
  const found = subtrees(model, texts).filter(({ nodes }) => allows(nodes[0]));
  const total = sum(found.map(({ sums }) => sums[0]));
  const [ofRule, ofItem] = ['rule', 'item'].map((kind) => {
    const posteriors = new Map<string, number>();
    for (const { steps, sums } of found) {
      for (const step of steps)
        posteriors.set(step[kind], (posteriors.get(step[kind]) ?? 0) + sums[0] / total);
    }
    return (step) => posteriors.get(step[kind]);
  });
  const trees = found.map(({ nodes: [tree], sums, bests, steps }) => ({
    tree,
    brackets: toBrackets(tree),
    posterior: sums[0] / total,
    logProbability: Math.log(sums[0]),
    scores: {
      viterbi: Math.log(bests[0]),
      'max-rule-product': sum(steps.map((step) => Math.log(ofRule(step)))),
      'max-rule-sum': sum(steps.map(ofRule)),
      variational: sum(steps.map((step) => Math.log(ofRule(step) / ofItem(step)))),
    },
  }));
  return { trees, logTotal: Math.log(total) };
}

/** Each node with its span and its depth, parents first. */
export function nodesOf(tree: Tree, start = 0, depth = 0) {
  const below = [];
  let end = tree.word === undefined ? start : start + 1;
  for (const child of tree.children) {
    const nodes = nodesOf(child, end, depth + 1);
    below.push(...nodes);
    end = nodes[0].end;
  }
  return [
    { node: tree, label: tree.label, start, end, depth, isTag: tree.word !== undefined },
    ...below,
  ];
}

/** The meaning of constraints, read off a tree. */
export function meets(tree: Tree, { require = [], forbid = [], top = undefined }): boolean {
  const nodes = nodesOf(tree).slice(1);
  const over = ({ start, end, label }) =>
    nodes.filter(
      (node) => node.start === start && node.end === end && (label ?? node.label) === node.label,
    );
  return (
    require.every((span) => over(span).length > 0) &&
    forbid.every((span) => over(span).every((node) => node.isTag && span.label === undefined)) &&
    (top === undefined || (tree.children.length === 1 && tree.children[0].label === top))
  );
}
