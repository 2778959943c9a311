/** Hints for arguments that are likely not what the user meant. */
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { EspalierError } from '../../base/errors.js';
import { say } from '../messages.js';

const FILE_ENDING = /\S\.[a-z\d]{1,8}$/i;

/** For a command with `--text`: refuses a sentence or a tree, quoted or not, that stands where files do. */
export function refuseTextAsFiles(files: readonly string[]): void {
  if (files.some((file) => file === '-' || FILE_ENDING.test(file) || existsSync(file))) return;
  const text = files.join(' ');
  if (!/\s|[.?!。？！]$/.test(text) || /^\S*\/|\/$/.test(text)) return;
  const file = text.length > 60 ? `${text.slice(0, 60)}...` : text;
  const reason = 'no such file; if this is the text itself, give it in quotes after --text';
  throw new EspalierError('bad-file', reason, { file });
}

/** Says what is awaited, if the command is about to wait for the keyboard. */
export function promptOnTerminal(files: readonly string[], what: string): void {
  if (files.includes('-') && process.stdin.isTTY) say(`Type ${what}; Ctrl-D ends.`);
}

/** The format that a file's ending promises, by its name after `--output` where it has one. */
const PROMISED = new Map([
  ...['json', 'jsonl', 'ndjson'].map((ending) => [ending, 'json'] as const),
  ...['conllu', 'conll'].map((ending) => [ending, 'conllu'] as const),
  ['tex', 'latex'],
  ...'svg png pdf eps ps jpg jpeg gif webp tif tiff bmp html htm xml csv docx xlsx'
    .split(' ')
    .map((ending) => [ending, ending] as const),
]);

/** Call it if no `--output` was given, and the file gets the format `written` whatever its name. */
export function warnOfEnding(
  outFile: string | undefined,
  written: string,
  offered: readonly string[],
  flag = '--output',
): void {
  const promised = PROMISED.get(
    extname(outFile ?? '')
      .slice(1)
      .toLowerCase(),
  );
  if (promised === undefined || promised === written) return;
  const remedy = offered.includes(promised)
    ? `give ${flag} ${promised}`
    : `${flag} has no ${promised}, only ${offered.join(', ')}`;
  say(`Warning: ${outFile} gets the format "${written}", whatever its ending; ${remedy}.`);
}
