/** Turns a segment of input, or its tokens, into a Sentence, with the search that the options name. */
import type { Constraints } from '../chart/sparse/constraints.js';
import type { Parse } from '../chart/decode/inference.js';
import { EspalierError } from '../base/errors.js';
import { readTrees, type ReadOptions } from '../formats/read-trees.js';
import { stopError } from '../search/budget.js';
import { givenTags, tokensOf, type InputFormat, type InputToken } from '../text/input-formats.js';
import type { Segment } from '../text/segment.js';
import { HeadFinder, missingRuleWarning } from '../tree/heads.js';
import { leaves, type Tree } from '../tree/tree.js';
import { checkOptions } from '../base/check-options.js';
import type { Model } from './model.js';
import { ownTokens } from './own-tokens.js';
import {
  PARSER_RULES,
  type CuttingOptions,
  type InferenceOptions,
  type InputKind,
  type ParserOptions,
} from './parser-options.js';
import { searcherFor, type Searcher } from './searchers.js';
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
  private readonly searcher: Searcher;
  private finder: HeadFinder | undefined;

  constructor(
    model: Model,
    private readonly options: ParserOptions = {},
  ) {
    checkOptions(options, PARSER_RULES);
    this.searcher = searcherFor(model, options);
  }

  /** An error names the segment's line. */
  parseSegment(
    segment: ConstrainedSegment,
    input: InputKind,
    { tokenizer = this.options.tokenizer, ...call }: InferenceOptions & CuttingOptions = {},
  ): Sentence {
    const { constraints = call.constraints, line } = segment;
    try {
      if (segment.fault) throw new EspalierError('too-large', segment.fault);
      if (input === 'trees') return this.scoreLine(segment, call);
      const isOwn = tokenizer && (input === 'text' || input === 'lines');
      const tokens = isOwn ? ownTokens(segment, tokenizer) : tokensOf(segment, input);
      return this.parseTokens(segment, tokens, { ...call, constraints });
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      // A CoNLL-U sentence has many lines, and its faults know their own.
      throw error.at({ line: (input === 'conllu' && error.place.line) || line });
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
    try {
      const parse = this.searcher.parse(words, givenTags(tokens, this.searcher.tags), inference);
      return toSentence(source, tokens, this.withHeads(parse, inference), inference);
    } catch (error) {
      if (!(error instanceof EspalierError) || error.place.index === undefined) throw error;
      const { line } = tokens[error.place.index] as { line?: number };
      throw line === undefined ? error : error.at({ line });
    }
  }

  logProbability(tree: Tree): number {
    return this.searcher.chart().logProbability(tree);
  }

  /** A user's head rules take the place of a lexicalized model's own heads. */
  private withHeads(parse: Parse, { heads, headRules, onWarning }: ParserOptions): Parse {
    if (parse.heads ? !headRules : !heads) return parse;
    this.finder ??= new HeadFinder(headRules, (label) => onWarning?.(missingRuleWarning([label])));
    return { ...parse, heads: this.finder.dependencies(parse.tree) };
  }

  private scoreLine(segment: Segment, call: InferenceOptions): Sentence {
    if (segment.text.trim() === '') return emptySentence();
    const tree = onlyTree(segment.text);
    const inference = { ...this.merged(call), probabilities: true };
    for (const name of ['kbest', 'samples', 'confidence', 'constraints', 'loss'] as const) {
      if (!inference[name]) continue;
      throw new EspalierError('bad-option', `"${name}" does not apply to a tree that is given`);
    }
    const parse = this.withHeads(
      this.searcher.chart().describe(tree, inference.substates),
      inference,
    );
    return toSentence(segment, tokensInBrackets(tree, segment), parse, inference);
  }

  /** A call's options take the place of the parser's. */
  private merged(call: InferenceOptions): ParserOptions {
    if (this.options.signal?.aborted) throw stopError('aborted');
    const given = Object.entries(call).filter(([, value]) => value !== undefined);
    if (given.length === 0) return this.options;
    const merged = { ...this.options, ...Object.fromEntries(given) };
    this.searcher.check(merged);
    return merged;
  }
}

export function onlyTree(brackets: string, options?: ReadOptions): Tree {
  const trees = readTrees(brackets, { ...options, format: 'brackets' });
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
