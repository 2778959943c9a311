/** Where parsing spends its time, and how near the network's kernels come to a bare loop. */
import { loadParser } from '../../../dist/index.js';
import { SpansRecord } from '../../../dist/wasm/generated/guide.js';
import { AffineRecord, QuantizedRecord } from '../../../dist/wasm/generated/network.js';
import { readLines, testSet } from '../../harness/corpora.js';
import { number, print, printTable, scaled } from '../../harness/markdown.js';
import { bundledSettings } from '../../harness/models.js';
import { bareLoops } from './bare-loops.js';

export const title = 'Kernels';
export const usesBundled = true;

/** Kernels with less of the time are summed in one row. */
const LEAST_SHARE = 0.02;
const SENTENCES_A_CALL = 25;

const weightsOf = (heap, at) =>
  new AffineRecord(heap, at).inputs * new AffineRecord(heap, at).outputs;

/** For the kernels that multiply matrices: their kind of number, and a call's multiply-adds. */
const WORK = {
  affine: [
    'integer',
    (heap, [layer, rows]) => weightsOf(heap, layer) * new QuantizedRecord(heap, rows).rows,
  ],
  recur: [
    'integer',
    // The first step has no state to multiply.
    (heap, [layer, , , , , starts, steps]) =>
      weightsOf(heap, layer) * (heap.u32[starts / 4 + steps] - heap.u32[starts / 4 + 1]),
  ],
  attend: ['float', (_, [, , rows, heads, size]) => 2 * rows * rows * heads * size],
  scoreSpans: [
    'float',
    (heap, [at]) => {
      const { words, bytes } = new SpansRecord(heap, at);
      return (words * (words - 1) * bytes) / 8;
    },
  ],
};

/** Until the result is called, every kernel of a new module adds its time and work to `accounts`. */
function watchKernels(accounts) {
  const { Instance } = WebAssembly;
  WebAssembly.Instance = function (module, imports) {
    const heap = { u32: new Uint32Array(0) };
    const timed = (name, kernel) => {
      const account = (accounts[name] ??= { name, seconds: 0, work: 0 });
      return (...args) => {
        if (heap.u32.length === 0) heap.u32 = heap.i32 = new Int32Array(imports.env.memory.buffer);
        account.work += WORK[name]?.[1](heap, args) ?? 0;
        const started = performance.now();
        const result = kernel(...args);
        account.seconds += (performance.now() - started) / 1000;
        return result;
      };
    };
    const entries = Object.entries(new Instance(module, imports).exports);
    return { exports: Object.fromEntries(entries.map(([name, f]) => [name, timed(name, f)])) };
  };
  return () => (WebAssembly.Instance = Instance);
}

/** The bare loops run between sentences, so that a busy spell slows them as it does the kernels. */
async function profile({ model, preset }, sentences, loops) {
  const accounts = {};
  const rates = { integer: [], float: [] };
  let seconds = 0;
  const stop = watchKernels(accounts);
  try {
    const parser = await loadParser(model, { preset });
    for (let i = 0; i < sentences.length; i += SENTENCES_A_CALL) {
      for (const kind in rates) rates[kind].push(loops[kind]());
      const started = performance.now();
      parser.parse(sentences.slice(i, i + SENTENCES_A_CALL).join('\n'), { input: 'tokens' });
      seconds += (performance.now() - started) / 1000;
    }
  } finally {
    stop();
  }
  const all = Object.values(accounts).sort((a, b) => b.seconds - a.seconds);
  const hot = all.filter((account) => account.seconds >= LEAST_SHARE * seconds);
  const sum = (some) => some.reduce((total, account) => total + account.seconds, 0);
  const rest = [
    { name: 'the other kernels', seconds: sum(all) - sum(hot) },
    { name: 'TypeScript', seconds: seconds - sum(all) },
  ];
  return [...hot, ...rest].map((account) => {
    const bare = rates[WORK[account.name]?.[0]]?.toSorted((a, b) => a - b);
    return {
      preset,
      kernel: hot.includes(account) ? `\`${account.name}\`` : account.name,
      share: account.seconds / seconds,
      rate: bare ? account.work / account.seconds : null,
      bare: bare ? bare[bare.length >> 1] : null,
    };
  });
}

export async function run(bench) {
  const sentences = readLines(testSet(bench, 'masc/test').tokens);
  const loops = await bareLoops();
  const rows = [];
  for (const setting of bundledSettings(bench))
    rows.push(...(await profile(setting, sentences, loops)));
  print(
    `Wall time within the library on the ${number(sentences.length)} sentences of \`masc/test\`. Rates are billions of`,
    "multiply-adds a second. The bare loop's is the median of runs between the sentences.",
  );
  const columns = {
    Preset: (row) => `\`${row.preset}\``,
    Kernel: (row) => row.kernel,
    Share: (row) => number(100 * row.share, 0, '%'),
    Rate: (row) => number(scaled(row.rate, 1e-9), 1),
    'Bare loop': (row) => number(scaled(row.bare, 1e-9), 1),
  };
  printTable(rows, columns, { labels: 2 });
  return { rows };
}
