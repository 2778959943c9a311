import { symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readTreebank } from '../../../src/node/treebank/treebank.js';
import { leaves } from '../../../src/tree/tree.js';
import { scratchFiles } from '../../scratch-files.js';

describe('readTreebank', () => {
  it('reads a folder once, in name order, passing over what is not trees', async () => {
    const path = scratchFiles({
      'b/2.mrg.gz': gzipSync('(N c)'),
      'b/1.mrg': '(N b)',
      'a.mrg': '(N a)',
      'README.txt': 'Notes',
      '.hidden': 'x',
    });
    symlinkSync(path(), path('b/loop'));
    const trees = await readTreebank(path());
    expect(trees.flatMap(leaves).map(({ word }) => word)).toEqual(['a', 'b', 'c']);
  });

  it('names the file, line and column of a bad tree', async () => {
    const path = scratchFiles({ good: '(N a)', bad: '(N a)\n(S (N b)' });
    await expect(readTreebank([path('good'), path('bad')])).rejects.toMatchObject({
      code: 'bad-treebank',
      place: { file: path('bad'), line: 2, column: 1 },
    });
  });

  it('refuses an empty treebank and a missing one', async () => {
    const path = scratchFiles({ empty: '', traces: '(S (-NONE- *))' });
    await expect(readTreebank(path('empty'))).rejects.toThrow('empty: the treebank is empty');
    await expect(readTreebank(path('traces'))).rejects.toThrow('the treebank is empty');
    await expect(readTreebank(path('none'))).rejects.toThrow('none: no such file');
  });
});
