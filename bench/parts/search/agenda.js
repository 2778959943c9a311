/** The agenda searches as a user gets them: their work and time, and the engine's own speed. */
import { Agenda, NONE } from '../../../dist/search/agenda.js';
import { BYTES_PER_ITEM } from '../../../dist/search/agenda-layout.js';
import { defaultLevels } from '../../../dist/search/parsing/searches.js';
import {
  describeSample,
  levelsFrom,
  millions,
  sampleOf,
  thousands,
  trialsWith,
} from './agenda-trials.js';
import { sampleOption } from './sample-option.js';
import { USUAL_CYCLES } from '../../harness/models.js';
import { milliseconds, number, print, printTable, ratio } from '../../harness/markdown.js';
import { cpuSeconds } from '../../harness/search-trials.js';

export const title = 'Agenda searches';

export const options = [sampleOption('--agenda-sample', 'agenda: how many sentences to parse', 50)];

const SEARCHES = ['ucs', 'astar', 'hastar', 'bhastar', 'agenda-ctf'];

const around = (level, cycles) =>
  levelsFrom(level - 1, Math.min(level + 2, cycles)).map((near) => [near]);

function compare(trials, sentences) {
  const rows = SEARCHES.flatMap((search) => {
    const usual = defaultLevels(search, trials.cycles);
    const choices = search === 'astar' ? around(usual[0], trials.cycles) : [usual];
    return choices.map((levels) => ({
      ...trials.run(sentences, { search, levels }, false),
      isDefault: `${levels}` === `${usual}`,
    }));
  });
  const [ucs] = rows;
  print(describeSample(trials, sentences), 'The default levels are in bold.');
  printTable(rows, {
    Search: ({ name, isDefault }) => (isDefault ? `**${name}**` : name),
    'Pushed, thousands': ({ pushed }) => thousands(pushed),
    'UCS pushes': ({ pushed }) => ratio(ucs.pushed / pushed),
    'Built, millions': ({ built }) => millions(built),
    'UCS builds': ({ built }) => ratio(ucs.built / built),
    Time: ({ time }) => milliseconds(time),
    'Built a second, millions': ({ built, time }) => number(built / time / 1e6),
  });
  return rows;
}

/** Dijkstra's search of a square grid, on which the agenda is nearly all of the work. */
function crossGrid(agenda, side, denseKeys) {
  agenda.start({ denseKeys }).push(0, 0, 0);
  const started = cpuSeconds();
  for (let item = agenda.pop(); item !== NONE; item = agenda.pop()) {
    const key = agenda.key(item);
    const here = agenda.weight(item);
    const right = here + 1 + (Math.imul(key, 0x9e3779b1) >>> 24) / 256;
    const down = here + 1 + (Math.imul(key, 0x85ebca6b) >>> 24) / 256;
    if ((key + 1) % side > 0) agenda.push(key + 1, right, right, item);
    if (key + side < side * side) agenda.push(key + side, down, down, item);
  }
  return agenda.stats.popped / (cpuSeconds() - started);
}

function engineAlone(side) {
  const agenda = new Agenda();
  const rows = Object.entries({ array: side * side, 'hash table': 0 }).map(([index, dense]) => {
    // The first run touches the pages and compiles the loop.
    crossGrid(agenda, side, dense);
    return { index, rate: crossGrid(agenda, side, dense), bytes: BYTES_PER_ITEM + (dense ? 4 : 0) };
  });
  print(
    `The engine alone, called from JavaScript: shortest paths on a grid of ${side} by ${side}.`,
  );
  printTable(rows, {
    'Keys index': ({ index }) => index,
    'Items pushed and popped a second, millions': ({ rate }) => number(rate / 1e6, 1),
    'Bytes reserved for an item': ({ bytes }) => bytes,
  });
  return rows;
}

export async function run(bench) {
  const grammars = [];
  for (const [cycles, longest] of [
    [3, 15],
    [USUAL_CYCLES, 20],
  ]) {
    const sentences = sampleOf(bench, bench.agendaSample, longest);
    grammars.push(compare(await trialsWith(bench, cycles), sentences));
  }
  return { grammars, engine: engineAlone(bench.quick ? 200 : 2000) };
}
