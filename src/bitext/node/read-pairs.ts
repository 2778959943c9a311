/** Files of sentence pairs, a pair a row. */
import { check, checkOptions, ofType, oneOf } from '../../base/check-options.js';
import { PairColumns } from '../columns.js';
import type { Pair } from '../pair.js';
import { EspalierError, type Place } from '../../base/errors.js';
import type { DecodeOptions } from '../../node/io/decode.js';
import { sourceName } from '../../node/io/file-error.js';
import { linesOrFaults, readLines } from '../../node/corpus/read-lines.js';
import { readRows, type WarnOnce } from './rows.js';

/** The options of `readPairs`. */
export interface PairOptions extends DecodeOptions {
  /** `text` (the default) is raw; `tokens` is split at spaces only. */
  input?: 'text' | 'tokens';
  /** A file with a line of links for each line of pairs. */
  alignments?: string;
  /** Reads a malformed line as a blank one, with a warning. */
  skipBad?: boolean;
}

/** @internal A line's pair, or what is wrong with it. */
export interface PairLine {
  pair: Pair | EspalierError;
  place: Place;
}

/** @internal Gives each row as soon as it is whole. */
export async function* streamPairs(source: string, options: PairOptions): AsyncIterable<PairLine> {
  const file = sourceName(source);
  const links: string[] = [];
  if (options.alignments !== undefined)
    for await (const { text } of readLines(options.alignments, options)) links.push(text);
  const mismatch = (fault: string): EspalierError =>
    new EspalierError('bad-file', `it must have a line for each of ${file}, but has ${fault}`, {
      file: options.alignments,
    });

  const warned = new Set<string>();
  const warn: WarnOnce = (kind, line, message) => {
    if (!warned.has(kind)) options.onWarning?.(`${file}:${line}: ${message}`);
    warned.add(kind);
  };
  let [rows, line] = [0, 0];
  const columns = new PairColumns({
    tokens: options.input === 'tokens',
    onWarning: (kind, message) => warn(kind, line, message),
  });
  for await (const row of readRows(linesOrFaults(source, options), file, warn)) {
    const { cells } = row;
    const alignment = links.at(rows++);
    const place = { file, line: (line = row.line) };
    if (cells instanceof EspalierError) {
      yield { place, pair: cells.at(place) };
      continue;
    }
    if (options.alignments !== undefined && alignment === undefined && cells.join('').trim() !== '')
      throw mismatch(`only ${links.length}`);
    try {
      yield { place, pair: columns.pairOf(cells, alignment) };
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      yield { place, pair: error.at(place) };
    }
  }
  if (links.slice(rows).some((text) => text.trim() !== ''))
    throw mismatch(`${links.length}, not ${rows}`);
}

/** The pairs of a file in any encoding, plain or gzip. A blank line or a header gives a pair without words. */
export async function readPairs(source: string, options: PairOptions = {}): Promise<Pair[]> {
  check('the path', source, ofType('string'));
  checkOptions(options, {
    input: oneOf(['text', 'tokens']),
    alignments: ofType('string'),
    skipBad: ofType('boolean'),
    encoding: ofType('string'),
    onWarning: ofType('function'),
  });
  const pairs: Pair[] = [];
  for await (const { pair } of streamPairs(source, options)) {
    const isBad = pair instanceof EspalierError;
    if (isBad && !options.skipBad) throw pair;
    if (isBad) options.onWarning?.(pair.message);
    pairs.push(isBad ? { source: [], target: [] } : pair);
  }
  return pairs;
}

/** @internal The lines that are not blank, each of which must have its links. */
export async function readGoldPairs(source: string, decoding: DecodeOptions): Promise<Pair[]> {
  const pairs = await readPairs(source, decoding);
  const isBlank = (pair: Pair): boolean => typeof pair.source !== 'string';
  const line = pairs.findIndex((pair) => !isBlank(pair) && pair.alignment === undefined) + 1;
  if (line === 0 && !pairs.every(isBlank)) return pairs.filter((pair) => !isBlank(pair));
  throw new EspalierError(
    'bad-file',
    'gold pairs need their links, such as 0-0 1-2, in a third column',
    { file: sourceName(source), line },
  );
}
