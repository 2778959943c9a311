import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as browser from '../../src/browser.js';
import * as node from '../../src/index.js';
import { leaves } from '../../src/tree/tree.js';
import { scratchFolder } from '../run-espalier.js';
import { toyTreebank } from '../toy-treebank.js';

const { cwd, path } = scratchFolder();
const trees = browser.readTrees(toyTreebank(150));
const model = await browser.train(trees, { cycles: 1, guide: 'none', credits: ['Invented'] });
const bytes = browser.encodeModel(model);

test('a trained model parses new sentences of its language', async () => {
  const parser = await browser.loadParser(model);
  const gold = browser.readTrees(toyTreebank(20, 2));
  const parsed = gold.map((tree) => parser.parseTokens(leaves(tree).map(({ word }) => word)).tree);
  expect(browser.evaluate(gold, parsed).all.f1).toBe(100);
  expect(browser.describeModel(model)).toMatchObject({
    credits: ['Invented'],
    training: { trees: 150, cycles: 1 },
  });
});

test('tags that no rule allows still give a tree, marked as a fallback', async () => {
  const [sentence] = (await browser.loadParser(model)).parse('the/DT the/DT', { input: 'tagged' });
  expect(sentence.tokens.map(({ tag }) => tag)).toEqual(['DT', 'DT']);
  expect(sentence.fallback).not.toBeNull();
});

test('a saved model loads from its path, its URL, and its bytes at any alignment', async () => {
  await node.saveModel(model, path('toy.espalier'));
  expect(readdirSync(cwd)).toEqual(['toy.espalier']);
  const shifted = Buffer.concat([Buffer.of(0), readFileSync(path('toy.espalier'))]).subarray(1);
  const file = path('toy.espalier');
  for (const source of [file, pathToFileURL(file), shifted, new Uint8Array(bytes).buffer]) {
    expect(Buffer.compare(node.encodeModel(await node.loadModel(source)), bytes)).toBe(0);
  }
});

test('a model that cannot be loaded is named', async () => {
  writeFileSync(path('cut.espalier'), bytes.subarray(0, bytes.length >> 1));
  await expect(node.loadModel(path('cut.espalier'))).rejects.toMatchObject({
    code: 'truncated-model',
    place: { file: path('cut.espalier') },
  });
  await expect(node.loadModel(path('none'))).rejects.toThrow('none: no such file');
});

test.each([
  [{ cycles: 9 }, '"cycles" must be a whole number from 0 to 8, not 9'],
  [{ threads: 0 }, '"threads" must be a whole number'],
  [{ dev: 'dev.mrg' }, '"dev" must be a list of trees'],
  [{ vectors: { words: ['a'], dimensions: 2, values: new Float32Array(1) } }, '"vectors" must be'],
  [{ cycle: 1 }, 'no option "cycle"'],
])('training refuses %j', async (options, message) => {
  await expect(node.train(trees, options)).rejects.toThrow(message);
});

test('what is no tree, no model or no option is refused', async () => {
  await expect(browser.train([])).rejects.toThrow('there are no training trees');
  await expect(browser.train(['(S a)'])).rejects.toThrow('must be a list of trees');
  await expect(node.readTreebank('a', { skip: true })).rejects.toThrow('no option "skip"');
  expect(() => browser.describeModel({})).toThrow('the result of loadModel or train');
  expect(() => browser.evaluate(trees, 'parsed.mrg')).toThrow('test must be a list');
});
