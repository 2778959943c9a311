import { describe, expect, it } from 'vitest';
import { readEvalbParameters } from '../../src/eval/evalb-parameters.js';
import { evalbFiles } from '../../src/node/treebank/evalb-files.js';
import { EvalbScorer } from '../../src/eval/evalb.js';
import { scratchFiles } from '../scratch-files.js';

function run(gold, test, prm = '') {
  const errors: string[] = [];
  const files = { gold: 'gold', test: 'test' };
  const scorer = new EvalbScorer(files, readEvalbParameters(prm), (error) => errors.push(error));
  const tests = test.split('\n');
  return { sentences: gold.split('\n').map((line, i) => scorer.score(line, tests[i])), errors };
}

async function reportOf(gold, test) {
  const path = scratchFiles({ gold, test });
  const lines: string[] = [];
  for await (const line of evalbFiles(path('gold'), path('test'), undefined)) lines.push(line);
  return lines;
}

describe('scoring as EVALB does', () => {
  const possessive = "(S (NP (N dogs) (POS ')) (N food))";
  const quote = "(S (NP (N dogs) ('' ')) (N food))";

  it('leaves out a sentence whose tags delete different words', () => {
    const { sentences, errors } = run(possessive, quote, "DELETE_LABEL ''");
    expect(sentences[0].status).toBe('error');
    expect(errors).toEqual(['1 : Length unmatch (3|2)']);
  });

  it('restores a quote on either side with QUOTE_LABEL', () => {
    const prm = "DELETE_LABEL ''\nQUOTE_LABEL ''\nQUOTE_LABEL POS";
    for (const { sentences } of [run(possessive, quote, prm), run(quote, possessive, prm)]) {
      expect(sentences[0]).toMatchObject({ status: 'valid', matched: 2, words: 3, correctTags: 2 });
    }
  });

  it('skips failed parses', () => {
    const { sentences } = run('(S (N a))\n(S (N b))', '(())\n');
    expect(sentences.map(({ status }) => status)).toEqual(['skip', 'skip']);
  });

  it('obeys LABELED, EQ_LABEL and EQ_WORD', () => {
    const matched = (prm) =>
      run('(A (N x))', '(B-1 (N y))', `EQ_WORD y x\n${prm}`).sentences[0].matched;
    expect(['', 'LABELED 0', 'EQ_LABEL B A'].map(matched)).toEqual([0, 1, 1]);
  });

  it('prints its columns, rounding an exact half as C does', async () => {
    const report = await reportOf('(S '.repeat(32) + '(N a)' + ')'.repeat(32), '(S (N a))');
    expect(report[3]).toBe(
      '   1    1    0    3.12 100.00     1     32    1      0      1     1   100.00',
    );
  });

  it('stops past MAX_ERROR, and on files of different lengths', async () => {
    expect(() => run('(N a)\n'.repeat(3), '(N b)\n'.repeat(3), 'MAX_ERROR 0')).toThrow(
      'test:2: stopped',
    );
    await expect(reportOf('(N a)\n(N b)', '(N a)')).rejects.toThrow(/has 2 lines but .* has 1/);
    await expect(reportOf('\n', '')).rejects.toThrow('there are no trees to score');
  });

  it('counts blank lines between sentences, and not those at the end', async () => {
    const report = await reportOf('(N a)\n\n(N b)\n\n\n', '(N a)\n\n(N b)');
    expect(report).toContain('Number of sentence        =      3');
  });

  it('locates a fault in the parameter file', () => {
    expect(() => readEvalbParameters('# c\nCUTOFF_LEN x', 'p')).toThrow('p:2: CUTOFF_LEN needs');
    expect(() => readEvalbParameters('(S (N a))', 'p')).toThrow('p:1: "(S" is not a keyword');
    expect(() => readEvalbParameters('a b\n'.repeat(21), 'p')).toThrow(
      'p:21: "a" is not a keyword',
    );
  });

  it('warns of an unknown keyword, and reads on', () => {
    const warnings = [];
    const read = readEvalbParameters('COLOUR 1\nCUTOFF_LEN 7', 'p', (one) => warnings.push(one));
    expect(read.cutoffLength).toBe(7);
    expect(warnings).toEqual([expect.stringContaining('p:1: "COLOUR" is not a keyword')]);
  });
});
