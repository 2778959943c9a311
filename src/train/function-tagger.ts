/**
 * Learns function tags as classes of a finished tree's nodes, as in Blaheta and Charniak 2000, with
 * an averaged perceptron that asks for a margin. Its weights are integers, so every machine agrees.
 */
import { argmax } from '../base/argmax.js';
import { mix, permutation, randomFrom } from '../base/random.js';
import type { FunctionTagger } from '../grammar/model.js';
import { NodeFeatures } from '../roles/features.js';
import { splitLabel } from '../tree/labels.js';
import { category } from '../tree/clean.js';
import { nodeSpans } from '../tree/node-spans.js';
import type { Tree } from '../tree/tree.js';
import { KeyNumbering } from './key-numbering.js';
import { ProgressTracker } from './progress.js';
import { SparseRows } from './sparse-rows.js';

const EPOCHS = 3;
/** The right class must lead by this much, where an update moves each feature's weight by 1. */
const MARGIN = 12;
/** Rarer combinations of tags than the commonest so many are learned as having none. */
const MOST_CLASSES = 1000;
/** A category with tags on a smaller share of its nodes has them by mistake, and is not learned. */
const LEAST_SHARE = 0.002;
/** A larger treebank is sampled, which bounds the time and the memory. */
const MOST_EXAMPLES = 400_000;
/** Rarer features get no weights, unless there are fewer examples than SMALL. */
const LEAST_COUNT = 4;
const SMALL = 20_000;
/** A stored weight counts in these parts of 1. */
const WEIGHT_UNITS = 6;
/** By default, weights of fewer units are dropped. */
const LEAST_UNITS = 4;
/** Ctrl-C is heard after so many examples. */
const STEP = 50_000;

interface Examples {
  /** By example, its class. */
  classes: number[];
  /** [example][template]: each feature's number. */
  features: Int32Array;
  /** By number, the feature's key. */
  keys: number[];
}

type Weights = Omit<FunctionTagger, 'names' | 'categories'>;

function suffixOf({ label }: Tree): string {
  return splitLabel(label)
    .functions.map((tag) => `-${tag}`)
    .join('');
}

/** Nothing if the trees have no function tags. They are clean otherwise, and under ROOT. */
export async function trainFunctionTagger(
  trees: readonly Tree[],
  {
    seed = 1,
    leastUnits = LEAST_UNITS,
    signal,
  }: { seed?: number; leastUnits?: number; signal?: AbortSignal },
): Promise<FunctionTagger | undefined> {
  const counts = new Map<string, number>();
  const uses = new Map<string, { all: number; tagged: number }>();
  const visit = (node: Tree): void => {
    const [base, suffix] = [category(node.label), suffixOf(node)];
    const use = uses.get(base) ?? uses.set(base, { all: 0, tagged: 0 }).get(base)!;
    use.all++;
    if (suffix) {
      counts.set(suffix, (counts.get(suffix) ?? 0) + 1);
      use.tagged++;
    }
    node.children.forEach(visit);
  };
  trees.forEach(visit);
  const learned = [...uses].filter(([, { all, tagged }]) => tagged >= LEAST_SHARE * all);
  if (learned.length === 0) return undefined;
  const categories = new Set(learned.map(([base]) => base));
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_CLASSES);
  const names = ['', ...commonest.map(([name]) => name)];
  const steps = learn(trees, names, categories, seed, leastUnits);
  const weights = await new ProgressTracker(1, signal).run('function tags', 1, steps);
  return { names, categories: [...categories], ...weights };
}

function* learn(
  trees: readonly Tree[],
  names: string[],
  categories: Set<string>,
  seed: number,
  leastUnits: number,
): Generator<number, Weights> {
  const { classes, features, keys } = yield* examplesOf(trees, names, categories, seed);
  const width = features.length / classes.length;
  const least = classes.length < SMALL ? 1 : LEAST_COUNT;
  const kept = keepFeatures(features, countFeatures(features, keys.length), least);
  const rows = new SparseRows(kept.length);
  const scores = new Int32Array(names.length);
  let time = 0;
  const learnFrom = (example: number): void => {
    const [from, to] = [example * width, (example + 1) * width];
    scores.fill(0);
    for (let f = from; f < to; f++) if (features[f] >= 0) rows.addTo(scores, features[f]);
    const right = classes[example];
    scores[right] -= MARGIN;
    const found = argmax(scores);
    if (found === right) return;
    for (let f = from; f < to; f++) {
      if (features[f] < 0) continue;
      rows.update(features[f], right, 1, time);
      rows.update(features[f], found, -1, time);
    }
  };
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const example of permutation(classes.length, randomFrom(mix(seed, epoch)))) {
      if (++time % STEP === 0) yield STEP / (EPOCHS * classes.length);
      learnFrom(example);
    }
  }
  return averaged(
    rows,
    kept.map((feature) => keys[feature]),
    time,
    leastUnits,
  );
}

/** Numbers the features of at least `least` examples anew, and the rest -1. Returns their old numbers. */
function keepFeatures(features: Int32Array, counts: Int32Array, least: number): number[] {
  const kept: number[] = [];
  const numbers = counts.map((count, feature) => (count < least ? -1 : kept.push(feature) - 1));
  for (let f = 0; f < features.length; f++) features[f] = numbers[features[f]];
  return kept;
}

function countFeatures(features: Int32Array, distinct: number): Int32Array {
  const counts = new Int32Array(distinct);
  for (let f = 0; f < features.length; f++) counts[features[f]]++;
  return counts;
}

function* examplesOf(
  trees: readonly Tree[],
  names: string[],
  categories: Set<string>,
  seed: number,
): Generator<number, Examples> {
  const classOf = new Map(names.map((name, i) => [name, i]));
  const numbering = new KeyNumbering();
  const classes: number[] = [];
  let features = new Int32Array(1 << 16);
  let used = 0;
  const addTree = (tree: Tree): void => {
    const spans = nodeSpans(tree);
    const source = new NodeFeatures(spans);
    const gold = spans.map(({ node }) => classOf.get(suffixOf(node)) ?? 0);
    for (let node = 1; node < spans.length; node++) {
      if (!categories.has(category(spans[node].node.label))) continue;
      classes.push(gold[node]);
      for (const key of source.of(node, gold)) {
        if (used === features.length) {
          const full = features;
          (features = new Int32Array(2 * used)).set(full);
        }
        features[used++] = numbering.numberOf(key);
      }
    }
  };
  for (const [i, tree] of permutation(trees.length, randomFrom(seed)).entries()) {
    if (classes.length >= MOST_EXAMPLES) break;
    addTree(trees[tree]);
    if (i % 1000 === 999) yield 0;
  }
  return { classes, features: features.subarray(0, used), keys: numbering.keys };
}

function averaged(rows: SparseRows, allKeys: number[], time: number, leastUnits: number): Weights {
  const [keys, classes, weights, starts]: number[][] = [[], [], [], [0]];
  for (const feature of [...allKeys.keys()].sort((a, b) => allKeys[a] - allKeys[b])) {
    rows.forEachMean(feature, time, (choice, mean) => {
      const units = Math.round(WEIGHT_UNITS * mean);
      if (Math.abs(units) < leastUnits) return;
      classes.push(choice);
      weights.push(Math.max(-127, Math.min(127, units)));
    });
    if (weights.length === starts.at(-1)) continue;
    keys.push(allKeys[feature]);
    starts.push(weights.length);
  }
  return {
    keys: Uint32Array.from(keys),
    starts: Uint32Array.from(starts),
    classes: Uint16Array.from(classes),
    weights: Int8Array.from(weights),
  };
}
