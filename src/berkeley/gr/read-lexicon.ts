/**
 * The word probabilities of a `.gr` file, as version 1.7 of its parser computes them.
 * The usual lexicon stores counts c. With u the share of rare words that a tag's substate t has,
 *
 *   P(word | t)      = (c(word, t) + a u) / (c(word) + a) * c(word) / c(t)
 *   P(signature | t) = (c(signature, t) + b u) / (c(signature) + b) / c(t)
 *
 * and then a matrix smooths these across the substates of the tag.
 */
import { EspalierError } from '../../base/errors.js';
import { isSignature } from '../../grammar/signatures.js';
import type { Backoff, BerkeleyLexicon, BerkeleySymbol, Emissions } from './grammar.js';
import {
  asArray,
  asList,
  asNumber,
  asNumbers,
  asText,
  asTextMap,
  classOf,
  field,
  numberAt,
  readNumbers,
  type JavaValue,
} from './java-values.js';

/** `a` for a frequent word. For other words, `a` and `b` are in the file. */
export const FREQUENT_WEIGHT = 1e-4;
/** What the simple lexicon gives every tag for a signature that it lacks. */
const SIMPLE_BACKOFF = 1e-3;

type Scores = Backoff & { emissions: Emissions[] };

export function unsupported(what: string): EspalierError {
  const reason =
    `this Berkeley grammar has ${what}, which Espalier does not read; it reads what ` +
    'GrammarTrainer writes, with its usual lexicon or with -simpleLexicon';
  return new EspalierError('foreign-model', reason);
}

export function readLexicon(lexicon: JavaValue, symbols: BerkeleySymbol[]): BerkeleyLexicon {
  const kind = classOf(lexicon);
  if (kind !== 'SophisticatedLexicon' && kind !== 'SimpleLexicon') throw unsupported(`a ${kind}`);
  if (field(lexicon, 'isConditional')) throw unsupported('a conditional lexicon');
  const scheme = asNumber(field(lexicon, 'unknownLevel'));
  if (scheme !== 4 && scheme !== 5) throw unsupported(`unknown words of level ${scheme}`);
  const read = kind === 'SimpleLexicon' ? readProbabilities : readCounts;
  const { emissions, ...backoff } = read(lexicon, symbols);
  return { scheme, emissions, backoff };
}

/** The result is overwritten by the next call. */
type Smoothing = (scores: Float64Array) => Float64Array;

function readSmoothing(smoother: JavaValue, tag: number, size: number): Smoothing {
  const kind = smoother === null ? 'NoSmoothing' : classOf(smoother);
  if (kind === 'NoSmoothing' || size === 1) return (scores) => scores;
  const weights = new Float64Array(size * size);
  if (kind === 'SmoothAcrossParentBits') {
    const rows = asArray(asArray(field(smoother, 'diffWeights'))[tag] ?? null, size);
    rows.forEach((row, x) => weights.set(asNumbers(row, size), x * size));
  } else if (kind === 'SmoothAcrossParentSubstate') {
    weights.fill(asNumber(field(smoother, 'different')) / (size - 1));
    for (let x = 0; x < size; x++) weights[x * size + x] = asNumber(field(smoother, 'same'));
  } else throw unsupported(`the smoother ${kind}`);
  const smoothed = new Float64Array(size);
  return (scores) => {
    for (let x = 0, at = 0; x < size; x++) {
      let sum = 0;
      for (let y = 0; y < size; y++) sum += weights[at++] * scores[y];
      smoothed[x] = sum;
    }
    return smoothed;
  };
}

function readCounts(lexicon: JavaValue, symbols: BerkeleySymbol[]): Scores {
  const bySymbol = (name: string, tag: number): JavaValue =>
    asArray(field(lexicon, name), symbols.length)[tag];
  const [b, rareWeight] = asNumbers(field(lexicon, 'smooth'), 2);
  const frequent = asNumber(field(lexicon, 'smoothInUnknownsThreshold'));
  const rareTotal = asNumber(field(lexicon, 'totalUnseenTokens'));
  const weightOf = (count: number): number => (count > frequent ? FREQUENT_WEIGHT : rareWeight);
  const counts = asTextMap(field(field(lexicon, 'wordCounter'), 'entries'));
  const countOf = (form: string): number => asNumber(counts.get(form) ?? 0);
  const read: Scores = { emissions: [], scores: [], words: new Map(), signatures: new Map() };
  for (const word of counts.keys()) {
    const count = countOf(word);
    if (count > 0) read.words.set(word, (weightOf(count) * count) / (count + weightOf(count)));
  }
  symbols.forEach(({ isPhrase, substates }, tag) => {
    if (isPhrase) return;
    const smooth = readSmoothing(field(lexicon, 'smoother'), tag, substates);
    const inverses = asNumbers(bySymbol('tagCounter', tag), substates).map((c) => c && 1 / c);
    const u = asNumbers(bySymbol('unseenTagCounter', tag), substates).map((c) =>
      rareTotal === 0 ? 1 : c / rareTotal,
    );
    read.scores[tag] = smooth(u.map((share, x) => share * inverses[x])).slice();
    const room = new Float64Array(substates);
    for (const areSignatures of [false, true]) {
      const name = areSignatures ? 'unseenWordToTagCounters' : 'wordToTagCounters';
      const table = asTextMap(bySymbol(name, tag));
      const forms = [...table.keys()].filter((form) => areSignatures || read.words.has(form));
      if (areSignatures)
        forms.forEach((form) => read.signatures.set(form, b / (countOf(form) + b)));
      const scores = (index: number): Float64Array => {
        const count = countOf(forms[index]);
        const weight = areSignatures ? b : weightOf(count);
        const factor = (areSignatures ? 1 : count) / (count + weight);
        readNumbers(table.get(forms[index])!, room);
        for (let x = 0; x < substates; x++)
          room[x] = (room[x] + weight * u[x]) * factor * inverses[x];
        return smooth(room);
      };
      read.emissions.push({ tag, areSignatures, forms, read: scores });
    }
  });
  return read;
}

/** The simple lexicon stores probabilities, and has signatures in place of rare words. */
function readProbabilities(lexicon: JavaValue, symbols: BerkeleySymbol[]): Scores {
  const all = asList(field(field(lexicon, 'wordIndexer'), 'objects')).map(asText);
  const [words, signatures] = [false, true].map(
    (wanted) =>
      new Map(all.filter((form) => isSignature(form) === wanted).map((form) => [form, 0])),
  );
  const read: Scores = { emissions: [], scores: [], words, signatures };
  symbols.forEach(({ isPhrase, substates }, tag) => {
    if (isPhrase) return;
    const smooth = readSmoothing(field(lexicon, 'smoother'), tag, substates);
    const indexer = asArray(field(lexicon, 'tagWordIndexer'), symbols.length)[tag];
    const listed = asNumbers(field(indexer, 'indexFrom')).slice(0, asNumber(field(indexer, 'n')));
    const names = Array.from(listed, (word) => asText(all[word]));
    const table = asArray(asArray(field(lexicon, 'scores'), symbols.length)[tag], substates);
    read.scores[tag] = new Float64Array(substates).fill(SIMPLE_BACKOFF);
    for (const areSignatures of [false, true]) {
      const columns = [...names.keys()].filter((i) => isSignature(names[i]) === areSignatures);
      const scores = (index: number): Float64Array =>
        smooth(Float64Array.from(table, (row) => numberAt(row, columns[index])));
      read.emissions.push({
        tag,
        areSignatures,
        forms: columns.map((i) => names[i]),
        read: scores,
      });
    }
  });
  return read;
}
