/** The exact search on real grammars and sentences. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Model, modelFromFile } from '../../src/api/model.js';
import { SentenceParser } from '../../src/chart/sentence-parser.js';
import { Vocabulary } from '../../src/chart/words.js';
import { ExactSearch } from '../../src/search/exact/exact-search.js';
import { expectClose } from '../expect-close.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const sentences = read('../shared/data/treebanks/masc/dev.txt')
  .toString()
  .split('\n')
  .map((line) => line.split(' '))
  .filter((words, i) => i % 20 === 0 && words.length > 3 && words.length <= 14);

test.each(['models/english.espalier', '../shared/data/berkeley/masc.gr'])(
  'with %s, a few items survive and give the exhaustive scores',
  async (path) => {
    const model = Model.open(await modelFromFile(new Uint8Array(read(path))));
    const [search, vocabulary] = [new ExactSearch(model), new Vocabulary(model, null)];
    const exhaustive = new SentenceParser(model, { search: 'exhaustive', objective: 'viterbi' });
    const found = sentences.map((words) =>
      search.search(vocabulary.read(words), model.backbone.tags)!,
    );
    expect(found.length).toBeGreaterThan(10);
    expectClose(
      found.map(({ score }) => score),
      sentences.map((words) => exhaustive.parse(words).score),
      { relative: 0 },
    );
    const survivors = found.reduce((sum, { stats }) => sum + stats.pushed, 0);
    expect(survivors / sentences.flat().length).toBeLessThan(30);
  },
);
