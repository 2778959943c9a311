/**
 * Figures 6(b) and 6(c) of Klein and Manning 2003: by length, the time of each phase of the default
 * factored model, and its F1 beside that of its PCFG alone.
 */
import { LexicalizedParser } from '../../../dist/lexicalized/parser.js';
import { milliseconds, number, percentage, print, printTable } from '../../harness/markdown.js';
import { cpuSeconds } from '../../harness/search-trials.js';
import {
  lexicalizedModel,
  mean,
  MODELS,
  ofLength,
  parseAll,
  plotLines,
  scoresOf,
  testSentences,
} from './lexicalized.js';

export const title = 'The factored model: phases and accuracy by length';

const RANGES = [
  [1, 10],
  [11, 20],
  [21, 30],
  [31, 40],
];
const PHASES = { pcfg: 'PCFG', dependencies: 'dependencies', search: 'search' };
const WARM_UP = 20;

/** Each sentence with its parse, and the CPU seconds of each phase and of the whole. */
function parseByPhase(model, sentences) {
  let times, phase, since;
  const onPhase = (next) => {
    const now = cpuSeconds();
    if (phase) times[phase] += now - since;
    [phase, since] = [next, now];
  };
  const parser = new LexicalizedParser(model, { onPhase });
  const timed = (sentence) => {
    times = { pcfg: 0, dependencies: 0, search: 0 };
    const started = cpuSeconds();
    const parse = parser.parse(sentence.words);
    onPhase(undefined);
    return { ...sentence, ...parse, ...times, cpu: since - started };
  };
  sentences.slice(0, Math.min(WARM_UP, sentences.length / 5)).forEach(timed);
  return sentences.map(timed);
}

function plot(bench, rows) {
  const line = (series, yOf) =>
    rows.map((row) => ({ panel: '', series, x: row.length, y: yOf(row) }));
  const axis = { x: 'Words', ticks: [10, 20, 30, 40] };
  const times = Object.entries({ cpu: 'total', ...PHASES }).flatMap(([field, name]) =>
    line(name, (row) => 1000 * row[field]),
  );
  plotLines(bench, 'lexicalized-phases.svg', times, { ...axis, y: 'Milliseconds', linear: true });
  const scores = [...line('both parts', (row) => row.both), ...line('PCFG', (row) => row.alone)];
  plotLines(bench, 'lexicalized-f1.svg', scores, { ...axis, y: 'F1', linear: true });
}

export async function run(bench) {
  const model = await lexicalizedModel(bench, MODELS.factored);
  const sentences = testSentences(bench);
  const [pairs, alone] = [
    parseByPhase(model, sentences),
    parseAll(model, { part: 'pcfg' }, sentences),
  ];
  const rows = RANGES.flatMap((range) => {
    const own = ofLength(pairs, ...range, Infinity);
    if (own.length === 0) return [];
    return {
      range,
      sentences: own.length,
      length: own.reduce((sum, { words }) => sum + words.length, 0) / own.length,
      ...Object.fromEntries(
        ['cpu', ...Object.keys(PHASES)].map((field) => [field, mean(own, field)]),
      ),
      both: scoresOf(own).f1,
      alone: scoresOf(ofLength(alone, ...range, Infinity)).f1,
    };
  });
  const share = ([field, name]) => [
    `Share: ${name}`,
    (row) => number((100 * row[field]) / row.cpu, 0, '%'),
  ];
  printTable(rows, {
    Words: ({ range }) => range.join(' to '),
    Sentences: (row) => number(row.sentences),
    'Time a sentence': ({ cpu }) => milliseconds(cpu),
    ...Object.fromEntries(Object.entries(PHASES).map(share)),
    'F1 of the PCFG': (row) => percentage(row.alone),
    'F1 of both parts': ({ both }) => percentage(both),
    Ratio: (row) => number(row.both / row.alone, 3),
  });
  print('Published: the PCFG phase takes most of the time, and the search very little.');
  if (bench.plot) plot(bench, rows);
  return rows;
}
