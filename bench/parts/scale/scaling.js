/** The memory and time of each streaming command, on some input and on ten times as much. */
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { COMMAND, inCheckout } from '../../harness/checkout.js';
import { readLines, trainingSet, writeLines } from '../../harness/corpora.js';
import { countOption, lightModel, longInput } from './long-runs.js';
import { megabytes, number, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { measure } from '../../harness/measure.js';

export const title = 'Ten times the input';
export const options = [
  countOption('--scaling-size <n>', 'scaling: the sentences or trees in the smaller input', 10_000),
];

const LONGEST = 12;
const LIBRARY = `import { createReadStream } from 'node:fs';
  import { parseStream } from '${pathToFileURL(inCheckout('dist/index.js'))}';
  const [model, file] = process.argv.slice(1);
  for await (const sentence of parseStream(createReadStream(file), { model, input: 'tokens', threads: 2 }))
    if (sentence.error) throw new Error(sentence.error);`;

function tenfold(file) {
  const bytes = readFileSync(file);
  for (let i = 0; i < 10; i++) appendFileSync(`${file}.10`, bytes);
  return `${file}.10`;
}

export async function run(bench) {
  const size = bench.quick ? 30 : bench.scalingSize;
  const model = await lightModel(bench);
  const sentences = longInput(bench, size, LONGEST);
  const lines = readLines(sentences);
  const documents = [];
  while (lines.length > 0)
    documents.push(JSON.stringify({ id: lines.length, text: lines.splice(0, 10).join('\n\n') }));
  const inputs = {
    sentences,
    documents: writeLines(bench, 'documents.jsonl', documents),
    trees: writeLines(bench, 'scaling.mrg', readLines(trainingSet(bench, 'masc', size).file)),
  };
  const larger = Object.fromEntries(Object.values(inputs).map((file) => [file, tenfold(file)]));
  const parse = [COMMAND, 'parse', '-m', model];
  const out = join(bench.scratch, 'scaling.out');
  const cases = [
    [
      '`parse --threads 1`',
      'sentences',
      (file) => [...parse, file, '--input', 'tokens', '--threads', '1'],
    ],
    [
      '`parse --input jsonl -o FILE --threads 2`',
      'documents',
      (file) => [...parse, file, '--input', 'jsonl', '-o', out, '--threads', '2'],
    ],
    [
      '`parseStream`, two threads',
      'sentences',
      (file) => ['--input-type=module', '-e', LIBRARY, model, file],
    ],
    ['`convert`', 'trees', (file) => [COMMAND, 'convert', file]],
    ['`grep`', 'trees', (file) => [COMMAND, 'grep', 'NP < PP', file]],
    ['`eval`', 'trees', (file) => [COMMAND, 'eval', file, file]],
  ];
  const rows = [];
  for (const [name, kind, argsFor] of cases) {
    console.error(name);
    const usage = (file) =>
      measure([process.execPath, ...argsFor(file)], { output: `${out}.stdout` });
    rows.push({ name, small: await usage(inputs[kind]), large: await usage(larger[inputs[kind]]) });
  }

  print(
    `${number(size)} sentences of up to ${LONGEST} words with a light model, or ${number(size)} trees, and the same`,
    'ten times over. The times include the start.',
  );
  printTable(rows, {
    Command: (row) => row.name,
    Memory: ({ small }) => megabytes(small.memory),
    'Ten times: memory': ({ small, large }) => ratio(large.memory / small.memory),
    'CPU time': ({ small }) => seconds(small.cpu),
    'Ten times: time': ({ small, large }) => ratio(large.cpu / small.cpu),
  });
  return { size, rows };
}
