/** Accuracy, speed and memory on masc/test for each model and setting, and for the peers. */
import { Option } from 'commander';
import { BERKELEY, givenGrammar, timeBerkeley } from '../../peers/berkeley.js';
import { CORENLP_PARSERS, timeCoreNlp } from '../../peers/corenlp.js';
import { timeTeacher } from '../../peers/teacher.js';
import { testSet } from '../../harness/corpora.js';
import { scoreParsing, timeParsing } from '../../harness/espalier.js';
import {
  megabytes,
  number,
  percentage,
  print,
  printTable,
  ratio,
  seconds,
} from '../../harness/markdown.js';
import { bundledSettings, oneGrammar } from '../../harness/models.js';

export const title = 'Parsing';
export const usesBundled = true;

export const options = [
  new Option(
    '--corenlp-parsers <classpath>',
    "parsing: CoreNLP's jar, with its `models` and `models-english` jars",
  ).env('CORENLP_PARSERS'),
  new Option(
    '--teacher <dir>',
    'parsing: the work folder of `python -m distil.english`; $PYTHON runs it',
  ),
];

/** The machine's speed drifts, and a run of a few seconds sees less of that than the peer's does. */
const SHORT_SECONDS = 7;
/** So a short run is made this many times before the peer's and again after it, and the mean counts. */
const ROUNDS = 3;

async function settings(bench) {
  const one = { parser: 'One grammar', model: await oneGrammar(bench) };
  return [
    { ...one, flags: [] },
    { ...one, flags: ['--no-guide'], variant: 'no guide' },
    { ...one, flags: ['--objective', 'viterbi'], variant: 'Viterbi' },
    ...bundledSettings(bench).map((own) => ({ ...own, parser: 'Espalier', variant: own.preset })),
  ];
}

/** The peers but the Berkeley Parser, as far as they were given. */
async function otherPeers(bench, test) {
  const rows = [];
  for (const variant of bench.corenlpParsers ? Object.keys(CORENLP_PARSERS) : []) {
    rows.push({ parser: 'CoreNLP', variant, ...(await timeCoreNlp(bench, test, variant)) });
  }
  if (bench.teacher)
    rows.push({ parser: 'RoBERTa', variant: 'the teacher', ...(await timeTeacher(bench, test)) });
  return rows.map((row) => ({ ...row, fallbacks: null }));
}

async function repeat(bench, test, runs, rounds) {
  for (let round = 0; round < rounds; round++)
    for (const { setting, times } of runs)
      times.push((await timeParsing(bench, test, setting)).cpu);
}

export async function run(bench) {
  const test = testSet(bench, 'masc/test');
  const rows = [];
  const short = [];
  for (const { model, ...setting } of await settings(bench)) {
    const timed = await timeParsing(bench, test, { model, ...setting });
    // The timed run writes brackets, as the peer does, and those do not show fallbacks.
    const { fallbacks } = await scoreParsing(bench, test, { model, ...setting });
    rows.push({ ...setting, ...timed, fallbacks });
    if (timed.cpu < SHORT_SECONDS && !bench.quick)
      short.push({ row: rows.at(-1), setting: { model, ...setting }, times: [timed.cpu] });
  }
  await repeat(bench, test, short, ROUNDS - 1);
  const peer = bench.berkeley ? await timeBerkeley(bench, test, givenGrammar(bench)) : undefined;
  await repeat(bench, test, short, ROUNDS);
  for (const { row, times } of short)
    Object.assign(row, { times, cpu: times.reduce((sum, time) => sum + time) / times.length });
  if (peer) rows.unshift({ parser: BERKELEY, flags: [], fallbacks: null, ...peer });
  rows.push(...(await otherPeers(bench, test)));

  print(
    `The ${number(test.size)} sentences of \`masc/test\`, from gold tokens. Times include loading the model.`,
    `One under ${SHORT_SECONDS} s is the mean of ${2 * ROUNDS} runs, half of them after the Berkeley Parser's.`,
    '"One grammar" is trained on `masc/train` for as many cycles as the Berkeley Parser\'s grammar.',
  );
  if (!bench.corenlpParsers) print('CoreNLP is left out: give it with `--corenlp-parsers`.');
  if (!bench.teacher) print('The teacher is left out: give it with `--teacher`.');
  const columns = {
    Parser: (row) => row.parser,
    Options: (row) =>
      row.flags?.length > 0 ? `\`${row.flags.join(' ')}\`` : (row.variant ?? 'default'),
    F1: (row) => percentage(row.all.f1),
    'CPU time': (row) => seconds(row.cpu),
    'Sentences a second': (row) => number(test.size / row.cpu, 1),
    "Speed against Berkeley's": (row) => ratio(peer ? peer.cpu / row.cpu : null),
    'Peak memory': (row) => megabytes(row.memory),
    Fallbacks: (row) => row.fallbacks,
    'No tree': (row) => row.all.failed,
  };
  printTable(rows, columns, { labels: 2 });
  if (bench.plot) await plot(bench, rows, test.size);
  return { sentences: test.size, rows };
}

async function plot(bench, rows, sentences) {
  const { plotSpeed } = await import('../../harness/accuracy-plots.js');
  const points = rows.map(({ parser, variant, cpu, all }) => ({
    series: parser,
    label: variant ? `${parser}, ${variant}` : parser,
    speed: sentences / cpu,
    f1: all.f1,
  }));
  plotSpeed(bench, points);
}
