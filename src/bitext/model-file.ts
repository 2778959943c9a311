/** The bitext model's file: the shared container, under a magic number of its own. */
import { damaged, pack, unpack, type FileKind } from '../base/container.js';
import type { AlignmentScores } from './aligner/error-rate.js';
import type { SparseCounts, BitextLexicon } from './train/count-words.js';
import {
  BOTH,
  LEAF,
  NOTHING,
  symbolCount,
  type ProjectedGrammar,
  type RuleColumns,
  type SynchronousGrammar,
} from './grammar.js';

const KIND: FileKind = { magic: 'ESPBITXT', version: 2, name: 'bitext model' };

/** The sizes and scores of a bitext model's training run. */
export interface TrainingFacts {
  /** The pairs that the rules came from. */
  pairs: number;
  /** Distinct tree-to-tree rules. */
  treeRules: number;
  /** The tree-to-tree rules that have no binary form, and are left out. */
  unbinarizable: number;
  /** The share of the training derivations' rule costs that the two projections account for. */
  tightness: number;
  /** The word aligner's scores, if gold pairs were given. */
  alignment: AlignmentScores | null;
  /** The scores of the model's own links, if gold pairs were given and a short one has a parse. */
  parses?: ParseScores;
}

/** How well the links of a model's parses agree with gold ones. */
export interface ParseScores {
  /** How many gold pairs were tried: the first 200 of up to 15 words a side. */
  pairs: number;
  /** Those that got a parse within the budget. Both scores are on these alone. */
  parsed: number;
  /** The scores of the parses' links. */
  alignment: AlignmentScores;
  /** The word aligner's scores on the same pairs. */
  aligner: AlignmentScores;
}

/** All that a lexicalized model needs beside its rules. */
export interface Terminals {
  /** By symbol: a leaf's word in lower case, or RARE_WORD. */
  terminals: string[];
}

export interface BitextModelData {
  grammar: SynchronousGrammar;
  projections: [source: ProjectedGrammar, target: ProjectedGrammar];
  /** A two-stage model's counts of words, or a lexicalized model's terminals. */
  lexicon: BitextLexicon | Terminals;
  training: TrainingFacts;
}

export const leafCount = ({ roles }: SynchronousGrammar): number => roles.lastIndexOf(LEAF) + 1;

/** A file states the lowest version that holds its model, so that earlier releases open what they can. */
export function encodeBitext(model: BitextModelData): Uint8Array {
  return pack({ ...KIND, version: 'terminals' in model.lexicon ? 2 : 1 }, model);
}

export function decodeBitext(bytes: Uint8Array): BitextModelData {
  const model = unpack(KIND, bytes) as BitextModelData;
  if (!isSound(model)) throw damaged(KIND.name, 'its tables do not fit together');
  return model;
}

const within = (
  values: Int32Array | Float32Array | Uint8Array,
  least: number,
  end: number,
): boolean => values.every((value) => value >= least && value < end);

function areRules({ parents, lefts, rights, costs }: RuleColumns, symbols: number): boolean {
  return (
    [lefts, rights, costs].every(({ length }) => length === parents.length) &&
    [parents, lefts].every((column) => within(column, 0, symbols)) &&
    within(rights, NOTHING, symbols) &&
    within(costs, 0, Infinity)
  );
}

function areCounts(
  { starts, columns, counts }: SparseCounts,
  height: number,
  width: number,
): boolean {
  return (
    starts.length === height + 1 &&
    within(starts, 0, counts.length + 1) &&
    within(columns, 0, width)
  );
}

function fitsGrammar(lexicon: BitextLexicon | Terminals, grammar: SynchronousGrammar): boolean {
  if ('terminals' in lexicon) {
    const { terminals } = lexicon;
    return (
      terminals.length === grammar.labels.length &&
      terminals.every((word) => typeof word === 'string')
    );
  }
  const [source, target] = lexicon.vocabularies;
  return (
    areCounts(lexicon.links, source.words.length, target.words.length) &&
    [source, target].every(
      ({ words, wordLeaves, classes, classLeaves }) =>
        areCounts(wordLeaves, words.length, leafCount(grammar)) &&
        areCounts(classLeaves, classes.length, leafCount(grammar)),
    )
  );
}

/** The kernels trust every index, so one that a checksum let through must still be in range. */
function isSound(model: BitextModelData): boolean {
  try {
    const { grammar, projections, lexicon } = model;
    const symbols = grammar.labels.length;
    return (
      areRules(grammar, symbols) &&
      grammar.inverted.length === grammar.parents.length &&
      within(grammar.brackets, 0, Infinity) &&
      within(grammar.sides, 1, BOTH + 1) &&
      [grammar.sides, grammar.roles, projections[0].symbols, projections[1].symbols].every(
        ({ length }) => length === symbols,
      ) &&
      projections.every(
        (side) => within(side.symbols, NOTHING, symbols) && areRules(side, symbolCount(side)),
      ) &&
      fitsGrammar(lexicon, grammar)
    );
  } catch {
    return false;
  }
}
