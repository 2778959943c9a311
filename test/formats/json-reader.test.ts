import { expect, test } from 'vitest';
import { readTrees, toBrackets } from '../../src/index.js';

test("the server's answer to a list of texts gives every sentence's tree", () => {
  const [first, second] = ['(ROOT (NN Rain))', '(ROOT (NN Snow))'];
  const record = (brackets) => ({ brackets, span: [0, 1] });
  const documents = [[record(first)], [], [record(second)]].map((sentences) => ({ sentences }));
  const trees = readTrees(JSON.stringify({ documents }));
  expect(trees.map((tree) => toBrackets(tree))).toEqual([first, second]);
});
