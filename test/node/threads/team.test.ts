import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { encodeModel, readTrees, train } from '../../../dist/index.js';
import { startTeam } from '../../../dist/node/threads/team.js';
import { alongside } from '../../../dist/train/alongside.js';

const SUBJECTS = ['(NN Ivy)', '(DT The) (NN pear)', '(DT A) (JJ tall) (NN fig)'];
const TREES = readTrees(
  SUBJECTS.map((np) => `(S (NP-SBJ ${np}) (VP (VBD grew) (NP-TMP (NN today))))`).join('\n'),
  { keepFunctionTags: true },
);
const TAGGING = { name: 'learnFunctionTags', trees: TREES, argument: {} };

test('a model with a guide and function tags is the same on any number of threads', async () => {
  const options = { cycles: 2, functionTags: true, dev: TREES };
  const one = await train(TREES, { ...options, threads: 1 });
  const three = await train(TREES, { ...options, threads: 3 });
  expect(Buffer.from(encodeModel(one)).includes('-SBJ')).toBe(true);
  expect(Buffer.compare(encodeModel(three), encodeModel(one))).toBe(0);
});

test("a side job's error reaches the caller with its class", async () => {
  const team = await startTeam(2);
  onTestFinished(() => team.close());
  const job = { name: 'learnFunctionTags', trees: [{ label: 'ROOT' }], argument: {} };
  await expect(team.runAside(job)).rejects.toThrow(TypeError);
});

test('an abort is heard while only the side job is still at work', async () => {
  const team = await startTeam(2);
  onTestFinished(() => team.close());
  const controller = new AbortController();
  const work = async () => controller.abort('enough');
  await expect(alongside(team, TAGGING, work, controller.signal)).rejects.toBe('enough');
});

test("a side job's failure waits for the work beside it, which still needs the team", async () => {
  const team = { runAside: () => Promise.reject(new Error('no tagger')) };
  let isDone = false;
  const work = () => setImmediate().then(() => (isDone = true));
  await expect(alongside(team, TAGGING, work)).rejects.toThrow('no tagger');
  expect(isDone).toBe(true);
});

test('a side job whose thread has ended fails, and is not awaited for ever', async () => {
  const team = await startTeam(2);
  await team.close();
  await expect(team.runAside(TAGGING)).rejects.toThrow('training crashed (its thread was ended)');
});
