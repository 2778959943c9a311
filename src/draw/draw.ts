/** Pictures of trees and of pruning, with their arguments checked. */
import { BracketPosteriors } from '../chart/bracket-posteriors.js';
import { universalAnalysis } from '../api/dependencies.js';
import { isTaggedEmpty } from '../tree/empty-elements.js';
import { arcsInLatex, arcsInSvg, arcsInTerminal, type ArcWord } from './arcs.js';
import { DIRECTIONS } from './display-tree.js';
import {
  drawForest,
  LATEX_ARCS_OPENING,
  LATEX_CLOSING,
  LATEX_OPENING,
  type LatexOptions,
} from './latex.js';
import { drawPruning, type Pruning, type PruningSvgOptions } from './pruning-svg.js';
import { drawInTerminal, type TerminalOptions } from './terminal.js';
import { drawSvg, type SvgOptions } from './tree-svg.js';
import { EspalierError } from '../base/errors.js';
import { readTrees } from '../formats/read-trees.js';
import { leaves, type Tree } from '../tree/tree.js';
import {
  check,
  checkOptions,
  isObject,
  listOf,
  ofType,
  oneOf,
  STRINGS,
  wholeNumber,
  type Validator,
} from '../base/check-options.js';
import { Model } from '../api/model.js';
import type { Sentence } from '../api/sentence.js';
import { mapEach, nodeIn, TREE, type TreeLike } from '../api/tree-arguments.js';

const WIDTH = wholeNumber(1, 1_000_000);
const direction = oneOf(DIRECTIONS);
const MOST_PRUNED_WORDS = 100;

/** Drawing checks the nodes below, as it counts them. */
function toDraw(tree: TreeLike): Tree {
  check('a tree to draw', tree, TREE);
  return nodeIn(tree)!;
}

const listed = (trees: TreeLike | Iterable<TreeLike>): Tree[] => mapEach(trees, toDraw);

/** The tree in box-drawing characters, with no newline at its end. */
export function toTerminal(tree: TreeLike, options: TerminalOptions = {}): string {
  checkOptions(options, { direction, width: WIDTH });
  return drawInTerminal(toDraw(tree), options);
}

/** One SVG document, with several trees one below another. */
export function toSvg(trees: TreeLike | Iterable<TreeLike>, options: SvgOptions = {}): string {
  checkOptions(options, { direction, highlight: listOf('nodes', isObject), captions: STRINGS });
  return drawSvg(listed(trees), options);
}

/** A `forest` environment for each tree. */
export function toLatex(trees: TreeLike | Iterable<TreeLike>, options: LatexOptions = {}): string {
  checkOptions(options, { direction, standalone: ofType('boolean') });
  const body = listed(trees)
    .map((tree) => drawForest(tree, options))
    .join('\n');
  return options.standalone ? `${LATEX_OPENING}${body}\n${LATEX_CLOSING}` : body;
}

/** The options of `toArcs`. */
export interface ArcOptions extends LatexOptions {
  /** The default is `svg`. `latex` is for the package `tikz-dependency`. */
  output?: 'svg' | 'terminal' | 'latex';
}

/** The `universalDependencies` of a parsed sentence or a tree, as labelled arcs between its words. */
export function toArcs(parse: TreeLike, options: ArcOptions = {}): string {
  checkOptions(options, {
    output: oneOf(['svg', 'terminal', 'latex']),
    direction,
    standalone: ofType('boolean'),
  });
  const words = arcWordsOf(parse);
  if (words.length === 0) throw new EspalierError('bad-token', 'there are no words to draw');
  if (options.output === 'terminal') return arcsInTerminal(words);
  if (options.output !== 'latex') return arcsInSvg([words], options);
  const body = arcsInLatex(words, options);
  return options.standalone ? `${LATEX_ARCS_OPENING}${body}\n${LATEX_CLOSING}` : body;
}

/** @internal */
export function arcWordsOf(parse: TreeLike): ArcWord[] {
  const { words, arcs } = universalAnalysis(parse);
  return arcs.map((arc, i) => ({ ...arc, text: words[i].text }));
}

/** Gives a function from a sentence's words to their bracket posteriors. Make it once and reuse it. */
export function pruningTracer(model: Model): (words: readonly string[]) => Pruning {
  const posteriors = new BracketPosteriors(Model.open(model));
  return (words) => {
    check('the words', words, {
      ...STRINGS,
      hint: (value) => (nodeIn(value) ? 'give what wordsOf finds in it' : undefined),
    });
    const index = words.findIndex((word) => word.trim() === '');
    if (index >= 0 || words.length === 0) {
      const fault = index < 0 ? 'there are no words' : `the word at index ${index} is blank`;
      throw new EspalierError('bad-token', fault, { index: Math.max(0, index) });
    }
    if (words.length > MOST_PRUNED_WORDS) {
      const reason = `pruning is drawn for up to ${MOST_PRUNED_WORDS} words, not ${words.length}`;
      throw new EspalierError('too-large', reason);
    }
    const found = posteriors.of(words);
    if (found) return { words: [...words], ...found };
    throw new EspalierError('infeasible', 'the grammar has no tree for these words');
  };
}

const SPANS = listOf('spans', isObject);
const LEVELS = listOf('levels', (level) => isObject(level) && SPANS.accepts(level.spans));
const PRUNING: Validator = {
  expected: 'what a pruningTracer returns',
  accepts: (value) =>
    isObject(value) &&
    STRINGS.accepts(value.words) &&
    LEVELS.accepts(value.levels) &&
    SPANS.accepts(value.output),
};

/** One SVG document, with several sentences one below another. */
export function pruningToSvg(
  pruning: Pruning | readonly Pruning[],
  options: PruningSvgOptions = {},
): string {
  const sentences = [pruning].flat();
  for (const sentence of sentences) check('the pruning', sentence, PRUNING);
  checkOptions(options, { direction, width: WIDTH });
  return drawPruning(sentences, options);
}

/** @internal One of a sentence's other trees, with the words as typed: `(` for `-LRB-`. */
export function treeOfAlternative({ tokens }: Sentence, brackets: string): Tree {
  const [tree] = readTrees(brackets, { raw: true });
  const all = leaves(tree);
  const words = all.length > tokens.length ? all.filter((leaf) => !isTaggedEmpty(leaf)) : all;
  words.forEach((leaf, i) => (leaf.word = tokens[i].text));
  return tree;
}
