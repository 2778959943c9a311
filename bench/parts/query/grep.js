/** Tree search: its time beside `convert`, its memory, and its answers beside Stanford Tregex's. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Option } from 'commander';
import { grep } from '../../../dist/api/grep.js';
import { readTrees } from '../../../dist/api/trees.js';
import { toBrackets } from '../../../dist/formats/write-brackets.js';
import { randomFrom } from '../../../dist/base/random.js';
import { COMMAND, inCheckout } from '../../harness/checkout.js';
import { readLines, spread, trainingSet, writeLines } from '../../harness/corpora.js';
import { megabytes, number, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { measure } from '../../harness/measure.js';
import { randomPattern, randomRegex } from './random-patterns.js';

export const title = 'Tree search';

export const options = [
  new Option('--tregex <classpath>', "grep: Stanford Tregex's jar or classes").env('TREGEX'),
];

const PATTERNS = [
  'NP < PP',
  '/^VB/ < /ing$/',
  'S < (NP $++ (VP < MD)) !> SBAR',
  '@VP <<# (VBN .. (IN < by))',
  'NP < (__=a $++ (CC $+ ~a))',
];

const VOCABULARY = {
  labels: 'NP NP NP VP VP S S PP SBAR NN DT IN JJ VBD PRP NP-SBJ -NONE- the'.split(' '),
  expressions: ['^(N)', '^(.)', '(P)$', '^(V|S)', '-(\\d+)$', '^([a-z])'],
  agreed: true,
};

async function timings(bench) {
  const { file } = trainingSet(bench, 'masc');
  const output = join(bench.scratch, 'grep.out');
  const tenfold = ['grep', PATTERNS[0], ...Array(10).fill(file)];
  const rows = [
    { name: '`convert`', args: ['convert', file] },
    ...PATTERNS.map((pattern) => ({
      name: `\`grep '${pattern}'\``,
      args: ['grep', pattern, file],
    })),
    { name: `\`grep '${PATTERNS[0]}'\`, ten times the input`, args: tenfold },
  ].map(({ name, args }) => ({ name, command: [process.execPath, COMMAND, ...args], runs: [] }));
  if (bench.tregex) {
    const main = ['-cp', bench.tregex, 'edu.stanford.nlp.trees.tregex.TregexPattern'];
    const command = ['java', ...main, '-o', '-s', PATTERNS[0], file];
    rows.push({ name: `Tregex, \`-o -s '${PATTERNS[0]}'\``, command, runs: [] });
  }
  const runs = bench.quick ? 1 : 5;
  for (let i = 0; i < runs; i++) {
    for (const row of rows) row.runs.push(await measure(row.command, { output }));
  }
  for (const row of rows) Object.assign(row, row.runs.sort((a, b) => a.cpu - b.cpu)[runs >> 1]);
  print(`On \`masc/train\`; medians of ${runs} runs, with the output written to a file.`);
  printTable(rows, {
    Command: ({ name }) => name,
    Time: ({ cpu }) => seconds(cpu),
    'Against `convert`': ({ cpu }) => ratio(cpu / rows[0].cpu),
    Memory: ({ memory }) => megabytes(memory),
  });
  return rows.map(({ name, cpu, memory }) => ({ name, cpu, memory }));
}

function publishedCounts(bench) {
  const trees = readTrees(readFileSync(join(bench.data, 'treebanks/masc/dev.mrg'), 'utf8'), {
    raw: true,
  });
  const rows = readLines(join(bench.data, 'tregex-counts.tsv')).map((line) => line.split('\t'));
  const same = rows.filter(([count, pattern]) => grep(pattern, trees).length === Number(count));
  return {
    name: '`tregex-counts.tsv`',
    compared: rows.length,
    matching: rows.length,
    same: same.length,
  };
}

/** Trees with function tags and traces, in which Tregex has a head rule for every phrase. */
function sampleTrees(bench) {
  const text = readFileSync(join(bench.data, 'raw/masc-spoken.mrg'), 'utf8');
  const hasRules = (tree) => grep('/^(NML|REF|SU|CODE|EMBED)/ <2 __', tree).length === 0;
  const trees = readTrees(text, { raw: true }).flatMap(({ children }) => children);
  return spread(
    trees.filter((tree) => hasRules(tree) && grep('__', tree).length < 70),
    40,
  );
}

/** A line for each pattern. The Java program ends early after one that takes too long. */
function askTregex(bench, file, patterns) {
  const command = ['-cp', bench.tregex, inCheckout('bench/peers/TregexMatches.java'), file];
  const answers = [];
  while (answers.length < patterns.length) {
    const input = patterns.slice(answers.length).join('\n') + '\n';
    const output = execFileSync('java', command, { input, encoding: 'utf8', maxBuffer: 1 << 30 });
    answers.push(...output.split('\n').slice(0, -1));
  }
  return answers;
}

function compareWithTregex(bench, name, patterns) {
  const trees = sampleTrees(bench);
  const file = writeLines(bench, 'grep-sample.mrg', trees.map(toBrackets));
  const theirs = askTregex(bench, file, patterns);
  const nodes = trees.map((tree) => grep('__', tree));
  const place = ({ index, node, isWord }) =>
    `${index}:${nodes[index].findIndex((one) => one.node === node && one.isWord === isWord)}`;
  const row = { name, compared: 0, matching: 0, same: 0, different: [] };
  for (const [i, pattern] of patterns.entries()) {
    if (theirs[i] === 'refused') continue;
    row.compared++;
    if (theirs[i]) row.matching++;
    if (grep(pattern, trees).map(place).join(' ') === theirs[i]) row.same++;
    else row.different.push(pattern);
  }
  return row;
}

export async function run(bench) {
  const times = await timings(bench);
  const answers = [publishedCounts(bench)];
  if (bench.tregex) {
    const seeded = (make) =>
      Array.from({ length: bench.quick ? 500 : 5000 }, (_, seed) => make(randomFrom(seed)));
    const patterns = seeded((random) => randomPattern(random, VOCABULARY).text);
    const expressions = seeded((random) => `/${randomRegex(random, { java: true })}/`);
    answers.push(
      compareWithTregex(bench, 'Random patterns, on 40 uncleaned trees', patterns),
      compareWithTregex(bench, 'Random regular expressions, on those trees', expressions),
    );
  } else print('Tregex is left out: give its jar with `--tregex` or `TREGEX`.');
  printTable(answers, {
    Patterns: ({ name }) => name,
    'Answered by Tregex': ({ compared }) => number(compared),
    'With a match': ({ matching }) => number(matching),
    'With the same answer': ({ same }) => number(same),
  });
  return { times, answers };
}
