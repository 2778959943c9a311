/** Tree search by Tregex's patterns (Levy and Andrew 2006): a pattern, made ready for many trees. */
import type { HeadOptions } from '../tree/heads.js';
import type { Tree } from '../tree/tree.js';
import type { Bindings } from './bindings.js';
import { Matcher } from './matcher.js';
import { parsePattern } from './parse-pattern.js';
import { TreeIndex } from './tree-index.js';

/** The options of `grep`. */
export interface GrepOptions extends Pick<HeadOptions, 'onWarning'> {
  /** A match for each distinct way to give the names to nodes, not just for the first. */
  all?: boolean;
  /** From `readHeadRules`. By default the heads are those that Tregex finds. */
  headRules?: HeadOptions['headRules'];
  /** The most work for one tree. The default, 50 million, takes about a second. */
  maxSteps?: number;
}

/** A node that a pattern matched, and where it stands. */
export interface MatchedNode<T extends Tree = Tree> {
  /** The very object in the tree that was searched. */
  node: T;
  /** Whether it is the word of the leaf `node` that is meant, not its tag. */
  isWord: boolean;
  /** It covers the tree's words from `span[0]` up to `span[1]`. */
  span: [number, number];
  /** What `textOf` gives for the node: as typed, if a sentence was searched. `grep` always gives it. */
  text?: string;
}

/** One match of a pattern: the node of its first part, and whatever it names. */
export interface Match<T extends Tree = Tree> extends MatchedNode<T> {
  /** Which of the trees it is in, from 0. */
  index: number;
  /** The nodes that the pattern names. One in an alternative or option not taken is absent. */
  names: Record<string, MatchedNode<T>>;
  /** The texts of the pattern's variables. */
  variables: Record<string, string>;
}

/** Enough that the matches of one tree fit in memory. */
const STEPS_PER_BINDING = 100;

/** @internal */
export class TreeSearch {
  /** The names that the pattern gives. */
  readonly names: string[];
  /** The present tree. */
  private readonly treeIndex: TreeIndex;
  /** The pattern, on that tree. */
  private readonly matcher: Matcher;
  /** Whether every way to give the names to nodes is wanted, not only the first. */
  private readonly all: boolean;

  constructor(pattern: string, { all = false, headRules, maxSteps }: GrepOptions = {}) {
    const parsed = parsePattern(pattern);
    this.names = parsed.names;
    this.all = all;
    this.treeIndex = new TreeIndex({ headRules, maxSteps });
    this.matcher = new Matcher(parsed, this.treeIndex, { everyWay: all });
  }

  /** What to tell the user of the trees so far. */
  get warning(): string | undefined {
    return this.treeIndex.warning;
  }

  /** The matches in preorder, without their texts, which few callers need. `index` is passed on to them. */
  find<T extends Tree>(tree: T, index: number): Match<T>[] {
    const { treeIndex, matcher } = this;
    treeIndex.steps.renew();
    treeIndex.load(tree);
    const settled = this.names.length === 0 && matcher.isExact;
    const matches: Match<T>[] = [];
    for (const node of matcher.candidates()) {
      for (const way of settled ? [null] : this.waysOf(node)) {
        matches.push(this.match(node, way, index));
      }
    }
    return matches;
  }

  private *waysOf(node: number): Generator<Bindings, void, void> {
    const seen = new Set<string>();
    for (const way of this.matcher.ways(node)) {
      if (!this.all) return yield way;
      const named: string[] = [];
      for (let one = way; one; one = one.earlier) {
        this.treeIndex.steps.spend(STEPS_PER_BINDING);
        if (typeof one.value === 'number') named.push(`${one.name}=${one.value}`);
      }
      if (seen.size < seen.add(named.sort().join()).size) yield way;
    }
  }

  private match<T extends Tree>(number: number, way: Bindings, index: number): Match<T> {
    const { node, isWord, span } = this.matched<T>(number);
    if (!way) return { index, node, isWord, span, names: {}, variables: {} };
    const names: [string, MatchedNode<T>][] = [];
    const variables: [string, string][] = [];
    for (let one: Bindings = way; one; one = one.earlier) {
      if (typeof one.value === 'string') variables.unshift([one.name, one.value]);
      else names.unshift([one.name, this.matched(one.value)]);
    }
    return {
      index,
      node,
      isWord,
      span,
      names: Object.fromEntries(names),
      variables: Object.fromEntries(variables),
    };
  }

  private matched<T extends Tree>(node: number): MatchedNode<T> {
    const { nodes } = this.treeIndex;
    return { node: nodes.source[node] as T, isWord: nodes.isWord(node), span: nodes.span(node) };
  }
}
