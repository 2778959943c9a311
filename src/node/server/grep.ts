/** The answer to /grep: the matches of a Tregex pattern in parsed sentences, or in trees as written. */
import type { Engine, SentenceRecord } from '../../api/engine.js';
import { namesFunctionTag } from '../../api/model-roles.js';
import type { Contents } from '../../api/model.js';
import { toSentence, type ParseTree, type Sentence } from '../../api/sentence.js';
import { EspalierError } from '../../base/errors.js';
import { readTrees } from '../../formats/read-trees.js';
import { readableText, spacedWords } from '../../formats/stored-record.js';
import { escapeAtom, toBrackets } from '../../formats/write-brackets.js';
import { TreeSearch, type GrepOptions, type Match, type MatchedNode } from '../../query/grep.js';
import { EMPTY_TAG } from '../../tree/clean.js';
import { fullLabel } from '../../tree/labels.js';
import { leaves, type Tree } from '../../tree/tree.js';
import { documentsOf, textsOf, type LazyAnswer, type PendingSentence } from './documents.js';
import type { GrepRequest } from './requests.js';

export interface Searching extends Pick<GrepOptions, 'headRules'> {
  /** Parses what is not a tree yet. */
  engine: Engine;
  /** The engine's, which tells what is a function tag. */
  model: Contents;
}

/**
 * A request's sentences share equally the steps that the library allows one tree, which take about a
 * second. The least share is many times what a plain pattern takes; past that, the time limit holds.
 */
const STEPS = { shared: 50_000_000, least: 1_000_000 };

type Documents = Pick<PendingSentence, 'parse'>[][];

interface Place {
  /** Which of `texts`, if the request has those. */
  document?: number;
  /** Which sentence of that. */
  index: number;
}

export function answerGrep(
  request: GrepRequest,
  { engine, model, headRules }: Searching,
): LazyAnswer {
  const { pattern, all, emptyElements } = request;
  // The pattern is checked before any work, though its allowance is known only later.
  compile(pattern, {});
  const { functionTags = namesFunctionTag(pattern, model) } = request;
  const documents =
    request.input === 'trees'
      ? givenTrees(request)
      : documentsOf(engine, request, { functionTags, emptyElements });
  const count = documents.reduce((sum, { length }) => sum + length, 0);
  const maxSteps = Math.max(STEPS.least, Math.floor(STEPS.shared / Math.max(1, count)));
  const search = compile(pattern, { all, headRules, maxSteps });
  const find = (tree: ParseTree, place: Place): Match<ParseTree>[] => {
    try {
      return search.find(tree, place.index);
    } catch (error) {
      if (!(error instanceof EspalierError) || error.code !== 'over-budget') throw error;
      const text = place.document === undefined ? '' : ` of texts[${place.document}]`;
      const reason =
        `the pattern takes more than ${maxSteps} steps on the sentence at index ${place.index}` +
        `${text}, which is its limit; use fewer back-references, or send fewer sentences`;
      throw new EspalierError(error.code, reason);
    }
  };
  return { type: 'application/json', pieces: asJson(documents, request.texts !== undefined, find) };
}

/** Only an error's reason leaves its thread, so that takes the message with its caret. */
function compile(pattern: string, options: GrepOptions): TreeSearch {
  try {
    return new TreeSearch(pattern, options);
  } catch (error) {
    throw error instanceof EspalierError ? new EspalierError(error.code, error.message) : error;
  }
}

function givenTrees(request: GrepRequest): Documents {
  return textsOf(request).map(({ text, file }) =>
    readTrees(text, { raw: true, format: 'brackets' }, { file }).map((tree) => ({
      parse: () => sentenceOf(tree),
    })),
  );
}

/** Its offsets count in its real words, joined by spaces. */
function sentenceOf(tree: Tree): Sentence {
  const words = leaves(tree).flatMap(({ label, word }) => (label === EMPTY_TAG ? [] : word));
  // A sentence takes its extent from its words, and a tree may have only empty elements.
  const { tokens } = spacedWords(words.length > 0 ? words : ['']);
  return toSentence(tokens, { tree, score: 0, fallback: null }, { emptyElements: true });
}

function* asJson(
  documents: Documents,
  isList: boolean,
  find: (tree: ParseTree, place: Place) => Match<ParseTree>[],
): Iterable<string> {
  const errors: (Place & Pick<SentenceRecord, 'error'>)[] = [];
  let written = 0;
  yield '{"matches":[';
  for (const [document, sentences] of documents.entries()) {
    for (const [index, pending] of sentences.entries()) {
      const place = isList ? { document, index } : { index };
      const { tree, text, tokens, error } = pending.parse();
      if (error) errors.push({ ...place, error });
      const matches = tree.children.length > 0 || tree.word ? find(tree, place) : [];
      const words = readableText(text, tokens);
      for (const match of matches) {
        if (written++ > 0) yield ',';
        yield* matchAsJson(match, place, words);
      }
      yield '';
    }
  }
  for (const [i, error] of errors.entries()) {
    yield `${i > 0 ? ',' : '],"errors":['}${JSON.stringify(error)}`;
  }
  yield ']}\n';
}

/** Each named node is a piece, since together they could be far past the limit on an answer. */
function* matchAsJson(
  match: Match<ParseTree>,
  place: Place,
  { text, tokens }: ReturnType<typeof readableText>,
): Iterable<string> {
  const describe = ({ node, isWord }: MatchedNode<ParseTree>): object => {
    const { span, start, end, word } = node;
    return {
      label: isWord ? word : fullLabel(node),
      brackets: isWord ? escapeAtom(word!) : toBrackets(node),
      span,
      text: span[0] < span[1] ? text.slice(tokens[span[0]].start, tokens[span[1] - 1].end) : '',
      start,
      end,
    };
  };
  const fields = { ...place, ...describe(match), sentence: text, variables: match.variables };
  yield `${JSON.stringify(fields).slice(0, -1)},"names":{`;
  for (const [i, [name, named]] of Object.entries(match.names).entries()) {
    yield `${i > 0 ? ',' : ''}${JSON.stringify(name)}:${JSON.stringify(describe(named))}`;
  }
  yield '}}';
}
