/** Scoring one file against another: pairing their trees, and placing a difference on its line. */

import { EspalierError } from '../errors.js';
import { evaluateDependencies, isTree, type DependencyEvaluation } from '../eval/dependencies.js';
import { readEvalbParameters } from '../eval/evalb-parameters.js';
import { evalbReport } from '../eval/evalb-report.js';
import { scoreLikeEvalb } from '../eval/evalb.js';
import { evaluate, type EvaluateOptions, type Evaluation } from '../eval/evaluate.js';
import { cleanTree } from '../tree/clean.js';
import type { DecodeOptions } from './decode.js';
import { sourceName } from './file-error.js';
import { readEntries, readWhole, type Entry } from './read-entries.js';

/** Phrases are scored only if both files have them. */
export async function evaluateFiles(
  goldSource: string,
  testSource: string,
  options: EvaluateOptions & DecodeOptions = {},
): Promise<Evaluation | DependencyEvaluation> {
  const allGold = (await readEntries(goldSource, options)).entries;
  const { entries, byLine } = await readEntries(testSource, options);
  const worded = allGold.filter(({ parse }) =>
    isTree(parse) ? cleanTree(parse) : parse?.words.length,
  );
  if (worded.length === 0) {
    const file = sourceName(goldSource);
    throw new EspalierError('bad-treebank', 'there are no trees to score', { file });
  }

  // Gold trees without words may be missing from the test file, and its blank lines may be failed
  // parses. The reading that gives both files the same number of trees is the one meant.
  const readings = [entries, byLine ?? []].flatMap((test) =>
    [allGold, worded].map((gold) => ({ gold, test })),
  );
  const reading = readings.find(({ gold, test }) => gold.length === test.length);
  const { gold, test } = reading ?? { gold: worded, test: entries };
  const count = Math.min(gold.length, test.length);
  const counts = `${sourceName(goldSource)} has ${gold.length} trees but ${sourceName(testSource)} has ${test.length}`;

  let evaluation: Evaluation | DependencyEvaluation | undefined;
  try {
    const [wanted, found] = [gold, test].map((list) =>
      list.slice(0, count).map(({ parse }) => parse),
    );
    if (count > 0) evaluation = score(wanted, found, options);
  } catch (error) {
    if (!(error instanceof EspalierError) || error.place.index === undefined) throw error;
    const [wanted, { file, line }] = [gold[error.place.index], test[error.place.index]];
    const reason = `${error.reason} (the gold tree is at ${wanted.file}:${wanted.line})`;
    throw new EspalierError(error.code, reading ? reason : `${reason}; ${counts}`, { file, line });
  }
  if (reading && evaluation) return evaluation;
  const { file, line } = gold.at(count) ?? test[count];
  const reason = `this tree has no counterpart: ${counts}`;
  throw new EspalierError('different-words', reason, { file, line });
}

function score(
  gold: Entry['parse'][],
  test: Entry['parse'][],
  options: EvaluateOptions,
): Evaluation | DependencyEvaluation {
  if (gold.every(isTree) && test.every((parse) => parse === null || isTree(parse))) {
    return evaluate(gold, test, options);
  }
  return evaluateDependencies(gold, test, options);
}

/** The lines of EVALB's report. `onWarning` hears of the sentences with errors. */
export async function* evalbFiles(
  goldSource: string,
  testSource: string,
  parameterFile: string | undefined,
  options: DecodeOptions = {},
): AsyncIterable<string> {
  const text = parameterFile === undefined ? '' : (await readWhole(parameterFile, options)).text;
  if (parameterFile !== undefined && text.trim() === '') {
    throw new EspalierError('bad-file', 'the parameter file is empty', { file: parameterFile });
  }
  const parameters = readEvalbParameters(text, parameterFile);
  const gold = await readWhole(goldSource, options);
  const test = await readWhole(testSource, options);
  const sentences = scoreLikeEvalb(gold, test, parameters, (error) => options.onWarning?.(error));
  yield* evalbReport(sentences, parameters.cutoffLength);
}
