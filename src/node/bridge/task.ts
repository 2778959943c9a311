/** What a thread of the child does with a batch of tasks. Each task gets one answer. */
import { toConllu } from '../../api/dependencies.js';
import { Engine, segmentsOf } from '../../api/engine.js';
import { grep, type GrepOptions, type MatchedNode } from '../../api/grep.js';
import { modelFromBytes } from '../../api/model.js';
import { givenTokens, type TokenInput } from '../../api/own-tokens.js';
import type { InferenceOptions, InputKind, TextOptions } from '../../api/parser-options.js';
import { EspalierError } from '../../base/errors.js';
import type { ParseJob } from '../../batch/batch.js';
import { tokensOf, type InputToken } from '../../text/input-formats.js';
import type { Segment } from '../../text/segment.js';
import { loadHeadRules } from '../treebank/head-rules.js';
import { preorder } from '../../tree/tree.js';
import { flatten, restore, type ReturnedSentence } from './flat-sentence.js';
import type { WithRulesFile } from './keywords.js';
import { errorAnswer, resultAnswer, type Answer, type Request } from './protocol.js';

/** A child that only searches and draws has none. */
export type Setup = Pick<ParseJob, 'model' | 'options'> | undefined;

export type Task =
  | { type: 'ready'; threads: number }
  | { type: 'segment'; segment: Segment; input: InputKind; call: Omit<TextOptions, 'input'> }
  | { type: 'tokens'; tokens: TokenInput[]; call: InferenceOptions }
  | ({ type: 'grep' } & Search)
  | Extract<Request, { type: 'split' | 'draw' | 'conllu' }>;

interface Search {
  /** In Tregex's language. */
  pattern: string;
  /** Those to search. */
  sentences: ReturnedSentence[];
  /** Already checked. */
  options: WithRulesFile<GrepOptions>;
}

export interface Outcome {
  /** One for each task. */
  answers: Answer[];
  /** What the user should know. */
  warnings: string[];
}

export function createHandler(setup: Setup): (tasks: Task[]) => Promise<Outcome> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  const engine =
    setup &&
    new Engine(modelFromBytes(setup.model.bytes, setup.model.file), {
      ...setup.options,
      onWarning,
    });

  function perform(task: Task): unknown {
    switch (task.type) {
      case 'ready':
        return task.threads;
      case 'segment': {
        const [sentence] = engine!.parseSegments([task.segment], task.input, task.call);
        return flatten(sentence, task.segment.start);
      }
      case 'tokens':
        return flatten(engine!.parseTokens(givenTokens(task.tokens), task.call));
      case 'split':
        return segmentsOf(task.text, 'text', 0, {
          lenient: true,
          language: engine?.language(),
        }).map(({ start }) => start);
      case 'grep':
        return search(task, onWarning);
      case 'draw':
        return draw(task.sentence, task.arcs);
      case 'conllu':
        return toConllu(restore(task.sentence), { ud: task.ud, onWarning });
    }
  }

  return async (tasks) => {
    const answers: Answer[] = [];
    const ahead = engine?.lookAhead(tasks, (task) => tokensIn(task, engine));
    for (const task of tasks) {
      ahead?.next();
      try {
        answers.push(resultAnswer(await perform(task)));
      } catch (error) {
        if (!(error instanceof EspalierError)) throw error;
        answers.push(refusalOf(task, error));
      }
    }
    return { answers, warnings: warnings.splice(0) };
  };
}

/** Those that the guide will read. */
function tokensIn(task: Task, engine: Engine): InputToken[] | undefined {
  if (!('call' in task) || task.call.objective === 'viterbi') return undefined;
  if (task.type === 'tokens') return givenTokens(task.tokens);
  const { segment, input, call } = task;
  if (input === 'trees' || segment.fault) return undefined;
  return tokensOf(segment, input, engine.language(call.language));
}

export function refusalOf(task: Task, error: EspalierError): Answer {
  if (task.type !== 'segment') return errorAnswer(error);
  // A bad option is no fault of the line at which it shows.
  if (error.code === 'bad-option') return errorAnswer(error.at({ line: undefined }));
  return errorAnswer(error.at({ line: error.place.line ?? task.segment.line }), task.segment.start);
}

/** Each node of a match is given by its place in preorder. */
async function search(
  { pattern, sentences, options }: Search,
  onWarning: (message: string) => void,
): Promise<object[]> {
  const headRules = await loadHeadRules(options.headRules);
  const trees = sentences.map((sentence) => restore(sentence).tree);
  const places = new Map<object, number>();
  for (const tree of trees) preorder(tree).forEach((node, place) => places.set(node, place));
  const placeOf = ({ node }: MatchedNode): number => places.get(node)!;
  // A blank or refused sentence has a root, but no tree to search.
  const matches = grep(pattern, trees, { ...options, headRules, onWarning }).filter(
    ({ index }) => trees[index].children.length > 0,
  );
  return matches.map((match) => ({
    index: match.index,
    node: placeOf(match),
    isWord: match.isWord,
    names: Object.entries(match.names).map(([name, named]) => [name, placeOf(named)]),
    variables: match.variables,
  }));
}

async function draw(returned: ReturnedSentence, arcs: boolean): Promise<string> {
  const { toArcs, toSvg } = await import('../../draw/draw.js');
  const sentence = restore(returned);
  return arcs ? toArcs(sentence) : toSvg(sentence.tree);
}
