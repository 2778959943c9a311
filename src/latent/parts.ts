/** Parses of consecutive parts of a sentence, and the one parse that they make together. */
import { ROOT, phrase, type Tree } from '../tree/tree.js';
import type { ScoredTree } from '../chart/decode/annotate.js';
import type { Candidate, Parse } from '../chart/decode/inference.js';

/** A sentence over the limit is cut into parts of between half of this and this many words. */
export const PART_WORDS = 60;

/** After the last punctuation in the second half of a part, or else at its end. */
function partEnd(texts: readonly string[], start: number, most: number): number {
  const end = start + most;
  if (end >= texts.length) return texts.length;
  for (const mark of [/^[.!?;:。！？；]+$/u, /^\p{P}+$/u]) {
    for (let cut = end; cut > start + most / 2; cut--) if (mark.test(texts[cut - 1])) return cut;
  }
  return end;
}

/** The whole sentence or, if it has over `limit` words, its parts. */
export function partsOf(texts: readonly string[], limit: number): [start: number, end: number][] {
  if (texts.length <= limit) return [[0, texts.length]];
  const parts: [number, number][] = [];
  for (let start = 0, end; start < texts.length; start = end) {
    end = partEnd(texts, start, Math.min(limit, PART_WORDS));
    parts.push([start, end]);
  }
  return parts;
}

/** Parses a sentence whole or, if it has over `limit` words, in parts. */
export function parseInParts(
  texts: readonly string[],
  limit: number,
  parse: (start: number, end: number) => Parse,
  kbest?: number,
): Parse {
  if (texts.length <= limit) return parse(0, texts.length);
  const parts = partsOf(texts, limit).map(([start, end]) => parse(start, end));
  return join(parts, 'split', kbest);
}

/** What a part adds to the children of the root. */
function underRoot(tree: Tree): Tree[] {
  return tree.label === ROOT && tree.children.length > 0 ? tree.children : [tree];
}

/** Puts the parts' phrases under one root. The grammar gives such a tree no probability. */
export function join(parts: readonly Parse[], fallback: string, kbest?: number): Parse {
  const treeOf = (trees: readonly ScoredTree[]): ScoredTree => ({
    ...phrase(ROOT, trees.flatMap(underRoot)),
    ...(trees[0].confidence !== undefined && { confidence: 1 }),
  });
  const lists = parts.map((part) => part.kbest ?? [part]);
  const candidates = bestCombinations(lists, kbest ?? 1).map(({ trees, score }) => ({
    tree: treeOf(trees),
    score,
  }));
  const samples = parts[0].samples?.map((_, s) => treeOf(parts.map((part) => part.samples![s])));
  return {
    ...candidates[0],
    fallback,
    ...(kbest && { kbest: candidates }),
    ...(samples && { samples }),
  };
}

/** One candidate from each of the first few parts, as a linked list. */
interface Combination {
  /** The sum of their scores. */
  score: number;
  /** The last part's tree, and the combination before it. Absent before the first part. */
  last?: { tree: ScoredTree; before: Combination };
}

/**
 * The best ways to take one candidate from each list. The ath best of one list with the bth best of
 * another ranks no higher than a * b, so pairs with a * b over `count` are not tried.
 */
function bestCombinations(
  lists: readonly Candidate[][],
  count: number,
): { trees: ScoredTree[]; score: number }[] {
  let choices: Combination[] = [{ score: 0 }];
  for (const list of lists) {
    const longer = choices.flatMap((before, rank) =>
      list
        .slice(0, Math.floor(count / (rank + 1)))
        .map(({ tree, score }) => ({ score: before.score + score, last: { tree, before } })),
    );
    choices = longer.sort((a, b) => b.score - a.score).slice(0, count);
  }
  return choices.map((choice) => {
    const trees: ScoredTree[] = [];
    for (let { last } = choice; last; last = last.before.last) trees.push(last.tree);
    return { trees: trees.reverse(), score: choice.score };
  });
}
