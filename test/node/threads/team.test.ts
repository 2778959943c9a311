import { expect, onTestFinished, test } from 'vitest';
import { encodeModel, readTrees, train } from '../../../dist/index.js';
import { startTeam } from '../../../dist/node/threads/team.js';

test('a model with a guide and function tags is the same on any number of threads', async () => {
  const subjects = ['(NN Ivy)', '(DT The) (NN pear)', '(DT A) (JJ tall) (NN fig)'];
  const text = subjects.map((np) => `(S (NP-SBJ ${np}) (VP (VBD grew) (NP-TMP (NN today))))`);
  const trees = readTrees(text.join('\n'), { keepFunctionTags: true });
  const options = { cycles: 2, functionTags: true, dev: trees };
  const one = await train(trees, { ...options, threads: 1 });
  const three = await train(trees, { ...options, threads: 3 });
  expect(Buffer.from(encodeModel(one)).includes('-SBJ')).toBe(true);
  expect(Buffer.compare(encodeModel(three), encodeModel(one))).toBe(0);
});

test("a side job's error reaches the caller with its class", async () => {
  const team = await startTeam(2);
  onTestFinished(() => team.close());
  const job = { name: 'learnFunctionTags', trees: [{ label: 'ROOT' }], argument: {} };
  await expect(team.runAside(job)).rejects.toThrow(TypeError);
});
