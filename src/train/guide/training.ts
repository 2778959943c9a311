/** Trains the guide on the binarised trees, by Adam on small batches of sentences. */
import type { CodedMatrix, CodedVectors, LstmGuide, GuideShape } from '../../grammar/guide.js';
import { offsetsOf } from '../../grammar/backbone.js';
import { spellingOf } from '../../grammar/word-forms.js';
import { featureKeys, findVector } from '../../guide/features.js';
import { layOutNetwork, mapsOf, roundUp, rowOf, type HeapMatrix, type Layout } from './layout.js';
import { EmbeddingsRecord, SPAN_WEIGHT_ROWS } from '../../wasm/generated/guide.js';
import { storeRecord } from '../../wasm/records.js';
import type { Heap } from '../../wasm/heap.js';
import type { TrainingCorpus } from '../corpus.js';
import { writeBatch, type GuideJob } from './job.js';
import { packWeights } from './products.js';
import type { GuideSettings } from './settings.js';
import { SENTENCES, WEIGHTS } from './tasks.js';
import { updateTasks } from './update.js';
import { permutation, randomFrom, type Random } from '../../base/random.js';
import type { Team } from '../team.js';

/** How much its evidence counts depends on the grammars, which come later. */
export type TrainedGuide = Omit<LstmGuide, 'evidence'>;

/** Labels rarer than this share one class. */
const LEAST_LABEL_COUNT = 10;
const STEPS_BETWEEN_REPORTS = 20;

/** Classes for the parents of the rules that spans use. `first` is the number of classes reserved. */
function classify(
  corpus: TrainingCorpus,
  rules: Int32Array,
  first: number,
): { bySymbol: Int32Array; bySpan: Int32Array; count: number } {
  const { parents, labels } = corpus.backbone;
  const counts = new Int32Array(labels.length);
  for (const rule of rules) if (rule >= 0) counts[parents[rule]]++;
  let count = first + 1;
  const bySymbol = counts.map((n) => (n === 0 ? -1 : n < LEAST_LABEL_COUNT ? first : count++));
  return {
    bySymbol,
    bySpan: rules.map((rule) => (rule < 0 ? first - 1 : bySymbol[parents[rule]])),
    count,
  };
}

/** Keeps words seen twice, and the other features of at least three distinct forms or of a frequent one. */
function chooseFeatures(
  heap: Heap,
  corpus: TrainingCorpus,
  vectors: CodedVectors | null,
): { features: Uint32Array; forms: GuideJob['forms'] } {
  const formCounts = new Int32Array(corpus.forms.length);
  for (const form of corpus.words) formCounts[form]++;
  const spellings = corpus.forms.map(spellingOf);
  const found = new Map<number, { count: number; forms: number; isWord: boolean; row: number }>();
  const byForm = spellings.map((spelling, form) =>
    featureKeys(spelling).map((key, k) => {
      let feature = found.get(key);
      if (!feature) found.set(key, (feature = { count: 0, forms: 0, isWord: k === 0, row: -1 }));
      feature.count += formCounts[form];
      feature.forms++;
      return feature;
    }),
  );
  const kept = [...found].filter(([, f]) =>
    f.isWord ? f.count >= 2 : f.forms >= 3 || f.count >= 50,
  );
  const features = Uint32Array.from(kept, ([key]) => key).sort();
  features.forEach((key, row) => (found.get(key)!.row = row));
  const rows = byForm.map((own) => own.map(({ row }) => row).filter((row) => row >= 0));
  const lists = heap.list(rows.flat());
  const forms = {
    starts: offsetsOf(rows.map((own) => own.length)).map((offset) => lists + 4 * offset),
    counts: Int32Array.from(byForm, ([word]) => (word.row < 0 ? 0 : word.count)),
    vectors: Int32Array.from(spellings, ({ lower }) => findVector(vectors, lower)),
  };
  return { features, forms };
}

function randomize(heap: Heap, matrix: HeapMatrix, reach: number, random: Random): void {
  for (let row = 0; row < matrix.rows; row++) {
    const at = rowOf(matrix, row) / 4;
    for (let c = 0; c < matrix.columns; c++) heap.f32[at + c] = reach * (2 * random() - 1);
  }
}

/** Most spans are not nodes. */
const FIRST_SPAN_ODDS = -2;
/** The nearest words say most, so cells start with a short memory, and are learned sooner for it. */
const FIRST_FORGET_BIAS = -1;

/** The output layers and the other biases start at zero. */
function initialize(heap: Heap, layout: Layout, embeddings: HeapMatrix, random: Random): void {
  const { hidden } = layout.shape;
  randomize(heap, embeddings, 0.1, random);
  randomize(heap, layout.spanWeights, 0.3, random);
  heap.f32[rowOf(layout.spanWeights, SPAN_WEIGHT_ROWS - 1) / 4] = FIRST_SPAN_ODDS;
  for (const { bias } of layout.layers.flatMap((layer) => layer.toGates)) {
    heap.f32.fill(FIRST_FORGET_BIAS, bias!.at / 4 + hidden, bias!.at / 4 + 2 * hidden);
  }
  for (const map of mapsOf(layout)) {
    const { weights } = map;
    const isOutput = map === layout.toTags || map === layout.toLabels;
    if (!isOutput) randomize(heap, weights, Math.sqrt(1.5 / weights.rows), random);
    packWeights(heap, map);
  }
}

