/** A Berkeley grammar as an ordinary model, which every search takes. */
import { buildBackbone, type Backbone } from '../../grammar/backbone.js';
import { blockStarts, buildBlocks, type Blocks } from '../../grammar/blocks.js';
import type { LatentModel } from '../../grammar/model.js';
import { ROOT } from '../../tree/tree.js';
import {
  MAX_COMBINATIONS,
  tooLarge,
  type BerkeleyGrammar,
  type BerkeleyRule,
  type BerkeleySymbol,
} from './grammar.js';
import { buildHierarchy, projectClosed } from './hierarchy.js';
import { damagedGrammar } from './java-values.js';
import { isPartial } from './labels.js';
import { checkProbabilities, listLexicon } from './list-lexicon.js';
import { berkeleySchedules } from './schedules.js';

/** Its parser drops binary rules below this when it loads a grammar. */
const LEAST_BINARY = 1e-10;
/** Unary rules have no such limit there. This keeps their products within 32 bits. */
const LEAST_UNARY = 1e-20;

export function toModel(grammar: BerkeleyGrammar): LatentModel {
  const all = [...grammar.symbols.keys()];
  const tags = all.filter((symbol) => !grammar.symbols[symbol].isPhrase);
  const order = [...tags, ...all.filter((symbol) => grammar.symbols[symbol].isPhrase)];
  const symbols = order.map((symbol) => grammar.symbols[symbol]);
  const numbers = new Map(order.map((symbol, number) => [symbol, number]));
  const renumber = (rule: BerkeleyRule): BerkeleyRule => {
    const [parent, left, right, via] = [rule.parent, rule.left, rule.right, rule.via].map(
      (symbol) => numbers.get(symbol) ?? -1,
    );
    return { ...rule, parent, left, right, via };
  };
  // Its parser never puts a symbol directly over itself.
  const unaries = grammar.unaries.filter(({ parent, right }) => parent !== right);
  const given = [...grammar.binaries, ...unaries].map(renumber);
  const { backbone, sorted } = backboneOf(symbols, tags.length, given);
  const hierarchy = buildHierarchy(symbols);
  const rules = blocksOf(backbone, symbols, sorted);
  const { expected, projections } = projectClosed(backbone, rules, hierarchy);
  const { words } = grammar;
  const cycles = hierarchy.length;
  return {
    training: {
      trees: 0,
      words,
      cycles,
      seed: 0,
      product: 1,
      guide: 'none',
      vectors: 0,
      devF1: [],
    },
    credits: [],
    licence: null,
    backbone,
    lexicon: listLexicon(grammar, tags, expected),
    grammars: [{ rules, expected, rows: { starts: new Uint32Array(), codes: new Uint16Array() } }],
    hierarchy,
    projections,
    guide: null,
    pruning: { guided: null, plain: berkeleySchedules(cycles) },
    berkeley: {
      names: symbols.map(({ name }) => name),
      vias: Int32Array.from(sorted.slice(backbone.binaries), ({ via }) => via),
      bestUnaries: unaryValues(backbone, rules, grammar.bestUnaries.map(renumber)),
    },
  };
}

/** The treebank's label: without the marks of binarising, or the parents' labels if there are any. */
function labelsOf(symbols: readonly BerkeleySymbol[], root: number): string[] {
  const hasParents = symbols.some(({ name, isPhrase }) => isPhrase && name.endsWith(`^${ROOT}`));
  return symbols.map(({ name, isPhrase }, symbol) => {
    const whole = isPhrase && isPartial(name) ? name.slice(1).split('->')[0] : name;
    return symbol === root ? ROOT : hasParents ? whole.replace(/(?<=.)\^.*/s, '') : whole;
  });
}

function backboneOf(
  symbols: readonly BerkeleySymbol[],
  tags: number,
  rules: readonly BerkeleyRule[],
): { backbone: Backbone; sorted: BerkeleyRule[] } {
  if (tags === 0 || rules.length === 0) throw damagedGrammar('it has no tags or no rules');
  if (rules.some(({ parent }) => parent < tags)) throw damagedGrammar('a tag has rules');
  const labels = labelsOf(symbols, tags);
  const partial = Uint8Array.from(symbols, ({ name, isPhrase }) =>
    Number(isPhrase && isPartial(name)),
  );
  const { backbone, numbers } = buildBackbone(
    { labels, tags, partial },
    rules.map(({ parent, left, right, via }) => {
      return { parent, left, right, chain: via < 0 || partial[via] ? [] : [labels[via]] };
    }),
  );
  const sorted = [...rules];
  rules.forEach((rule, i) => (sorted[numbers[i]] = rule));
  return { backbone, sorted };
}

function blocksOf(
  backbone: Backbone,
  symbols: readonly BerkeleySymbol[],
  sorted: readonly BerkeleyRule[],
): Blocks {
  const substates = Uint16Array.from(symbols, (symbol) => symbol.substates);
  const combinations = sorted.reduce(
    (sum, { parent, left, right }) =>
      sum + substates[parent] * (substates[left] ?? 1) * substates[right],
    0,
  );
  if (combinations > MAX_COMBINATIONS)
    throw tooLarge(`${MAX_COMBINATIONS} combinations of substates`);
  const blocks = buildBlocks(backbone, substates, 0, ({ rule, values, parents, rights }) => {
    const least = rule < backbone.binaries ? LEAST_BINARY : LEAST_UNARY;
    sorted[rule].read((left, right, byParent) => {
      for (let x = 0, at = (left * rights + right) * parents; x < parents; x++) {
        if (byParent[x] >= least) values[at + x] = byParent[x];
        else if (!(byParent[x] >= 0)) throw damagedGrammar(`it has the probability ${byParent[x]}`);
      }
    });
  });
  checkProbabilities(blocks.values);
  return blocks;
}

/** Other probabilities for the unary rules of `blocks`, in the same layout. */
function unaryValues(backbone: Backbone, blocks: Blocks, unaries: BerkeleyRule[]): Float32Array {
  const { binaries, parents, rights } = backbone;
  const starts = blockStarts(backbone, blocks);
  const values = new Float32Array(blocks.values.length - starts[binaries]);
  const bySymbols = new Map(unaries.map((rule) => [`${rule.parent} ${rule.right}`, rule]));
  for (let rule = binaries; rule < parents.length; rule++) {
    const quads = blocks.quads.subarray(blocks.quadStarts[rule], blocks.quadStarts[rule + 1]);
    bySymbols.get(`${parents[rule]} ${rights[rule]}`)?.read((_, child, byParent) => {
      const quad = quads.indexOf(child & ~3);
      const first = starts[rule] - starts[binaries] + quad * 4 + (child & 3);
      for (let x = 0; quad >= 0 && x < byParent.length; x++) {
        if (byParent[x] >= LEAST_UNARY) values[first + x * quads.length * 4] = byParent[x];
      }
    });
  }
  return checkProbabilities(values);
}
