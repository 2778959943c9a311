/** The F1 that default pruning loses against a search that prunes nothing. */
import { readLines, testSet } from '../../harness/corpora.js';
import { parse } from '../../harness/espalier.js';
import { number, percentage, print, printTable, seconds } from '../../harness/markdown.js';
import { oneGrammar } from '../../harness/models.js';
import { countChanged, score } from '../../harness/score.js';

export const title = 'Loss to pruning';

async function compareSearches(bench, test, { model, flags }) {
  const [results, trees] = [{}, []];
  for (const search of ['ctf', 'exhaustive']) {
    const setting = { model, flags: [...flags, '--search', search] };
    const { output, cpu } = await parse(bench, test.tokens, setting);
    results[search] = { cpu, f1: (await score(test, output)).all.f1 };
    trees.push(readLines(output));
  }
  return { ...results, changed: countChanged(...trees) };
}

export async function run(bench) {
  const longest = bench.quick ? 10 : 20;
  const test = testSet(bench, 'masc/test', { longest });
  const model = await oneGrammar(bench);
  const settings = [
    { parser: 'One grammar', model, flags: [] },
    { parser: 'One grammar, `--no-guide`', model, flags: ['--no-guide'] },
    ...(bench.bundled ? [{ parser: 'Bundled model', model: bench.model, flags: [] }] : []),
  ];
  const rows = [];
  for (const setting of settings) {
    rows.push({ parser: setting.parser, ...(await compareSearches(bench, test, setting)) });
  }

  print(
    `The ${number(test.size)} sentences of up to ${longest} words in \`masc/test\`, with the default preset.`,
    'A negative loss means that pruning raised F1.',
  );
  printTable(rows, {
    Model: (row) => row.parser,
    'F1, `ctf`': (row) => percentage(row.ctf.f1),
    'F1, `exhaustive`': (row) => percentage(row.exhaustive.f1),
    'F1 lost': (row) => percentage(row.exhaustive.f1 - row.ctf.f1),
    'Trees changed': (row) => row.changed,
    'CPU time, `ctf`': (row) => seconds(row.ctf.cpu),
    'CPU time, `exhaustive`': (row) => seconds(row.exhaustive.cpu),
  });
  return { sentences: test.size, longest, rows };
}
