/** `espalier berkeley` beside the jar, both with the jar's grammar. */
import { join } from 'node:path';
import { Option } from 'commander';
import { BERKELEY, givenGrammar, timeBerkeley } from '../../peers/berkeley.js';
import { COMMAND } from '../../harness/checkout.js';
import { readLines, spread, testSet, writeLines } from '../../harness/corpora.js';
import {
  megabytes,
  number,
  percentage,
  print,
  printTable,
  ratio,
  seconds,
} from '../../harness/markdown.js';
import { measure } from '../../harness/measure.js';
import { countChanged, score } from '../../harness/score.js';

export const title = "With the Berkeley Parser's grammar";
export const options = [
  new Option('--no-peer-timing', "berkeley: leave out the jar's run over the whole test set"),
];

/** By the name of the jar's stored output. */
const SETTINGS = { default: [], accurate: ['-accurate'], viterbi: ['-viterbi'] };
const LIKELIHOOD = { flags: ['-accurate', '-sentence_likelihood'], sentences: 100, within: 0.2 };

const OURS = [process.execPath, COMMAND, 'berkeley'];

async function parse(bench, command, input, flags, grammar = givenGrammar(bench)) {
  const output = join(bench.scratch, 'parses.mrg');
  console.error(`${command === OURS ? 'espalier berkeley' : BERKELEY} ${flags.join(' ')}`);
  return { ...(await measure([...command, '-gr', grammar, ...flags], { input, output })), output };
}

export async function run(bench) {
  const test = testSet(bench, 'masc/test');
  const settings = await compareTrees(bench, test);
  const likelihood = bench.berkeley ? await compareLikelihoods(bench, test) : null;
  return { settings, likelihood, speeds: await compareSpeeds(bench, test, settings[0]) };
}

async function compareTrees(bench, test) {
  const rows = [];
  for (const [name, flags] of Object.entries(SETTINGS)) {
    const { output, ...usage } = await parse(bench, OURS, test.tokens, flags);
    const stored = readLines(join(bench.data, `berkeley/masc-test.${name}.mrg`));
    const its = test.indices.map((index) => stored[index]);
    rows.push({
      ...usage,
      flags,
      identical: 100 * (1 - countChanged(its, readLines(output)) / test.size),
      f1: (await score(test, output)).all.f1,
      itsF1: (await score(test, writeLines(bench, 'stored.mrg', its))).all.f1,
    });
  }
  print(`The ${number(test.size)} sentences of \`masc/test\`, against the jar's stored output.`);
  printTable(rows, {
    Flags: ({ flags }) => (flags.length > 0 ? `\`${flags[0]}\`` : 'none'),
    'Identical lines': (row) => number(row.identical, 1, '%'),
    F1: (row) => percentage(row.f1),
    "The jar's F1": (row) => percentage(row.itsF1),
  });
  return rows;
}

async function compareLikelihoods(bench, test) {
  const { flags, sentences, within } = LIKELIHOOD;
  const sample = writeLines(bench, 'sample.txt', spread(readLines(test.tokens), sentences));
  const likelihoods = async (command) =>
    readLines((await parse(bench, command, sample, flags)).output).map(parseFloat);
  const [ours, its] = [
    await likelihoods(OURS),
    await likelihoods(['java', '-jar', bench.berkeley]),
  ];
  const close = its.filter((value, i) => value === ours[i] || Math.abs(value - ours[i]) <= within);
  print(
    `With \`${flags.join(' ')}\`, ${close.length} of ${its.length} sentences, taken at even steps,`,
    `are within ${within} of the jar's value.`,
  );
  return { close: close.length, sentences: its.length };
}

async function compareSpeeds(bench, test, usual) {
  const [grammar, converted] = [givenGrammar(bench), join(bench.scratch, 'converted.espalier')];
  await measure([process.execPath, COMMAND, 'convert-model', grammar, '-o', converted]);
  const word = writeLines(bench, 'word.txt', ['Yes']);
  const startOf = async (command, file) => (await parse(bench, command, word, [], file)).cpu;
  const rows = [
    { name: '`espalier berkeley`', ...usual, start: await startOf(OURS) },
    {
      name: 'the same, converted',
      ...(await parse(bench, OURS, test.tokens, [], converted)),
      start: await startOf(OURS, converted),
    },
  ];
  const peer = bench.berkeley && bench.peerTiming && (await timeBerkeley(bench, test, grammar));
  if (peer)
    rows.unshift({
      name: BERKELEY,
      ...peer,
      start: await startOf(['java', '-jar', bench.berkeley]),
    });
  printTable(rows, {
    Parser: (row) => row.name,
    'One word': (row) => seconds(row.start),
    '`masc/test`': (row) => seconds(row.cpu),
    Speed: (row) => ratio(peer ? peer.cpu / row.cpu : null),
    Memory: (row) => megabytes(row.memory),
  });
  return rows;
}
