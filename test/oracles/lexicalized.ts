/** Every dependency tree and every derivation of a sentence, scored straight from the definitions. */
import fc from 'fast-check';
import type { DependencyCosts } from '../../src/lexicalized/dependency/costs.js';
import type { Pcfg } from '../../src/lexicalized/pcfg/pcfg.js';
import type { SentenceCosts } from '../../src/lexicalized/search/sentence-costs.js';
import { leaf, phrase, type Tree } from '../../src/tree/tree.js';
import { range } from './dense-algebra.js';

/** Each word's head number, and the position of its head from 1. */
export interface Dependencies {
  chosen: number[];
  heads: number[];
}

export function product<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>(
    (all, list) => all.flatMap((one) => list.map((x) => [...one, x])),
    [[]],
  );
}

function isUnder(heads: number[], word: number, top: number): boolean {
  for (let step = 0; step < heads.length && word >= 0 && word !== top; step++)
    word = heads[word] - 1;
  return word === top;
}

/** The words under one, itself included. */
export function yieldOf(heads: number[], top: number): number[] {
  return range(heads.length).filter((word) => isUnder(heads, word, top));
}

export function projectiveTrees(words: number): number[][] {
  const isUnbroken = (found: number[]) => found.at(-1)! - found[0] === found.length - 1;
  return product(range(words).map(() => range(words + 1))).filter(
    (heads) =>
      yieldOf(heads, heads.indexOf(0)).length === words &&
      heads.includes(0) &&
      heads.every((_, word) => isUnbroken(yieldOf(heads, word))),
  );
}

const bin = (between: number) => [0, 1, 2, 2, 2, 2][between] ?? 3;

/** By word, the cost of its attachment and of its stopping on both sides. */
export function wordCosts(costs: DependencyCosts, { chosen, heads }: Dependencies): number[] {
  const count = costs.heads.all.length;
  return heads.map((head, word) => {
    const [first, ...others] = yieldOf(heads, word);
    const last = others.at(-1) ?? first;
    const own = chosen[word];
    const stops =
      costs.stops[own * 4 + bin(word - first)] + costs.stops[(count + own) * 4 + bin(last - word)];
    if (head === 0) return stops + costs.roots[own];
    const between = head - 1 < word ? first - head : head - last - 2;
    return stops + costs.attachments[(chosen[head - 1] * count + own) * 4 + bin(between)];
  });
}

/** `states` are those that each word may take. */
export function allDerivations({ backbone }: Pcfg, states: number[][]): number[][] {
  const { parents, lefts, rights, binaries, tags } = backbone;
  type Built = { state: number; steps: number[] };
  const rules = range(parents.length);
  const bottoms = (i: number, j: number): Built[] => {
    if (j - i === 1) return states[i].map((state) => ({ state, steps: [~state] }));
    return range(j)
      .slice(i + 1)
      .flatMap((k) => product([tops(i, k), tops(k, j)]))
      .flatMap(([left, right]) =>
        rules
          .filter((rule) => lefts[rule] === left.state && rights[rule] === right.state)
          .map((rule) => ({ state: parents[rule], steps: [...left.steps, ...right.steps, rule] })),
      );
  };
  const known: Record<string, Built[]> = {};
  const tops = (i: number, j: number): Built[] =>
    (known[`${i} ${j}`] ??= bottoms(i, j).flatMap((bottom) => [
      bottom,
      ...rules
        .filter((rule) => rule >= binaries && rights[rule] === bottom.state)
        .map((rule) => ({ state: parents[rule], steps: [...bottom.steps, rule] })),
    ]));
  return tops(0, states.length).flatMap(({ state, steps }) => (state === tags ? [steps] : []));
}

export const WORDS = ['fish', 'can', 'like', 'round', 'well'];

