/** The flags that `draw` and `parse` share for pictures. The drawing is loaded only when wanted. */
import { extname } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { wholeNumber } from '../../base/check-options.js';
import { choice, count } from './common.js';

export const PICTURE_FORMATS = ['terminal', 'svg', 'png', 'latex', 'html'] as const;

export type PictureFormat = (typeof PICTURE_FORMATS)[number];

/** Each field is the flag of that name, which `--help` describes. */
export interface PictureFlags {
  outFile?: string;
  direction?: 'auto' | 'ltr' | 'rtl';
  width?: number;
  scale?: number;
  font?: string[];
  standalone?: boolean;
}

/** Not `.html`: the first release wrote text under that name, and scripts may rely on it. */
const BY_ENDING = new Map<string, PictureFormat>([
  ['.svg', 'svg'],
  ['.png', 'png'],
  ['.tex', 'latex'],
]);

/** What `--output` names or, without it, the ending of the file. Undefined if that is no picture. */
export function pictureFormat(output?: string, outFile = ''): PictureFormat | undefined {
  if (output === undefined) return BY_ENDING.get(extname(outFile).toLowerCase());
  return PICTURE_FORMATS.find((format) => format === output);
}

export function addPictureFlags(command: Command): void {
  const width = 'terminal: turn a wider tree on its side; pruning: the pixels in a row';
  command
    .optionsGroup('Pictures (%d in the name after -o gives each its own file; %%d is a plain %d):')
    .addOption(
      choice('--direction <way>', 'of the words (default: by their script)', [
        'auto',
        'ltr',
        'rtl',
      ]),
    )
    .addOption(count('--width <n>', width, wholeNumber(1, 1_000_000)))
    .option('--scale <factor>', 'png: pixels for each of the SVG (default: 2)', scaleOf)
    .option(
      '--font <file>',
      'png: a font to try first; repeatable',
      (file: string, before: string[] = []) => [...before, file],
    )
    .option('--standalone', 'latex: write a whole document');
}

function scaleOf(text: string): number {
  if (Number(text) >= 0.1 && Number(text) <= 20) return Number(text);
  throw new InvalidArgumentError('It must be a number from 0.1 to 20.');
}
