/** Tokens and sentences found in raw text, and what their faults cost the parser. */
import { join } from 'node:path';
import { Option } from 'commander';
import { loadParser, readTrees } from '../../../dist/index.js';
import { splitSentences } from '../../../dist/text/split-sentences.js';
import { tokenize } from '../../../dist/text/tokenize.js';
import { readLines, spread } from '../../harness/corpora.js';
import { number, percentage, print, printTable } from '../../harness/markdown.js';
import {
  conlluSentences,
  detokenize,
  joinSentences,
  runningGap,
  spanF1,
  wrap,
} from './typed-text.js';

export const title = 'Raw text';
export const usesBundled = true;
export const options = [
  new Option('--pud <file>', 'text: all of UD English PUD, in place of the sample under --data'),
];

const PUNCTUATION = [',', ':', '.', '``', "''"];

const treesOf = (bench, name) => readLines(join(bench.data, `treebanks/${name}.mrg`));
const tokensOf = (sentences) => sentences.flatMap(({ tokens }) => tokens);

export async function run(bench) {
  const splitting = measureSplitting(bench);
  print('F1 by offsets: a token or a sentence is right if both its ends are.');
  printTable(splitting, {
    Text: (row) => row.name,
    Sentences: (row) => number(row.size),
    'Token F1': (row) => percentage(row.tokens),
    'Sentence F1': (row) => percentage(row.sentences),
  });

  const parsing = await measureParsing(bench);
  print('Labelled-bracket F1 by character offsets on detokenized `masc/dev`, bundled model.');
  printTable(parsing, {
    Input: (row) => row.name,
    F1: (row) => percentage(row.f1),
    Loss: (row) => percentage(parsing[0].f1 - row.f1),
  });

  const speed = measureSpeed(bench);
  print('Splitting and tokenizing `masc/dev`, repeated.');
  printTable(speed, {
    Characters: (row) => number(row.characters),
    'Million characters a CPU second': (row) => number(row.characters / row.seconds / 1e6, 1),
  });
  return { splitting, parsing, speed };
}

function cut(text) {
  return splitSentences(text).map((found) => ({
    ...found,
    tokens: tokenize(found.text, found.start),
  }));
}

function measureSplitting(bench) {
  const pud = conlluSentences(bench.pud ?? join(bench.data, 'raw/pud-en.conllu'));
  const inOne = joinSentences(pud, () => ' ');
  const texts = {
    'PUD, as one paragraph': inOne,
    'PUD, wrapped at 72 columns': { ...inOne, text: wrap(inOne.text, 72) },
  };
  for (const name of ['masc/dev', 'masc/test', 'craft/test']) {
    texts[`\`${name}\``] = joinSentences(treesOf(bench, name).map(detokenize), runningGap);
  }
  return Object.entries(texts).map(([name, { text, sentences }]) => {
    const found = cut(text);
    return {
      name,
      size: sentences.length,
      tokens: spanF1(tokensOf(sentences), tokensOf(found)),
      sentences: spanF1(sentences, found),
    };
  });
}

async function measureParsing(bench) {
  const parser = await loadParser(bench.model);
  const lines = spread(treesOf(bench, 'masc/dev'), bench.quick ? 12 : Infinity);
  const [trees, typed] = [readTrees(lines.join('\n'), { raw: true }), lines.map(detokenize)];
  const overGoldTokens = (layout, found) =>
    found.flatMap((tree, i) => phrasesOf(tree, layout.sentences[i].tokens, layout));
  const inLines = withPositions(joinSentences(typed, () => '\n'));
  const running = withPositions(joinSentences(typed, runningGap));
  const fromText = (layout, input) => {
    const parsed = parser.parse(layout.text, { input });
    const found = parsed.flatMap(({ tree, tokens }) => phrasesOf(tree, tokens, layout));
    return spanF1(overGoldTokens(layout, trees), found);
  };
  const given = typed.map(({ tokens }) => parser.parseTokens(tokens.map(({ text }) => text)).tree);
  return Object.entries({
    'gold tokens': spanF1(overGoldTokens(inLines, trees), overGoldTokens(inLines, given)),
    'a sentence a line, `--input lines`': fromText(inLines, 'lines'),
    'a sentence a line, `--input text`': fromText(inLines, 'text'),
    'running text': fromText(running, 'text'),
  }).map(([name, f1]) => ({ name, f1 }));
}

/** A position counts the characters of gold words before an offset, so punctuation is left out. */
function withPositions(layout) {
  const positions = new Int32Array(layout.text.length + 1);
  for (const { tag, start, end } of tokensOf(layout.sentences)) {
    if (!PUNCTUATION.includes(tag)) positions.fill(1, start + 1, end + 1);
  }
  for (let i = 1; i < positions.length; i++) positions[i] += positions[i - 1];
  return { ...layout, positions };
}

function phrasesOf(root, tokens, { positions }) {
  const found = [];
  let next = 0;
  const visit = (node) => {
    if (node.word !== undefined) return void next++;
    const start = positions[tokens[next].start];
    node.children.forEach(visit);
    const end = positions[tokens[next - 1].end];
    if (end > start) found.push({ label: node.label === 'PRT' ? 'ADVP' : node.label, start, end });
  };
  root.children.forEach(visit);
  return found;
}

function measureSpeed(bench) {
  const { text } = joinSentences(treesOf(bench, 'masc/dev').map(detokenize), runningGap);
  return (bench.quick ? [1, 2] : [10, 100]).map((copies) => {
    const long = `${text}\n\n`.repeat(copies);
    const before = process.cpuUsage();
    for (const sentence of splitSentences(long)) tokenize(sentence.text);
    const { user, system } = process.cpuUsage(before);
    return { characters: long.length, seconds: (user + system) / 1e6 };
  });
}
