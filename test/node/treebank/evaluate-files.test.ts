import { describe, expect, it } from 'vitest';
import { evaluateFiles } from '../../../src/node/treebank/evaluate-files.js';
import { scratchFiles } from '../../scratch-files.js';

const [A, B, C] = ['a', 'b', 'c'].map((word) => `(S (N ${word}))\n`);

function score(gold, test) {
  const path = scratchFiles({ gold, test });
  return evaluateFiles(path('gold'), path('test'));
}

describe('evaluateFiles', () => {
  it.each(['(())\n', '()\n', '(ROOT)\n', '\n'])('counts %j as a failed parse', async (failure) => {
    for (const test of [failure + B + C, A + failure + C, A + B + failure]) {
      const { all } = await score(A + B + C, test);
      expect(all).toMatchObject({ sentences: 3, failed: 1, precision: 100, matchedBrackets: 2 });
    }
  });

  it('takes blank lines as layout when the trees already pair up', async () => {
    expect((await score(A + B, `\n${A}\n${B}\n`)).all).toMatchObject({ failed: 0, f1: 100 });
  });

  it('passes over wordless gold trees, whether or not the test file has them', async () => {
    const gold = `( (CODE x))\n${A}`;
    for (const test of [gold, A]) {
      expect((await score(gold, test)).all).toMatchObject({ sentences: 1, failed: 0, f1: 100 });
    }
  });

  it('places different words in both files', async () => {
    await expect(score(`${A}\n${B}`, A + C)).rejects.toThrow(/test:2: .*"b".*"c".*gold:3/);
  });

  it('reports files of different lengths', async () => {
    await expect(score(A + B, A)).rejects.toThrow(/gold:2: .*has 2 trees but .* has 1/);
    await expect(score(A, '')).rejects.toThrow(/has 0/);
    await expect(score(A + B + C, A + C)).rejects.toThrow(/test:2: .*has 3 trees but .* has 2/);
  });

  it('places a failure among sentences that are alike', async () => {
    expect((await score(A + A + B, '\n' + A + B)).all).toMatchObject({ sentences: 3, failed: 1 });
    const { all } = await score(A.repeat(12_000), (A + '\n').repeat(12_000));
    expect(all).toMatchObject({ sentences: 12_000, failed: 0 });
  });

  it('scores brackets against another format, and cuts lemmas on request', async () => {
    const negra = '#BOS 1\na-x N -- HD 500\n#500 S -- -- 0\n#EOS 1\n';
    const path = scratchFiles({ negra, test: A });
    const { all } = await evaluateFiles(path('negra'), path('test'), { lemmaSeparator: '-' });
    expect(all).toMatchObject({ sentences: 1, f1: 100 });
  });

  it('reports two empty files', async () => {
    await expect(score('', '')).rejects.toThrow('gold: there are no trees to score');
  });
});