/** Trees with no pattern to them, so that every sentence has many parses. */
export function ambiguousTreebank(trees: number, seed: number): Tree[] {
  const word = fc
    .tuple(fc.constantFrom('NN', 'VB'), fc.constantFrom(...WORDS))
    .map(([tag, text]) => leaf(tag, text));
  const over = (child: fc.Arbitrary<Tree>) =>
    fc
      .tuple(fc.constantFrom('NP', 'VP'), fc.array(child, { minLength: 1, maxLength: 3 }))
      .map(([label, children]) => phrase(label, children));
  const top = over(fc.oneof(word, over(fc.oneof(word, word, over(word)))));
  return fc.sample(top, { numRuns: trees, seed }).map((tree) => phrase('ROOT', [tree]));
}

/** Whether an edge is kept. `asChild` is a bottom that is tried as the child of a binary rule. */
type EdgeTest = (layer: 'bottom' | 'top' | 'asChild', edge: PlainEdge) => boolean;
type PlainEdge = { state: number; head: number; start: number; end: number; cost: number };

/** CKY over edges with heads, with no hooks and no vectors: the least cost, and the edges kept. */
export function plainEdges(
  { backbone, rightHeaded }: Pcfg,
  costs: SentenceCosts,
  keeps: EdgeTest,
): { cost: number; edges: number } {
  const { parents, lefts, rights, binaries, tags: root } = backbone;
  const { all, firsts } = costs.heads;
  const words = firsts.length - 1;
  const byChildren = new Map<string, number[]>();
  parents.forEach((_, rule) => {
    const key = `${rule < binaries ? lefts[rule] : ''} ${rights[rule]}`;
    byChildren.set(key, [...(byChildren.get(key) ?? []), rule]);
  });
  const cheapest = (found: PlainEdge[]): PlainEdge[] => {
    const dearestFirst = found.sort((a, b) => b.cost - a.cost);
    return [...new Map(dearestFirst.map((edge) => [`${edge.state} ${edge.head}`, edge])).values()];
  };
  const joined = (left: PlainEdge, right: PlainEdge): PlainEdge[] =>
    (byChildren.get(`${left.state} ${right.state}`) ?? []).map((rule) => {
      const [{ head }, other] = rightHeaded[rule] ? [right, left] : [left, right];
      const attachment = costs.attach(head, other.head, other.state, other.start, other.end);
      const cost = left.cost + right.cost + costs.rule(rule, head) + attachment;
      return { state: parents[rule], head, start: left.start, end: right.end, cost };
    });
  const raised = (edge: PlainEdge): PlainEdge[] =>
    (byChildren.get(` ${edge.state}`) ?? []).map((rule) => ({
      ...edge,
      state: parents[rule],
      cost: edge.cost + costs.rule(rule, edge.head),
    }));
  const built = (start: number, end: number): PlainEdge[] => {
    if (end - start > 1) {
      const splits = range(end).slice(start + 1);
      const pairs = splits.flatMap((k) => product([tops[start][k], tops[k][end]]));
      return pairs.flatMap(([left, right]) => joined(left, right));
    }
    return range(firsts[end])
      .slice(firsts[start])
      .flatMap((head) =>
        all[head].states.map((state, i) => ({
          state,
          head,
          start,
          end,
          cost: costs.word(head, i),
        })),
      );
  };
  const tops = range(words).map((): PlainEdge[][] => []);
  let edges = 0;
  for (let width = 1; width <= words; width++) {
    for (let start = 0; start + width <= words; start++) {
      const bottoms = cheapest(built(start, start + width)).filter((edge) => keeps('bottom', edge));
      const unaries = cheapest(bottoms.flatMap(raised)).filter((edge) => keeps('top', edge));
      edges += bottoms.length + unaries.length;
      const children = bottoms.filter((edge) => keeps('asChild', edge));
      tops[start][start + width] = cheapest([...children, ...unaries]);
    }
  }
  const trees = tops[0][words].filter(({ state }) => state === root);
  return { cost: Math.min(...trees.map(({ cost, head }) => cost + costs.root(head))), edges };
}
