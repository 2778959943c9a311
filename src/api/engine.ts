/** Picks the search for a model and its options, and runs it on a sentence. */
import type { Constraints } from '../chart/constraints.js';
import { SentenceParser } from '../chart/sentence-parser.js';
import { EspalierError } from '../errors.js';
import { readTrees, type ReadOptions } from '../formats/read-trees.js';
import { tokensOf, type InputFormat, type InputToken } from '../text/input-formats.js';
import type { Segment } from '../text/segment.js';
import { leaves, type Tree } from '../tree/tree.js';
import { checkOptions } from './check-options.js';
import { Model } from './model.js';
import {
  PARSER_RULES,
  type InferenceOptions,
  type InputKind,
  type ParserOptions,
} from './parser-options.js';
import { emptySentence, toSentence, type Sentence } from './sentence.js';

/** A segment may bring constraints of its own. */
export interface ConstrainedSegment extends Segment {
  constraints?: Constraints;
}

/** How the input is cut into segments. */
export function formatOf(input: InputKind): InputFormat {
  return input === 'trees' ? 'tokens' : input;
}

export class Engine {
  private readonly parser: SentenceParser;

  constructor(
    model: Model,
    private readonly options: ParserOptions = {},
  ) {
    checkOptions(options, PARSER_RULES);
    this.parser = new SentenceParser(Model.open(model), options);
  }

  /** An error names the segment's line. */
  parseSegment(
    segment: ConstrainedSegment,
    input: InputKind,
    call: InferenceOptions = {},
  ): Sentence {
    const { constraints = call.constraints, line } = segment;
    try {
      if (input === 'trees') return this.scoreLine(segment, call);
      return this.parseTokens(segment, tokensOf(segment, input), { ...call, constraints });
    } catch (error) {
      throw error instanceof EspalierError ? error.at({ line }) : error;
    }
  }

  parseTokens(
    source: { text: string; start: number },
    tokens: InputToken[],
    call: InferenceOptions,
  ): Sentence {
    const inference = this.merged(call);
    if (tokens.length === 0) return emptySentence(inference);
    const words = tokens.map((token) => token.text);
    const tags = tokens.map((token) => token.tag);
    return toSentence(source, tokens, this.parser.parse(words, tags, inference), inference);
  }

  logProbability(tree: Tree): number {
    return this.parser.logProbability(tree);
  }

  private scoreLine(segment: Segment, call: InferenceOptions): Sentence {
    if (segment.text.trim() === '') return emptySentence();
    const tree = onlyTree(segment.text);
    const inference = { ...this.merged(call), probabilities: true };
    for (const name of ['kbest', 'samples', 'confidence', 'constraints', 'loss'] as const) {
      if (!inference[name]) continue;
      throw new EspalierError('bad-option', `"${name}" does not apply to a tree that is given`);
    }
    const parse = this.parser.describe(tree, inference.substates);
    return toSentence(segment, tokensInBrackets(tree, segment), parse, inference);
  }

  /** A call's options take the place of the parser's. */
  private merged(call: InferenceOptions): ParserOptions {
    const given = Object.entries(call).filter(([, value]) => value !== undefined);
    return given.length === 0 ? this.options : { ...this.options, ...Object.fromEntries(given) };
  }
}

export function onlyTree(brackets: string, options?: ReadOptions): Tree {
  const trees = readTrees(brackets, options);
  if (trees.length === 1) return trees[0];
  throw new EspalierError('bad-treebank', `one tree was expected, and ${trees.length} were found`);
}

/** Each word is the next place where it stands before a space or a closing bracket, and is no label. */
function tokensInBrackets(tree: Tree, segment: Segment): InputToken[] {
  const atoms = segment.text.matchAll(/(\(\s*)?([^()\t ]+)/g);
  return leaves(tree).map(({ word }) => {
    for (let atom = atoms.next(); !atom.done; atom = atoms.next()) {
      const { 1: opening, 2: text, index } = atom.value;
      const start = segment.start + index;
      if (!opening && text === word) return { text, start, end: start + text.length };
    }
    throw new EspalierError('bad-treebank', `the word "${word}" is not set off by spaces`);
  });
}
