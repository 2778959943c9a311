/** `--search exact` against `--search exhaustive`: the same scores, and the time of each. */
import { readFileSync } from 'node:fs';
import { InvalidArgumentError, Option } from 'commander';
import { Model, modelFromFile } from '../../../dist/api/model.js';
import { Vocabulary } from '../../../dist/chart/words.js';
import { ExactSearch } from '../../../dist/search/exact/exact-search.js';
import { TIERS } from '../../../dist/search/exact/tiers.js';
import { readLines, spread, testSet, writeLines } from '../../harness/corpora.js';
import { parse } from '../../harness/espalier.js';
import { milliseconds, number, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { USUAL_CYCLES, cyclesFor, grammarAlone } from '../../harness/models.js';
import { cpuSeconds } from '../../harness/search-trials.js';
import { givenGrammar } from '../../peers/berkeley.js';

export const title = 'Exact search';
export const usesBundled = true;

const GRAMMARS = {
  trained: {
    name: '5 cycles',
    file: (bench) => grammarAlone(bench, cyclesFor(bench, USUAL_CYCLES)),
  },
  berkeley: {
    name: 'Berkeley `masc.gr`',
    file: givenGrammar,
  },
  bundled: { name: 'Bundled', file: (bench) => bench.model },
};

function sampleSize(text) {
  if (text === 'all') return Infinity;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1, or "all".');
}

export const options = [
  new Option('--exact-sample <n>', 'exact: how many sentences to parse, or "all"')
    .argParser(sampleSize)
    .default(250),
  new Option('--exact-grammars <names...>', 'exact: which grammars to parse with')
    .choices(Object.keys(GRAMMARS))
    .default(['trained']),
];

/** The exhaustive search multiplies in 32 bits. */
const SAME_SCORE = 1e-4;
const WARM_UP_SENTENCES = 100;
/** Sentences in a search's turn: enough that it runs with its own grammar in the cache. */
const TURN = 25;
/** Nothing is covered, so the kernels apply every rule of the grammar to every span. */
const EVERY_RULE = [{ ...TIERS[0], tolerance: 0, maxItemsPerSpan: Infinity }];

async function compareCommands(bench, tokens, model) {
  const runs = [];
  for (const search of ['exhaustive', 'exact']) {
    const flags = ['--search', search, '--objective', 'viterbi', '--output', 'json'];
    const { output, cpu } = await parse(bench, tokens, { model, flags });
    runs.push({ cpu, parses: readLines(output).map((line) => JSON.parse(line)) });
  }
  const [exhaustive, exact] = runs;
  const agreeing = exact.parses.filter(({ score, fallback }, i) => {
    const other = exhaustive.parses[i];
    return Math.abs(score - other.score) < SAME_SCORE && fallback === other.fallback;
  });
  return { exhaustive: exhaustive.cpu, exact: exact.cpu, agreeing: agreeing.length };
}

/** The searches take turns, so that they meet the same machine. Times are for a sentence. */
async function compareKernels(sentences, warmUp, file) {
  const model = Model.open(await modelFromFile(new Uint8Array(readFileSync(file))));
  const [vocabulary, root] = [new Vocabulary(model), model.backbone.tags];
  const [exact, whole, inside] = [TIERS, EVERY_RULE, EVERY_RULE].map(
    (tiers) => new ExactSearch(model, tiers),
  );
  const trials = Object.entries({
    relaxed: (words) => exact.search(words, root),
    everyRule: (words) => whole.search(words, root),
    insideOnly: (words) => inside.firstBound(words, root),
  });
  const times = { relaxed: 0, everyRule: 0, insideOnly: 0 };
  const read = (some) => some.map((sentence) => vocabulary.read(sentence.split(' ')));
  for (const [, search] of trials) read(warmUp).forEach(search);
  for (let from = 0; from < sentences.length; from += TURN) {
    const batch = read(sentences.slice(from, from + TURN));
    for (const [name, search] of trials) {
      const started = cpuSeconds();
      batch.forEach(search);
      times[name] += (cpuSeconds() - started) / sentences.length;
    }
  }
  return times;
}

export async function run(bench) {
  const longest = bench.quick ? 10 : 30;
  const test = testSet(bench, 'masc/test', { longest });
  const sentences = spread(readLines(test.tokens), bench.exactSample);
  const tokens = writeLines(bench, 'exact.txt', sentences);
  const warmUp = spread(
    readLines(testSet(bench, 'masc/dev', { longest }).tokens),
    WARM_UP_SENTENCES,
  );
  const rows = [];
  for (const { name, file } of bench.exactGrammars.map((key) => GRAMMARS[key])) {
    const model = await file(bench);
    const commands = await compareCommands(bench, tokens, model);
    rows.push({ name, ...commands, ...(await compareKernels(sentences, warmUp, model)) });
  }

  print(
    `${number(sentences.length)} evenly spread sentences of the ${number(test.size)} of up to ${longest} words in \`masc/test\`,`,
    'with `--objective viterbi`. Loading and set-up are included.',
  );
  printTable(rows, {
    Grammar: (row) => row.name,
    '`exhaustive`': (row) => seconds(row.exhaustive),
    '`exact`': (row) => seconds(row.exact),
    'Speed-up': (row) => ratio(row.exhaustive / row.exact),
    'Equal scores': (row) => `${number(row.agreeing)} of ${number(sentences.length)}`,
  });
  print(
    "Exhaustive search with `exact`'s own kernels and every rule: first to a tree, and then its inside",
    'pass alone, which gives only a rounded score. Times are for a sentence, in a warm process.',
  );
  printTable(rows, {
    Grammar: (row) => row.name,
    '`exact`': (row) => milliseconds(row.relaxed),
    'Exhaustive, to a tree': (row) => milliseconds(row.everyRule),
    'Speed-up': (row) => ratio(row.everyRule / row.relaxed),
    'Its inside pass': (row) => milliseconds(row.insideOnly),
    'Speed-up over that': (row) => ratio(row.insideOnly / row.relaxed),
  });
  if (rows.some((row) => row.agreeing < sentences.length)) {
    throw new Error('The exact search and the exhaustive one gave different scores.');
  }
  return { sentences: sentences.length, longest, rows };
}
