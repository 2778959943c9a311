/** `--search exact` against `--search exhaustive`: the same scores, and the time of each. */
import { readFileSync } from 'node:fs';
import { Option } from 'commander';
import { Model, modelFromFile } from '../../../dist/api/model.js';
import { Vocabulary } from '../../../dist/chart/words.js';
import { BoundingGrammar } from '../../../dist/search/exact/bounding-grammar.js';
import { ExactSearch } from '../../../dist/search/exact/exact-search.js';
import { EVERY_RULE, TIERS } from '../../../dist/search/exact/tiers.js';
import { readLines, spread, testSet, writeLines } from '../../harness/corpora.js';
import { parse } from '../../harness/espalier.js';
import { milliseconds, number, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { USUAL_CYCLES, cyclesFor, grammarAlone } from '../../harness/models.js';
import { cpuSeconds } from '../../harness/search-trials.js';
import { givenGrammar } from '../../peers/berkeley.js';
import { sampleOption } from './sample-option.js';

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

export const options = [
  sampleOption('--exact-sample', 'exact: how many sentences to parse', Infinity),
  new Option('--exact-grammars <names...>', 'exact: which grammars to parse with')
    .choices(Object.keys(GRAMMARS))
    .default(['trained']),
];

/** Both rescore in 64 bits, but tied derivations add their costs in another order. */
const SAME_SCORE = 1e-9;
/** The comparison in a warm process takes at most so many sentences, after warming up on others. */
const [WARM_SENTENCES, WARM_UP_SENTENCES] = [250, 100];
/** Sentences in a search's turn: enough that it runs with its own grammar in the cache. */
const TURN = 25;

/** `exact` runs before and after the other, and its mean time counts, since the machine's speed drifts. */
async function compareCommands(bench, tokens, model) {
  const runs = [];
  for (const search of ['exact', 'exhaustive', 'exact']) {
    const flags = ['--search', search, '--objective', 'viterbi', '--output', 'json'];
    const { output, cpu } = await parse(bench, tokens, { model, flags });
    runs.push({ cpu, parses: readLines(output).map((line) => JSON.parse(line)) });
  }
  const [exact, exhaustive, again] = runs;
  const agreeing = exact.parses.filter(({ score, fallback }, i) => {
    const other = exhaustive.parses[i];
    return Math.abs(score - other.score) < SAME_SCORE && fallback === other.fallback;
  });
  const command = { exhaustive: exhaustive.cpu, exact: (exact.cpu + again.cpu) / 2 };
  return { command, agreeing: agreeing.length };
}

/** The rules of the bounding grammar with nothing covered, and then of the loose and the tight tier. */
function countRules(model) {
  const { heap, kernels, grammar, rows } = new ExactSearch(model);
  const { expected } = model.grammars[0];
  return [EVERY_RULE[0], ...TIERS.slice(0, -1)].map((tier) => {
    let rules = 0;
    new BoundingGrammar(heap, kernels, grammar, rows, expected, tier).forEachRule(() => rules++);
    return rules;
  });
}

/** The searches take turns, so that they meet the same machine. Times are for a sentence. */
function compareWarm(sentences, warmUp, model) {
  const [vocabulary, root] = [new Vocabulary(model), model.backbone.tags];
  const searches = Object.entries({ exact: TIERS, exhaustive: EVERY_RULE }).map(([name, tiers]) => {
    const search = new ExactSearch(model, tiers);
    return [name, (words) => search.search(words, root)];
  });
  const times = { exact: 0, exhaustive: 0 };
  const read = (some) => some.map((sentence) => vocabulary.read(sentence.split(' ')));
  for (const [, search] of searches) read(warmUp).forEach(search);
  for (let from = 0; from < sentences.length; from += TURN) {
    const batch = read(sentences.slice(from, from + TURN));
    for (const [name, search] of searches) {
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
  const some = spread(sentences, WARM_SENTENCES);
  const tokens = writeLines(bench, 'exact.txt', sentences);
  const dev = readLines(testSet(bench, 'masc/dev', { longest }).tokens);
  const rows = [];
  for (const { name, file } of bench.exactGrammars.map((key) => GRAMMARS[key])) {
    const model = await file(bench);
    const commands = await compareCommands(bench, tokens, model);
    const opened = Model.open(await modelFromFile(new Uint8Array(readFileSync(model))));
    const warm = compareWarm(some, spread(dev, WARM_UP_SENTENCES), opened);
    rows.push({ name, ...commands, warm, rules: countRules(opened) });
  }

  print(
    `${number(sentences.length)} evenly spread sentences of the ${number(test.size)} of up to ${longest} words in \`masc/test\`,`,
    "with `--objective viterbi`. The commands' times include loading and set-up. Those for a sentence",
    `are of the search alone, in a warm process, on ${number(some.length)} of them.`,
  );
  printTable(rows, {
    Grammar: (row) => row.name,
    '`exhaustive`': ({ command }) => seconds(command.exhaustive),
    '`exact`': ({ command }) => seconds(command.exact),
    'Speed-up': ({ command }) => ratio(command.exhaustive / command.exact),
    '`exhaustive`, a sentence': ({ warm }) => milliseconds(warm.exhaustive),
    '`exact`, a sentence': ({ warm }) => milliseconds(warm.exact),
    'Warm speed-up': ({ warm }) => ratio(warm.exhaustive / warm.exact),
    'Equal scores': (row) => `${number(row.agreeing)} of ${number(sentences.length)}`,
    'Rules: all, loose, tight': ({ rules }) => rules.map((count) => number(count)).join('; '),
  });
  if (rows.some((row) => row.agreeing < sentences.length)) {
    throw new Error('The exact search and the exhaustive one gave different scores.');
  }
  return { sentences: sentences.length, longest, rows };
}
