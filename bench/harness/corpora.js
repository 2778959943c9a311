/** The treebanks and their subsets, as files for the parsers and the scorer. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const QUICK_TRAINING_TREES = 60;
const QUICK_SENTENCES = 12;
const QUICK_LONGEST = 15;

/** `forum` follows the older Penn guidelines, which have no NML. */
const SCORING = { 'forum/test': { ignoreLabels: ['NML'] } };

export const ENGLISH_TESTS = ['masc/test', 'forum/test', 'craft/test'];

export const readLines = (path) => readFileSync(path, 'utf8').replace(/\n$/, '').split('\n');

/** Writes a working file, and returns its path. */
export function writeLines(bench, name, lines) {
  const path = join(bench.scratch, name.replaceAll('/', '-'));
  writeFileSync(path, lines.join('\n') + '\n');
  return path;
}

export const wordCount = (sentence) => sentence.split(' ').length;

/** `count` of the items, or all if there are fewer, at even steps. */
export function spread(items, count) {
  if (items.length <= count) return items;
  return Array.from(
    { length: count },
    (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)],
  );
}

const treebankFile = (bench, name) => join(bench.data, 'treebanks', name);

/** The first `most` training trees of a treebank such as `masc`. */
export function trainingSet(bench, treebank, most = Infinity) {
  const whole = treebankFile(bench, `${treebank}/train.mrg`);
  const all = readLines(whole);
  const trees = all.slice(0, bench.quick ? Math.min(most, QUICK_TRAINING_TREES) : most);
  const size = trees.length;
  const file = size === all.length ? whole : writeLines(bench, `${treebank}-${size}.mrg`, trees);
  return { treebank, file, size };
}

/**
 * The sentences of up to `longest` words in a set such as `masc/test`, with their gold trees.
 * `indices` are their places in the whole set.
 */
export function testSet(bench, name, { longest = Infinity } = {}) {
  const trees = readLines(treebankFile(bench, `${name}.mrg`));
  const most = bench.quick ? Math.min(longest, QUICK_LONGEST) : longest;
  const short = readLines(treebankFile(bench, `${name}.txt`))
    .map((sentence, index) => ({ sentence, index, tree: trees[index] }))
    .filter(({ sentence }) => wordCount(sentence) <= most);
  const chosen = bench.quick ? spread(short, QUICK_SENTENCES) : short;
  const write = (ending, field) =>
    writeLines(
      bench,
      `${name}-${chosen.length}.${ending}`,
      chosen.map((entry) => entry[field]),
    );
  const [tokens, gold] = [write('txt', 'sentence'), write('mrg', 'tree')];
  const indices = chosen.map(({ index }) => index);
  return { name, size: chosen.length, indices, tokens, gold, scoring: SCORING[name] };
}

/** Every English sentence that has its tokens in a file and that no model is trained on. */
export function heldOutSentences(bench) {
  const names = ['masc/dev', 'masc/test', 'craft/dev', 'craft/test'];
  return names.flatMap((name) => readLines(treebankFile(bench, `${name}.txt`)));
}
