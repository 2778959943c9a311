/** The agenda searches by name, each with the levels that it takes and those that suit a grammar. */
import { EspalierError } from '../../base/errors.js';
import type { LatentModel } from '../../grammar/model.js';
import { agendaCtf } from './agenda-ctf.js';
import { AgendaParser } from './agenda-parser.js';
import { astar } from './astar.js';
import { bhastar } from './bhastar.js';
import { hastar } from './hastar.js';
import { averagedLevels, relaxedLevels } from './levels.js';
import { ucs } from './ucs.js';

export type AgendaSearch = 'ucs' | 'astar' | 'hastar' | 'bhastar' | 'agenda-ctf';

export interface LevelOptions {
  /**
   * The auxiliary grammars, by their number of split-merge cycles; -1 merges the phrases of level 0.
   * `astar` takes one. The default suits the grammar's depth.
   */
  levels?: readonly number[];
  /** τ of `agenda-ctf`, in nats. The default is 10. */
  threshold?: number;
  /** Projects the tags of the auxiliary grammars too, as the papers do. It is slower. */
  projectTags?: boolean;
}

const THRESHOLD = 10;

/** For a grammar of so many cycles: those that build about the fewest edges on masc/dev. */
export function defaultLevels(search: AgendaSearch, cycles: number): number[] {
  if (search === 'ucs') return [];
  if (search === 'agenda-ctf') return [...Array(cycles).keys()];
  if (cycles === 0) return [-1];
  const levels = search === 'astar' ? [(cycles - 1) >> 1] : [cycles - 4, cycles - 2];
  return [...new Set(levels.map((level) => Math.max(0, level)))];
}

function checkLevels(search: AgendaSearch, levels: readonly number[], cycles: number): void {
  const refuse = (reason: string): never => {
    throw new EspalierError('bad-option', reason);
  };
  if (search === 'ucs' && levels.length > 0) refuse('ucs takes no levels');
  if (search === 'astar' && levels.length !== 1) refuse('astar takes one level; hastar takes any');
  const first = search === 'agenda-ctf' ? 0 : -1;
  for (const level of levels) {
    if (Number.isInteger(level) && level >= first && level < cycles) continue;
    const allowed = first < cycles ? `the levels from ${first} to ${cycles - 1}` : 'no levels';
    refuse(`with a grammar of ${cycles} cycles ${search} takes ${allowed}, not ${level}`);
  }
}

export function agendaParser(
  model: LatentModel,
  search: AgendaSearch,
  options: LevelOptions = {},
): AgendaParser {
  const { threshold = THRESHOLD, projectTags = false } = options;
  const cycles = model.hierarchy.length;
  const levels = [...new Set(options.levels ?? defaultLevels(search, cycles))].sort(
    (a, b) => a - b,
  );
  checkLevels(search, levels, cycles);
  if (search === 'agenda-ctf') {
    return new AgendaParser(averagedLevels(model, levels), agendaCtf(threshold));
  }
  const searches = { ucs, astar, hastar, bhastar };
  return new AgendaParser(relaxedLevels(model, levels, projectTags), searches[search]);
}