function encodeMatrix(heap: Heap, matrix: HeapMatrix): CodedMatrix {
  const { rows, columns } = matrix;
  const factors = new Float32Array(rows);
  const values = new Int8Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const weights = heap.f32.subarray(rowOf(matrix, row) / 4, rowOf(matrix, row) / 4 + columns);
    let largest = 1e-9;
    for (let c = 0; c < columns; c++) largest = Math.max(largest, Math.abs(weights[c]));
    factors[row] = largest / 127;
    for (let c = 0; c < columns; c++) {
      values[row * columns + c] = Math.round(weights[c] / factors[row]);
    }
  }
  return { factors, values };
}

/** Each batch lists its trees, the longest first, so that threads finish together. */
function planBatches(
  { treeStarts }: TrainingCorpus,
  settings: GuideSettings,
  random: Random,
): number[][] {
  const rowsOf = (tree: number): number => treeStarts[tree + 1] - treeStarts[tree] + 1;
  const batches: number[][] = [];
  let rows = Infinity;
  for (let epoch = 0; epoch < settings.epochs; epoch++) {
    for (const tree of permutation(treeStarts.length - 1, random)) {
      if (rows >= settings.batchRows) {
        batches.push([]);
        rows = 0;
      }
      batches[batches.length - 1].push(tree);
      rows += rowsOf(tree);
    }
  }
  return batches.map((batch) => batch.sort((a, b) => rowsOf(b) - rowsOf(a)));
}

/** Yields now and then the share of the work done since it last did. */
export function* trainGuide(
  team: Team,
  corpus: TrainingCorpus,
  settings: GuideSettings,
  vectors: CodedVectors | null,
  seed: number,
): Generator<number, TrainedGuide> {
  const { heap } = team;
  const base = heap.top;
  const { treeStarts, words, starts, ends } = corpus;
  const random = randomFrom(seed);
  const { features, forms } = chooseFeatures(heap, corpus, vectors);
  const labels = classify(corpus, corpus.binaries, 0);
  const unaries = classify(corpus, corpus.unaries, 1);
  const { embedding, hidden, layers, span } = settings;
  const shape: GuideShape = {
    ...{ embedding, vector: roundUp(vectors?.dimensions ?? 0), hidden, layers, span },
    ...{ tags: corpus.backbone.tags, labels: labels.count, unaries: unaries.count },
  };

  const longest = treeStarts.reduce(
    (most, end, t) => Math.max(most, end - (treeStarts[t - 1] ?? 0)),
    0,
  );
  const rows = settings.batchRows + longest + 4;
  const layout = layOutNetwork(heap, shape, rows);
  const batches = planBatches(corpus, settings, random);
  const stride = embedding * 4;
  const at = heap.reserve(features.length * stride, 64);
  const embeddings = { at, rows: features.length, columns: embedding, stride };
  const job: GuideJob = {
    ...{ kind: 'guide', layout, treeStarts, words, starts, ends, seed, forms, vectors },
    embeddings: storeRecord(heap, EmbeddingsRecord, {
      weights: embeddings.at,
      bytes: stride,
      variances: heap.zeros(features.length * 4),
      gradientOf: heap.zeros(features.length * 4),
      gradients: heap.reserve(features.length * stride, 64),
      used: heap.reserve(features.length * 4),
    }).at,
    spanWeightGradients: heap.reserve(settings.batchRows * layout.spanWeights.apart, 64),
    batch: heap.reserve(rows * 8),
    steps: batches.length,
    rates: settings.rates,
    tags: heap.copy(corpus.tags),
    labels: heap.copy(labels.bySpan),
    unaries: heap.copy(unaries.bySpan),
  };
  initialize(heap, layout, embeddings, random);
  team.begin(job);

  const updates = updateTasks(layout);
  for (const [step, trees] of batches.entries()) {
    writeBatch(heap, job, trees);
    team.run(SENTENCES, step, trees.length);
    team.run(WEIGHTS, step, updates);
    if ((step + 1) % STEPS_BETWEEN_REPORTS === 0) yield STEPS_BETWEEN_REPORTS / batches.length;
  }
  const guide: TrainedGuide = {
    ...{ shape, features, vectors },
    embeddings: encodeMatrix(heap, embeddings),
    matrices: layout.stored.map((matrix) => encodeMatrix(heap, matrix)),
    labelClasses: labels.bySymbol,
    unaryClasses: unaries.bySymbol,
  };
  heap.top = base;
  return guide;
}
