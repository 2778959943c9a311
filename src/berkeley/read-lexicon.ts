/**
 * The word probabilities of a `.gr` file, as version 1.7 of its parser computes them.
 * The usual lexicon stores counts c. With u the share of rare words that a tag's substate t has,
 *
 *   P(word | t)      = (c(word, t) + a u) / (c(word) + a) * c(word) / c(t)
 *   P(signature | t) = (c(signature, t) + b u) / (c(signature) + b) / c(t)
 *
 * and then a matrix smooths these across the substates of the tag.
 */
import { EspalierError } from '../errors.js';
import type { SignatureScheme } from '../grammar/signatures.js';
import { tooLarge, type BerkeleyLexicon, type BerkeleySymbol, type Emission } from './grammar.js';
import {
  asArray,
  asEntries,
  asList,
  asNumber,
  asNumbers,
  asText,
  classOf,
  field,
  numberAt,
  readNumbers,
  type JavaValue,
} from './java-values.js';

/** `a` for a frequent word. For other words, `a` and `b` are in the file. */
const FREQUENT_WEIGHT = 1e-4;
/** What the simple lexicon gives every tag for a signature that it lacks. */
const SIMPLE_BACKOFF = 1e-3;
const MAX_EMISSIONS = 5_000_000;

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
  return (kind === 'SimpleLexicon' ? readProbabilities : readCounts)(lexicon, symbols, scheme);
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

function add(emissions: Emission[], emission: Emission): void {
  if (emissions.push(emission) > MAX_EMISSIONS) throw tooLarge(`${MAX_EMISSIONS} tagged words`);
}

function readCounts(
  lexicon: JavaValue,
  symbols: BerkeleySymbol[],
  scheme: SignatureScheme,
): BerkeleyLexicon {
  const bySymbol = (name: string, tag: number): JavaValue =>
    asArray(field(lexicon, name), symbols.length)[tag];
  const [b, rareWeight] = asNumbers(field(lexicon, 'smooth'), 2);
  const frequent = asNumber(field(lexicon, 'smoothInUnknownsThreshold'));
  const rareTotal = asNumber(field(lexicon, 'totalUnseenTokens'));
  const weightOf = (count: number): number => (count > frequent ? FREQUENT_WEIGHT : rareWeight);
  const counts = new Map<string, number>();
  const read: BerkeleyLexicon = {
    ...{ scheme, emissions: [], backoff: [] },
    ...{ words: new Map(), signatures: new Map() },
  };
  for (const [word, boxed] of asEntries(field(field(lexicon, 'wordCounter'), 'entries'))) {
    const [count, a] = [asNumber(boxed), weightOf(asNumber(boxed))];
    counts.set(asText(word), count);
    if (count > 0) read.words.set(asText(word), (a * count) / (count + a));
  }
  symbols.forEach(({ isPhrase, substates }, tag) => {
    if (isPhrase) return;
    const smooth = readSmoothing(field(lexicon, 'smoother'), tag, substates);
    const inverses = asNumbers(bySymbol('tagCounter', tag), substates).map((c) => c && 1 / c);
    const u = asNumbers(bySymbol('unseenTagCounter', tag), substates).map((c) =>
      rareTotal === 0 ? 1 : c / rareTotal,
    );
    read.backoff[tag] = smooth(u.map((share, x) => share * inverses[x])).slice();
    const room = new Float64Array(substates);
    for (const isSignature of [false, true]) {
      const table = bySymbol(isSignature ? 'unseenWordToTagCounters' : 'wordToTagCounters', tag);
      for (const [key, joint] of asEntries(table)) {
        const form = asText(key);
        const count = counts.get(form) ?? 0;
        const weight = isSignature ? b : weightOf(count);
        const factor = (isSignature ? 1 : count) / (count + weight);
        if (isSignature) read.signatures.set(form, b * factor);
        else if (!(count > 0)) continue;
        const scores = (): Float64Array => {
          readNumbers(joint, room);
          for (let x = 0; x < substates; x++)
            room[x] = (room[x] + weight * u[x]) * factor * inverses[x];
          return smooth(room);
        };
        add(read.emissions, { tag, form, isSignature, read: scores });
      }
    }
  });
  return read;
}

/** The simple lexicon stores probabilities, and has signatures in place of rare words. */
function readProbabilities(
  lexicon: JavaValue,
  symbols: BerkeleySymbol[],
  scheme: SignatureScheme,
): BerkeleyLexicon {
  const forms = asList(field(field(lexicon, 'wordIndexer'), 'objects')).map(asText);
  const words = new Map(forms.map((form) => [form, 0]));
  const signatures = new Map([...words].filter(([form]) => form.startsWith('UNK')));
  const read: BerkeleyLexicon = { scheme, emissions: [], backoff: [], words, signatures };
  symbols.forEach(({ isPhrase, substates }, tag) => {
    if (isPhrase) return;
    const smooth = readSmoothing(field(lexicon, 'smoother'), tag, substates);
    const indexer = asArray(field(lexicon, 'tagWordIndexer'), symbols.length)[tag];
    const listed = asNumbers(field(indexer, 'indexFrom')).slice(0, asNumber(field(indexer, 'n')));
    const table = asArray(asArray(field(lexicon, 'scores'), symbols.length)[tag], substates);
    read.backoff[tag] = new Float64Array(substates).fill(SIMPLE_BACKOFF);
    listed.forEach((word, column) => {
      const form = asText(forms[word]);
      const scores = (): Float64Array =>
        smooth(Float64Array.from(table, (row) => numberAt(row, column)));
      add(read.emissions, { tag, form, isSignature: signatures.has(form), read: scores });
    });
  });
  for (const signature of signatures.keys()) words.delete(signature);
  return read;
}
