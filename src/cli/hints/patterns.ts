/** Hints for Tregex patterns that are likely not what the user meant. None changes a result. */
import { EspalierError } from '../../base/errors.js';
import { partsOf, type Condition } from '../../query/condition.js';
import { basicCategory } from '../../query/labels.js';
import { parsePattern } from '../../query/parse-pattern.js';
import { fullLabel } from '../../tree/labels.js';
import type { Tree } from '../../tree/tree.js';

/** For `--help`. */
export const PATTERN_HELP = `
Patterns (all are in docs/reference/patterns.md):
  NP, dog, NN|NNS  a label or a word, in exactly that case
  @NP              NP with any function tags, as in NP-SBJ
  /^VB/            a regular expression; /(?i)^the$/ ignores case
  NP < PP          an NP with a child PP; << is a descendant, > the parent
  NP !< DT         an NP with no child DT
  the . dog        "the" directly before "dog"
  S < (VP < MD)    brackets give the VP a relation of its own`;

/** By what a malformed pattern looks like. The first that fits is given. */
const SYNTAX_HINTS: [RegExp, string][] = [
  [
    /^\s*['"‘“].*['"’”]\s*$/s,
    'The quotation marks are part of the pattern. Type straight ones, and on Windows double ones.',
  ],
  [/\S\/i(?:$|[\s)])/, 'To ignore case, write as in /(?i)^the$/.'],
  [/\(\s*@?\w+\s+\|\s*\w/, 'For either label, leave out the spaces, as in VBD|VBZ.'],
  [
    /->|→|^[^<>$]*\w\s+[([]?\w[^<>$]*$/,
    'Put a relation between nodes: "NP < DT" is a child, and "the . dog" the next word.',
  ],
];

/** Runs `compile` on patterns that are arguments, so that a fault in one is wrong usage. */
export function withPatternHint<T>(patterns: string[], compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof EspalierError)) throw error;
    const malformed = error.code === 'bad-pattern' ? patterns.find(isMalformed) : undefined;
    const hint = malformed && SYNTAX_HINTS.find(([look]) => look.test(malformed.slice(0, 500)));
    throw new EspalierError('bad-option', hint ? `${error.message}\n${hint[1]}` : error.message);
  }
}

function isMalformed(pattern: string): boolean {
  try {
    parsePattern(pattern);
    return false;
  } catch {
    return true;
  }
}

/** A warning for `VP < VBD | VBZ`, which also matches every VBZ. */
export function strayAlternative(pattern: string): string | undefined {
  const { condition } = parsePattern(pattern);
  if (condition.kind !== 'any' || condition.parts[0].kind !== 'all') return undefined;
  const last = condition.parts.at(-1)!;
  if (last.kind !== 'labels' || /[)\]]\s*\|/.test(pattern)) return undefined;
  const [label] = last.labels;
  return `"| ${label}" is a whole pattern, which matches every ${label}; for either label, leave out the spaces around "|"`;
}

interface PlainLabel {
  /** As the pattern has it. It may be meant as a word. */
  text: string;
  /** Whether it stands after `@`. */
  category: boolean;
}

/** Those that a match may need, so none under `!`. */
function plainLabelsOf(top: Condition): PlainLabel[] {
  const found: PlainLabel[] = [];
  // A set visits what is added meanwhile, and a shared part once.
  const conditions = new Set([top]);
  for (const condition of conditions) {
    if (condition.kind === 'labels') {
      for (const text of condition.labels) found.push({ text, category: condition.category });
    } else if (condition.kind !== 'not') {
      for (const part of partsOf(condition)) conditions.add(part);
    }
  }
  return found;
}

/** As in `NP-SBJ`, `/-(TMP|LOC)/` and `/SBJ/`. In `<-PRP` the hyphen belongs to the relation. */
const NAMES_FUNCTION_TAG = /(?<![<>$])-(?:\((?:\?:)?)?[A-Z]{3}\b(?!-)|SBJ/;

/** What the searched trees hold, as far as that explains why a pattern matched nothing. */
export class SeenLabels {
  /** With their function tags. */
  private readonly labels = new Set<string>();
  /** The patterns' plain labels that have not turned up as words. */
  private readonly noWords: Set<string>;
  /** Whether some text was parsed, which gets function tags for a pattern that names one. */
  private hasText = false;

  constructor(patterns: string[]) {
    const plain = patterns.flatMap((pattern) => plainLabelsOf(parsePattern(pattern).condition));
    this.noWords = new Set(plain.map(({ text }) => text));
  }

  addTree(tree: Tree): void {
    this.labels.add(fullLabel(tree));
    if (tree.word !== undefined) this.noWords.delete(tree.word);
    for (const child of tree.children) this.addTree(child);
  }

  /** Says that text is parsed. Where its trees stay on other threads, `labels` and `addText` stand for them. */
  addParser(labels: string[]): void {
    this.hasText = true;
    for (const label of labels) this.labels.add(label);
  }

  addText(text: string): void {
    for (const word of text.split(/\P{L}+/u)) this.noWords.delete(word);
  }

  /** A likely reason, if there is one besides that the construction does not occur. */
  whyNoMatch(pattern: string): string | undefined {
    const { labels, noWords } = this;
    if (labels.size === 0) return undefined;
    const plain = plainLabelsOf(parsePattern(pattern).condition);
    const absent = plain
      .map(({ text }) => text)
      .filter((text) => noWords.has(text) && !labels.has(text));

    const stem = /(?<![\w/])([A-Za-z]{1,20})\.?\*/.exec(pattern)?.[1];
    if (stem && absent.some((text) => text === '*' || text === `${stem}*`))
      return `* is no wildcard; write /^${stem}/`;
    if ([/^["'‘“]\p{L}/u, /\p{L}["'’”]$/u].every((end) => absent.some((text) => end.test(text))))
      return 'quotation marks count as part of a label or a word; leave them out';
    const miscased = absent.find((text) => labels.has(text.toUpperCase()));
    if (miscased) return `case matters, and the label is ${miscased.toUpperCase()}`;
    if (pattern.includes('-NONE-') && !labels.has('-NONE-'))
      return 'these trees have no empty elements; parsing with --empty-elements gives them';
    const tagged = [...labels].filter((label) => basicCategory(label) !== label);
    if (tagged.length === 0 && !this.hasText && NAMES_FUNCTION_TAG.test(pattern))
      return 'these trees have no function tags; parsing with --function-tags gives them';
    for (const { text } of plain.filter(({ category }) => !category)) {
      const longer = tagged.find((label) => label.startsWith(`${text}-`));
      const wider = basicCategory(text) === text ? `@${text}` : `/^${text}/`;
      if (longer) return `${text} does not match ${longer}, but ${wider} does`;
    }
    return undefined;
  }
}
