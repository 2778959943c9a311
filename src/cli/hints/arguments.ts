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

/** `--text` takes one argument, so the other words of an unquoted sentence pass for files. */
export function refuseTextWithFiles(text: string | undefined, files: readonly string[]): void {
  if (text === undefined || files.length === 0) return;
  const areWords = !files.some((file) => FILE_ENDING.test(file) || existsSync(file));
  const hint = areWords ? '; put the whole text in quotes' : '';
  throw new EspalierError('bad-option', `give either --text or files, not both${hint}`);
}

/** Refuses a pattern that stands where files do. `first` is what `grep` took for its pattern. */
export function refusePatternAsFile(files: readonly string[], first?: string): void {
  const isSwapped =
    first !== undefined && /[\w/]$/.test(first) && /\w/.test(first) && existsSync(first);
  const file = files.find(
    (name) =>
      name !== '-' &&
      !FILE_ENDING.test(name) &&
      (isSwapped || /\s[!?]?[<>$]/.test(name)) &&
      !existsSync(name),
  );
  if (file === undefined) return;
  const place =
    first === undefined ? 'after --pattern NAME=' : 'before the files, in one pair of quotes';
  throw new EspalierError('bad-file', `no such file; if this is a pattern, give it ${place}`, {
    file,
  });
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
  if (outFile !== undefined && offered.length > 1 && offered.includes(outFile)) {
    say(`Warning: -o writes a file named "${outFile}"; for that format, give ${flag} ${outFile}.`);
  }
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
