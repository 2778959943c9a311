/**
 * A trained latent model: plain data, stored as it is by model-file.ts.
 * docs/reference/stored-files.md describes it.
 */
import type { Conventions } from '../text/language/conventions.js';
import type { Backbone } from './backbone.js';
import type { StoredRules } from './codes.js';
import type { Lexicon } from './lexicon.js';
import type { ListedLexicon } from './listed-lexicon.js';
import type { Refinement } from './projection.js';
import type { Guide } from './guide.js';

export interface LatentModel {
  /** Other kinds of model share the file format, and name their type. */
  type?: undefined;
  /** What it was trained on, and how. */
  training: TrainingRecord;
  /** Who made its data. */
  credits: string[];
  /** The terms of its use, if they were given. */
  licence: string | null;
  /** The unsplit symbols and rules. */
  backbone: Backbone;
  /** A listed one comes from a Berkeley grammar. */
  lexicon: Lexicon | ListedLexicon;
  /** The first one prunes; the others, of a product, only rescore. */
  grammars: Grammar[];
  /** Of the first grammar: entry l leads from level l + 1 to level l. */
  hierarchy: Refinement[];
  /** G0 up to the level before the first grammar's own. */
  projections: StoredRules[];
  /** Null if the grammar parses alone. */
  guide: Guide | null;
  /** Each preset's schedule, with the guide and without it. */
  pruning: { guided: Record<Preset, Schedule> | null; plain: Record<Preset, Schedule> };
  /** With the guide and without it. Absent, a node's `confidence` is its posterior as it is. */
  calibration?: { guided: Calibration | null; plain: Calibration | null };
  /** Present if it was read from a Berkeley grammar. */
  berkeley?: BerkeleyExtras;
}

/**
 * A linear classifier of a finished tree's nodes, over the features of src/roles/features.ts. A model
 * of any type may hold one as `functionTagger`, which a release that does not know it passes over.
 */
export interface FunctionTagger {
  /** By class, its function tags as they end a label, such as `-LOC-PRD`. Class 0 is having none. */
  names: string[];
  /** The categories that had function tags in training. No other gets any. */
  categories: string[];
  /** The sorted keys of the features. */
  keys: Uint32Array;
  /** By feature, where its weights start; and at last their number. */
  starts: Uint32Array;
  /** By weight, its class. */
  classes: Uint16Array;
  /** The weights, on a common scale. */
  weights: Int8Array;
}

/** A model of any type may hold one as `language`, which a release that does not know it passes over. */
export interface StoredLanguage {
  /** Its BCP 47 tag. */
  tag: string;
  /** Absent for English, which has rules of its own. */
  conventions?: Conventions;
}

/** Confidence as a logistic function of a posterior's log odds. */
export interface LogisticMap {
  /** The factor on the log odds. */
  slope: number;
  /** What is then added. */
  intercept: number;
}

/** From posteriors to how often nodes are right. */
export interface Calibration {
  /** Null if too few phrases were held out to fit it. */
  phrases: LogisticMap | null;
  /** Null if too few tags were held out to fit it. */
  tags: LogisticMap | null;
}

/** What only the Berkeley Parser's own output and text form need. */
export interface BerkeleyExtras {
  /** By symbol, as that parser spells it. */
  names: string[];
  /** By unary rule, the symbol between its parent and its child, or -1. */
  vias: Int32Array;
  /** The unary rules' blocks again, with each one's best chain in place of the sum of its chains. */
  bestUnaries: Float32Array;
}

/** The size of the guide that training was asked for. */
export type GuideSize = 'none' | 'small' | 'large';
export type Preset = 'fast' | 'balanced' | 'accurate';

/** The sizes and options of a training run. */
export interface TrainingRecord {
  /** How many trees it learned from. */
  trees: number;
  /** How many words those trees have. */
  words: number;
  /** The split-merge cycles of each grammar. */
  cycles: number;
  /** The seed of its random choices. */
  seed: number;
  /** How many grammars the model has. */
  product: number;
  /** The size of its guide. */
  guide: GuideSize;
  /** The number of word vectors. */
  vectors: number;
  /** F1 by cycle from 1, if there were development trees. */
  devF1: number[];
}

export interface Grammar {
  /** The probabilities of its substates' rules. */
  rules: StoredRules;
  /** How often each substate occurs in a tree of this grammar, on average. */
  expected: Float32Array;
  /** Empty beside a listed lexicon. */
  rows: CodedRows;
}

/** For each row of the lexicon, a distribution over its tag's substates. */
export interface CodedRows {
  /** By row, where its codes start; and at last their number. */
  starts: Uint32Array;
  /** substate << 8 | code, for the substates with any weight. */
  codes: Uint16Array;
}

/** The passes of a coarse-to-fine search. Every beam is in nats below the best or below 1. */
export interface Schedule {
  /** The first pass: the guide, or a dense pass with G0 or G-1. */
  first: 'guide' | 0 | -1;
  /** The first pass's. */
  beam: number;
  /** The levels that prune by posterior after that, from coarse to fine. */
  passes: PruningPass[];
  /** The level that chooses the tree. Absent, the last. */
  level?: number;
  /** How many grammars to use. */
  grammars: number;
  /** The beam on the first grammar, before the others rescore. */
  productBeam: number;
  /** Past `words` words, the first pass's beam shrinks by this `power` of the sentence's length. */
  taper?: { words: number; power: number };
  /** Null or absent, the passes that prune have every rule and tag. */
  sieve?: Sieve | null;
}

/** A pass that prunes by posteriors. */
export interface PruningPass {
  /** The projection that it uses. */
  level: number;
  /** For items. */
  beam: number;
  /** For their substates. Absent, it follows from `beam`. */
  substateBeam?: number;
  /** For edges. Absent, it follows from `beam`. */
  edgeBeam?: number;
}

/** What pruning leaves out. The first split and the final grammar always have every rule. */
export interface Sieve {
  /** Binary rules that are less likely than this. */
  leastRule: number;
  /** Tags that are this many nats less likely, given their word, than its likeliest. */
  tagBeam: number;
}

/** The rules of a level, from 0 to the first grammar's own. */
export function levelRules(model: LatentModel, level: number): StoredRules {
  return level < model.projections.length ? model.projections[level] : model.grammars[0].rules;
}
