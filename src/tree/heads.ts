/** Finds each phrase's head child by rules, and from that the dependencies between the words. */
import { category } from './clean.js';
import { ENGLISH_HEADS } from './english-heads.js';
import { OTHER_LABELS, readHeadRules, type HeadRules, type HeadSearch } from './head-rules.js';
import { checkDepth } from './nesting.js';
import { isLeaf, ROOT, type Tree } from './tree.js';

export function englishHeadRules(): HeadRules {
  return readHeadRules(ENGLISH_HEADS);
}

const MOST_NAMED = 20;

/** What to tell the user of labels that `HeadFinder` reported. */
export function missingRuleWarning(labels: readonly string[]): string {
  const names = labels.slice(0, MOST_NAMED).map((label) => JSON.stringify(label));
  const more = labels.length > MOST_NAMED ? ` and ${labels.length - MOST_NAMED} more` : '';
  return `no head rule for ${names.join(', ')}${more}: the leftmost child is taken as the head`;
}

/** How heads are found. */
export interface HeadOptions {
  /** From `readHeadRules`. The default is the built-in English rules. */
  headRules?: HeadRules;
  /** Told once of the labels that have no head rule. */
  onWarning?: (message: string) => void;
}

export function warnOfMissingRules({ missing }: HeadFinder, { onWarning }: HeadOptions): void {
  if (missing.size > 0) onWarning?.(missingRuleWarning([...missing]));
}

const LEFTMOST: HeadSearch[] = [{ label: OTHER_LABELS, from: 'left', any: false, candidates: [] }];

/** The first place, from one side, whose label passes the test; or -1. */
function find(
  labels: readonly string[],
  from: HeadSearch['from'],
  test: (label: string) => boolean,
): number {
  if (from === 'left') return labels.findIndex(test);
  let place = labels.length - 1;
  while (place >= 0 && !test(labels[place])) place--;
  return place;
}

function run({ from, any, candidates }: HeadSearch, labels: readonly string[]): number {
  if (any) return find(labels, from, (label) => candidates.includes(label));
  const best = candidates.find((candidate) => labels.includes(candidate));
  return find(labels, from, (label) => label === best);
}

export class HeadFinder {
  private readonly searches = new Map<string, HeadSearch[]>();
  private readonly punctuation: Set<string>;
  private readonly conjunctions: Set<string>;
  /** The labels met so far that have no rule. */
  readonly missing = new Set<string>();

  /** `onMissingRule` is called once for each label that has no rule. Function tags are ignored. */
  constructor(
    rules: HeadRules = englishHeadRules(),
    private readonly onMissingRule?: (label: string) => void,
  ) {
    for (const search of rules.searches) {
      if (!this.searches.get(search.label)?.push(search)) this.searches.set(search.label, [search]);
    }
    this.punctuation = new Set(rules.punctuation);
    this.conjunctions = new Set(rules.conjunctions);
  }

  /** The place of a phrase's head among its children. */
  readonly headChild = ({ label, children }: Tree): number => {
    if (children.length <= 1) return 0;
    const labels = children.map((child) => category(child.label));
    const searches = this.searchesFor(category(label));
    for (const search of searches) {
      const head = run(search, labels);
      if (head >= 0) return this.firstConjunct(labels, head);
    }
    const { from } = searches.at(-1)!;
    const word = find(labels, from, (child) => !this.punctuation.has(child));
    return this.firstConjunct(labels, word >= 0 ? word : find(labels, from, () => true));
  };

  /** For each word, the position of its head, counted from 1; 0 for the head of the whole tree. */
  dependencies(tree: Tree): number[] {
    const heads: number[] = [];
    const headWord = (node: Tree, depth: number): number => {
      checkDepth(depth);
      if (isLeaf(node)) return heads.push(0);
      const words = node.children.map((child) => headWord(child, depth + 1));
      // A phrase without words has the head word 0, and takes no part.
      const children = node.children.filter((_, child) => words[child] > 0);
      const kept = words.filter((word) => word > 0);
      const head = kept.at(this.headChild({ label: node.label, children })) ?? 0;
      for (const word of kept) if (word !== head) heads[word - 1] = head;
      return head;
    };
    headWord(tree, 0);
    return heads;
  }

  private searchesFor(label: string): HeadSearch[] {
    const searches = this.searches.get(label) ?? this.searches.get(OTHER_LABELS);
    if (searches) return searches;
    if (label !== ROOT && !this.missing.has(label)) {
      this.missing.add(label);
      this.onMissingRule?.(label);
    }
    return LEFTMOST;
  }

  private firstConjunct(labels: readonly string[], head: number): number {
    if (head < 2 || !this.conjunctions.has(labels[head - 1])) return head;
    let before = head - 2;
    while (before >= 0 && this.punctuation.has(labels[before])) before--;
    return before >= 0 ? before : head;
  }
}
