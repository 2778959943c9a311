/** Cuts raw text as `espalier parse` does, and writes each sentence's tokens on a line. */
import { writeFileSync } from 'node:fs';
import { program } from 'commander';
import { escapeAtom } from '../../dist/formats/write-brackets.js';
import { readText } from '../../dist/node/io/decode.js';
import { splitSentences } from '../../dist/text/split-sentences.js';
import { tokenize } from '../../dist/text/tokenize.js';

program.argument('<text>', 'a paragraph a line').requiredOption('-o <tokens>').parse();
let text = '';
for await (const chunk of readText(program.args[0])) text += chunk;
const lines = text
  .split('\n')
  .flatMap(splitSentences)
  .map((sentence) => tokenize(sentence.text).map((token) => escapeAtom(token.text)))
  .filter((words) => words.length > 0)
  .map((words) => `${words.join(' ')}\n`);
writeFileSync(program.opts().o, lines.join(''));
