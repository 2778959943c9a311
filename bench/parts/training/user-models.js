/**
 * Parsing with models that users bring, beside another built checkout: those that either checkout
 * trains by default, and a Berkeley grammar. The models of `training-checkout` are reused.
 */
import { existsSync } from 'node:fs';
import { readLines, testSet, writeLines } from '../../harness/corpora.js';
import { parse, timeParsing, train } from '../../harness/espalier.js';
import { number, percentage, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { givenGrammar } from '../../peers/berkeley.js';
import { checkoutsOf, modelOf, plainTreebanks } from './checkouts.js';

export const title = "Users' models beside another checkout";

async function trained(bench, checkout, trees) {
  const model = modelOf(bench, checkout, trees);
  if (existsSync(model)) console.error(`Reusing ${model}`);
  else await train(trees.file, model, { command: checkout.command, threads: null });
  return model;
}

/** Groups of runs. The first of each is the other checkout's, if there is one. */
async function groupsOf(bench, checkouts) {
  const groups = [];
  for (const trees of plainTreebanks(bench)) {
    const group = [];
    for (const [i, trainer] of checkouts.entries()) {
      const model = await trained(bench, trainer, trees);
      const source = `${number(trees.size)} trees, trained by ${trainer.name}`;
      // An older checkout need not read a newer one's models.
      group.push(...checkouts.slice(i).map((parser) => ({ source, model, parser })));
    }
    groups.push(group);
  }
  const model = givenGrammar(bench);
  return [...groups, checkouts.map((parser) => ({ source: 'Berkeley `.gr`', model, parser }))];
}

export async function run(bench) {
  const test = testSet(bench, 'masc/test');
  const first = writeLines(bench, 'first.txt', readLines(test.tokens).slice(0, 1));
  const rows = [];
  for (const group of await groupsOf(bench, checkoutsOf(bench))) {
    let other;
    for (const { source, model, parser } of group) {
      const setting = { model, command: parser.command };
      const { cpu, all } = await timeParsing(bench, test, setting);
      const start = (await parse(bench, first, setting)).cpu;
      const speed = other ? other.cpu / cpu : null;
      rows.push({ source, parser: parser.name, cpu, speed, start, f1: all.f1 });
      other ??= rows.at(-1);
    }
  }

  print(
    `${number(test.size)} sentences of \`masc/test\`, from tokens, with default options.`,
    'Speed is against the other checkout with its own model of the same trees.',
  );
  const columns = {
    Model: (row) => row.source,
    'Parsed by': (row) => row.parser,
    'CPU time': (row) => seconds(row.cpu),
    Speed: (row) => ratio(row.speed),
    'One sentence alone': (row) => seconds(row.start),
    F1: (row) => percentage(row.f1),
  };
  printTable(rows, columns, { labels: 2 });
  return { rows };
}
