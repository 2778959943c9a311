/** Refuses Tregex's flags, some of which would otherwise pass for a pattern or a file, and gives ours. */
import { existsSync } from 'node:fs';
import { EspalierError } from '../../../base/errors.js';

const ONCE = 'each node is printed once by default, and here -o names the output file';

/** Each completes a sentence that names Tregex's flag. */
const EQUIVALENTS = new Map([
  ['-C', 'use -c or --count'],
  ['-o', ONCE],
  ['-s', 'a tree a line is the default'],
  ['-t', 'use --output words'],
  ['-u', 'use --output label'],
  ['-f', 'use -n or --locate'],
  ['-h', 'use --node NAME'],
  ['-W', 'use -w or --whole'],
  ['-x', 'use --output json, which gives the line and the span'],
  ['-i', 'give the pattern itself, as in "$(cat FILE)"; to ignore case, write /(?i)^the$/'],
  ['-e', 'name the files, as in FOLDER/*.mrg'],
  ['-hf', 'use --head-rules FILE'],
  ['-encoding', 'use --encoding NAME'],
  ['-filter', 'standard input is read when no file is named'],
  ['-trf', 'the format is detected, or use --format'],
]);

/** For `--help`, which is also what Tregex's `-h` brings up. */
export const TREGEX_HELP = [
  "\nIn place of Tregex's flags:",
  ...Array.from(EQUIVALENTS, ([flag, ours]) => `  ${flag.padEnd(11)}${ours}`),
].join('\n');

/** `words` are the pattern, the files and any unknown flags, less those after `--`. */
export function refuseTregexFlags(words: string[], pattern: string, outFile?: string): void {
  // `-o` has taken the next flag for its file, or the pattern, so that a file stands in that place.
  const tookFlag = outFile !== undefined && /^-./.test(outFile);
  const tookPattern =
    outFile !== undefined && !/^[A-Z]+$/.test(pattern) && /\w/.test(pattern) && existsSync(pattern);
  const used = [...(tookFlag || tookPattern ? ['-o', outFile] : []), ...words];
  const hints = [...new Set(used)]
    .filter((word) => EQUIVALENTS.has(word))
    .map((flag) => `in place of Tregex's ${flag}, ${EQUIVALENTS.get(flag)}`);
  if (hints.length > 0) throw new EspalierError('bad-option', hints.join('\n'));
}
