/** A latent model as a Berkeley grammar, so that it can be written in the text form. */
import { offsetsOf } from '../../grammar/backbone.js';
import { entryReader } from '../../grammar/blocks.js';
import { decodeRules } from '../../grammar/codes.js';
import { forEachTaggedWord, knownWords } from '../../grammar/describe.js';
import { featureCount, wordKey, type Lexicon } from '../../grammar/lexicon.js';
import { ListedScores, pennSpelling } from '../../grammar/listed-lexicon.js';
import type { LatentModel } from '../../grammar/model.js';
import { signatureOf } from '../../grammar/signatures.js';
import { findKey } from '../../grammar/word-forms.js';
import type { BerkeleySymbol, Emissions, SplitTree } from '../gr/grammar.js';
import { berkeleyNames } from '../gr/labels.js';
import { denseRule, type DenseRule } from '../gr/unary-chains.js';
import { withBestUnaries } from '../gr/view.js';
import type { WrittenGrammar } from './write-text.js';

/** The words that stand for unknown ones have occurred at most this often. */
const RARE = 2;

/** By tag, then by form: P(form | tag, substate). */
type WordTable = Map<string, Float64Array>[];

/** Of a product, only the first grammar; and nothing of the guide. */
export function fromModel(model: LatentModel): WrittenGrammar {
  const { tags } = model.backbone;
  const { substates } = model.grammars[0].rules;
  const symbols = berkeleyNames(model).map((name, symbol) => ({
    name,
    isPhrase: symbol >= tags,
    substates: substates[symbol],
    splits: splitsOf(model, symbol),
  }));
  const rules = rulesOf(model, symbols);
  return {
    symbols,
    root: tags,
    binaries: rules.filter(({ left }) => left >= 0),
    bestUnaries: rules.filter(({ left }) => left < 0),
    lexicon: { emissions: emissionsOf(model) },
  };
}

function splitsOf({ hierarchy, grammars }: LatentModel, symbol: number): SplitTree {
  const node = (substate: number): SplitTree => ({ substate, children: [] });
  let { substates } = grammars[0].rules;
  let nodes = Array.from({ length: substates[symbol] }, (_, x) => node(x));
  for (const { coarseSubstates, map } of hierarchy.toReversed()) {
    const parents = Array.from({ length: coarseSubstates[symbol] }, (_, x) => node(x));
    const first = offsetsOf(substates)[symbol];
    for (const child of nodes) parents[map[first + child.substate]].children.push(child);
    [nodes, substates] = [parents, coarseSubstates];
  }
  return nodes[0];
}

/** Unary rules that differ only in the labels between parent and child become one. */
function rulesOf(model: LatentModel, symbols: readonly BerkeleySymbol[]): DenseRule[] {
  const { backbone } = model;
  const read = entryReader(backbone, decodeRules(backbone, withBestUnaries(model).rules));
  const rules = new Map<string, DenseRule>();
  backbone.parents.forEach((parent, number) => {
    const [left, right] = [backbone.lefts[number], backbone.rights[number]];
    const key = `${parent} ${left} ${right}`;
    const rule = rules.get(key) ?? denseRule({ parent, left, right, via: -1 }, symbols);
    rules.set(key, rule);
    read(number, (x, y, z, probability) => {
      rule.values[(y * symbols[right].substates + z) * symbols[parent].substates + x] +=
        probability;
    });
  });
  return [...rules.values()].sort((a, b) => a.parent - b.parent);
}

function emissionsOf(model: LatentModel): Emissions[] {
  const { lexicon, backbone, grammars } = model;
  const { substates } = grammars[0].rules;
  const [words, signatures] = [0, 1].map((): WordTable =>
    Array.from({ length: backbone.tags }, () => new Map<string, Float64Array>()),
  );
  const known = knownWords(model);
  forEachTaggedWord(model, known, (word, tag, scores) =>
    words[tag].set(word, scores.slice(0, substates[tag])),
  );
  if ('scores' in lexicon) {
    const scores = new ListedScores(lexicon, grammars[0]);
    lexicon.signatures.forEach((signature, index) => {
      signatures.forEach((table, tag) =>
        table.set(
          signature,
          scores.probabilities([known.length + index, -1], tag).slice(0, substates[tag]),
        ),
      );
    });
  } else estimateSignatures(lexicon, known, words, signatures);
  return words.flatMap((_, tag) =>
    [words[tag], signatures[tag]].map((table) => {
      const scores = [...table.values()];
      const forms = [...table.keys()].map((form) =>
        'scores' in lexicon ? form : pennSpelling(form),
      );
      return {
        tag,
        areSignatures: table === signatures[tag],
        forms,
        read: (index) => scores[index],
      };
    }),
  );
}

/** A signature is as likely as one occurrence of a rare word that has it, on average. */
function estimateSignatures(
  lexicon: Lexicon,
  known: string[],
  words: WordTable,
  signatures: WordTable,
): void {
  const vocabulary = new Set(known);
  const isKnown = (word: string): boolean => vocabulary.has(word);
  const occurrences = new Map<string, number>();
  for (const word of known) {
    const count = featureCount(lexicon, findKey(lexicon.keys, wordKey(word)));
    if (count > RARE) continue;
    for (const signature of new Set(
      [true, false].map((isFirst) => signatureOf(word, 5, { isFirst, isKnown })),
    )) {
      occurrences.set(signature, (occurrences.get(signature) ?? 0) + count);
      words.forEach((table, tag) => {
        const [scores, sums] = [table.get(word), signatures[tag].get(signature)];
        if (scores)
          signatures[tag].set(
            signature,
            scores.map((score, x) => score + (sums?.[x] ?? 0)),
          );
      });
    }
  }
  for (const table of signatures) {
    for (const [signature, sums] of table)
      table.set(
        signature,
        sums.map((sum) => sum / occurrences.get(signature)!),
      );
  }
}
