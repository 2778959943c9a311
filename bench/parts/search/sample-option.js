/** An option for how many sentences a part takes, or how long they may be. */
import { InvalidArgumentError, Option } from 'commander';

function sampleSize(text) {
  if (text === 'all') return Infinity;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1, or "all".');
}

export function sampleOption(flag, description, usual) {
  return new Option(`${flag} <n>`, `${description}, or "all"`)
    .argParser(sampleSize)
    .default(usual, usual === Infinity ? 'all' : undefined);
}
