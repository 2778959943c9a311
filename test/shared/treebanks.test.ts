import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { evaluate, loadParser, train } from '../../src/index.js';
import { evalbFiles } from '../../src/node/treebank/evalb-files.js';
import { evaluateFiles } from '../../src/node/treebank/evaluate-files.js';
import { readTreebank } from '../../src/node/treebank/treebank.js';
import { cleanTree } from '../../src/tree/clean.js';
import { leaves } from '../../src/tree/tree.js';

const data = (path) => fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));

describe('real treebanks', { timeout: 60_000 }, () => {
  const clean = readdirSync(data('treebanks'), { recursive: true, encoding: 'utf8' });
  it.each(clean.filter((name) => name.endsWith('.mrg')))(
    '%s comes through unchanged',
    async (name) => {
      const path = data(`treebanks/${name}`);
      // A word's last backslash is kept off the bracket, which NLTK would take for escaped.
      const lines = readFileSync(path, 'utf8').replaceAll('\\)', '\\\u00a0)').trimEnd().split('\n');
      expect((await readTreebank(path)).map(toBrackets)).toEqual(lines);
    },
  );

  it.each([
    ['craft-hair-spaces.tree', 260],
    ['gum.ptb', 50],
    ['icepahc.psd', 130],
    ['ipchg.txt', 537],
    ['keyaki.psd', 16],
    ['masc-one-bad-leaf.mrg', 48],
    ['masc-spoken.mrg', 199],
    ['negra.export', 1],
    ['pcc-tiger.xml', 10],
  ])('%s gives %i clean trees', async (name, count) => {
    const trees = await readTreebank(data(`raw/${name}`));
    expect(trees).toHaveLength(count);
    expect(trees.map((tree) => cleanTree(tree))).toEqual(trees);
    const leftovers = trees
      .flatMap(leaves)
      .map(toBrackets)
      .filter((text) => /^\((ID|CODE|-NONE-|) | (\*.*|0)\)$/.test(text));
    expect(leftovers).toEqual([]);
  });

  const raw = readdirSync(data('raw')).filter((name) => !/\.(?:fasta|conllu)$/.test(name));
  it.each(raw)('%s trains a model that parses its words, and is scored', async (name) => {
    const path = data(`raw/${name}`);
    const trees = await readTreebank(path);
    const parser = await loadParser(await train(trees, { cycles: 1, guide: 'none', threads: 1 }));
    const gold = trees.filter((tree) => leaves(tree).length < 30).slice(0, 10);
    const parsed = gold.map(
      (tree) => parser.parseTokens(leaves(tree).map(({ word }) => word)).tree,
    );
    expect(evaluate(gold, parsed).all.f1).toBeGreaterThan(50);
    expect((await evaluateFiles(path, path)).all.f1).toBe(100);
  });

  it('pud-en.conllu is refused', async () => {
    await expect(readTreebank(data('raw/pud-en.conllu'))).rejects.toThrow('has no phrases');
  });
});

describe('real scores', { timeout: 60_000 }, () => {
  it.each([
    ['default', '84.13'],
    ['accurate', '84.20'],
    ['viterbi', '81.45'],
  ])("Berkeley's %s output scores %s", async (mode, f1) => {
    const { all } = await evaluateFiles(
      data('treebanks/masc/test.mrg'),
      data(`berkeley/masc-test.${mode}.mrg`),
    );
    expect(all.f1.toFixed(2)).toBe(f1);
  });

  it.each([
    ['sample', 'sample.prm'],
    ['forum', 'COLLINS.prm'],
  ])("the report on %s is EVALB's", async (name, prm) => {
    const file = (ending) => data(`evalb/${name}.${ending}`);
    let report = '';
    for await (const line of evalbFiles(file('gld'), file('tst'), data(`evalb/${prm}`)))
      report += line + '\n';
    expect(report).toBe(readFileSync(file('rsl'), 'utf8'));
  });
});
