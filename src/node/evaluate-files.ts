/** Scoring one file against another: pairing their trees, and placing a difference on its line. */

import { EspalierError } from '../errors.js';
import { readEvalbParameters } from '../eval/evalb-parameters.js';
import { evalbReport } from '../eval/evalb-report.js';
import { scoreLikeEvalb, type NamedText } from '../eval/evalb.js';
import { evaluate, type EvaluateOptions, type Evaluation } from '../eval/evaluate.js';
import { BracketReader, type LocatedTree } from '../formats/bracket-reader.js';
import { cleanTree } from '../tree/clean.js';
import type { Tree } from '../tree/tree.js';
import { readText, type DecodeOptions } from './decode.js';
import { sourceName } from './file-error.js';
import { treebankFiles } from './treebank.js';

interface Entry {
  /** Null for a blank line that stands for a failed parse. */
  tree: Tree | null;
  file: string;
  line: number;
}

interface Trees {
  entries: (Entry & LocatedTree)[];
  /** The entries with one for every blank line, if there is at most a tree a line. */
  byLine?: Entry[];
}

export async function evaluateFiles(
  goldSource: string,
  testSource: string,
  options: EvaluateOptions & DecodeOptions = {},
): Promise<Evaluation> {
  const allGold = (await readEntries(goldSource, options)).entries;
  const { entries, byLine } = await readEntries(testSource, options);
  const worded = allGold.filter(({ tree }) => cleanTree(tree));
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

  let evaluation: Evaluation | undefined;
  try {
    const goldTrees = gold.slice(0, count).map(({ tree }) => tree);
    const testTrees = test.slice(0, count).map(({ tree }) => tree);
    if (count > 0) evaluation = evaluate(goldTrees, testTrees, options);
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

async function readWhole(source: string, options: DecodeOptions): Promise<NamedText> {
  let text = '';
  for await (const chunk of readText(source, options)) text += chunk;
  return { file: sourceName(source), text };
}

async function readEntries(source: string, options: DecodeOptions): Promise<Trees> {
  const entries: Trees['entries'] = [];
  let byLine: Entry[] | undefined = [];
  for (const path of await treebankFiles(source)) {
    const file = sourceName(path);
    const reader = new BracketReader(file);
    const found: (LocatedTree | EspalierError)[][] = [];
    for await (const chunk of readText(path, options)) found.push(reader.push(chunk));
    found.push(reader.end());

    const lines = new Map<number, Entry>();
    for (const item of found.flat()) {
      if (item instanceof EspalierError) throw item;
      const entry = { ...item, file };
      entries.push(entry);
      if (lines.has(item.line)) byLine = undefined;
      lines.set(item.line, entry);
    }
    for (let line = 1; line <= reader.lines; line++) {
      byLine?.push(lines.get(line) ?? { tree: null, file, line });
    }
  }
  return { entries, byLine };
}
