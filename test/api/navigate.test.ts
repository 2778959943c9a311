import { expect, test } from 'vitest';
import {
  dependencies,
  grep,
  headOf,
  parentOf,
  readHeadRules,
  readTrees,
  walk,
} from '../../src/index.js';
import { toyTreebank } from '../toy-treebank.js';

const read = (text) => readTrees(text, { raw: true })[0];
const TREE = read('(S (NP (DT The) (NN dog)) (VP (VBD sat) (PP (IN on) (NP (PRP it)))) (. .))');
const [SUBJECT, VERB_PHRASE] = TREE.children;
const labels = (nodes) => nodes.map(({ label }) => label).join(' ');

test('a walk gives the very nodes, each before those inside it', () => {
  expect(labels(walk(TREE))).toBe('S NP DT NN VP VBD PP IN NP PRP .');
  expect(walk(TREE)[1]).toBe(SUBJECT);
  expect(labels(walk(new Set([SUBJECT, { tree: SUBJECT }])))).toBe('NP DT NN NP DT NN');
});

test('every node but the top one has the parent that holds it', () => {
  for (const node of walk(TREE)) {
    for (const child of node.children) expect(parentOf(child, TREE)).toBe(node);
  }
  expect(parentOf(TREE, TREE)).toBeUndefined();
  expect(parentOf(grep('PP', TREE)[0], TREE)).toBe(VERB_PHRASE);
});

test('a node of another tree, or swapped arguments, is refused', () => {
  expect(() => parentOf(structuredClone(SUBJECT), TREE)).toThrow('not in this tree');
  expect(() => parentOf(TREE, SUBJECT)).toThrow('give the node first');
  expect(() => parentOf(SUBJECT)).toThrow('the second argument');
});

test('the head word is a leaf, by the rules that are given', () => {
  expect(headOf(SUBJECT)).toBe(SUBJECT.children[1]);
  expect(TREE.children.map(headOf).map(({ word }) => word)).toEqual(['dog', 'sat', '.']);
  expect(headOf(SUBJECT, { headRules: readHeadRules('NP left DT') }).word).toBe('The');
});

test('the head word of a tree is the root of its dependencies', () => {
  for (const tree of readTrees(toyTreebank(20))) {
    const leaves = walk(tree).filter(({ word }) => word);
    expect(headOf(tree)).toBe(leaves[dependencies(tree).indexOf(0)]);
  }
});

test('an empty element is no head word', () => {
  const tree = read('(S (NP (NNS dogs)) (VP (-NONE- *?*)))');
  expect(headOf(tree).word).toBe('dogs');
  expect(headOf(tree.children[1])).toBeUndefined();
});

test('a label with no head rule is reported', () => {
  const warnings = [];
  headOf(read('(ZZ (A a) (B b))'), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('no head rule for "ZZ"')]);
});
