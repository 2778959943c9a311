/** Runs the `espalier` command as a user would, and measures it. */
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { COMMAND } from './checkout.js';
import { readLines, writeLines } from './corpora.js';
import { measure } from './measure.js';
import { score } from './score.js';

/**
 * `threads` is 1 wherever time is reported; null, for every core, where only the result is.
 * `command` may be that of another checkout.
 */
function espalier(args, { threads = 1, output, command = COMMAND }) {
  const all = [...args, ...(threads ? ['--threads', threads] : [])].map(String);
  console.error(`espalier ${all.map((arg) => basename(arg)).join(' ')}`);
  return measure([process.execPath, command, ...all], { output });
}

/** Trains from the start: a checkpoint would hide part of the time. */
export function train(trees, model, { flags = [], threads, command } = {}) {
  rmSync(`${model}.checkpoint`, { force: true });
  return espalier(['train', trees, '-o', model, ...flags], { threads, command });
}

/** Parses a file of tokens. Gives the measures, and the file of parses until the next call. */
export async function parse(bench, tokens, { model, flags = [], threads, command }) {
  const output = join(bench.scratch, 'espalier.out');
  const args = ['parse', tokens, '--input', 'tokens', '-m', model, ...flags];
  return { ...(await espalier(args, { threads, output, command })), output };
}

/** The measures and the scores of parsing a test set to brackets. */
export async function timeParsing(bench, test, setting) {
  const { output, ...usage } = await parse(bench, test.tokens, setting);
  return { ...usage, ...(await score(test, output)) };
}

/** The scores of a test set, with the count of fallbacks that only JSON output gives. */
export async function scoreParsing(bench, test, { model, flags = [] }) {
  const setting = { model, flags: [...flags, '--output', 'json'], threads: null };
  const { output } = await parse(bench, test.tokens, setting);
  const { trees, fallbacks } = readRecords(output);
  return { fallbacks, ...(await score(test, writeLines(bench, 'espalier.mrg', trees))) };
}

export function readRecords(file) {
  const records = readLines(file).map((line) => JSON.parse(line));
  return {
    trees: records.map((record) => record.brackets),
    fallbacks: records.filter((record) => record.fallback !== null).length,
  };
}
