/** Turns a batch of sentences into the Berkeley Parser's output. */
import { readSentence, type InputSentence } from '../berkeley/command/input.js';
import { plainLabel } from '../berkeley/gr/labels.js';
import { UnaryChains } from '../berkeley/command/unary-chains.js';
import type { BerkeleyOptions } from '../berkeley/command/options.js';
import { writeParses, writeSkipped, type ScoredParse } from '../berkeley/command/output.js';
import { berkeleyView } from '../berkeley/gr/view.js';
import type { Parse } from '../chart/decode/inference.js';
import { SentenceParser, type SentenceParserOptions } from '../latent/sentence-parser.js';
import { EspalierError } from '../base/errors.js';
import type { Batch, BatchResult, BerkeleyJob } from './batch.js';

function searchOptions(options: BerkeleyOptions): SentenceParserOptions {
  const { viterbi, kbest } = options;
  return {
    objective: viterbi ? 'viterbi' : options.variational ? 'variational' : 'max-rule-product',
    preset: options.accurate ? 'accurate' : 'balanced',
    kbest: kbest > 1 ? kbest : undefined,
    substates: viterbi,
    probabilities:
      !viterbi && (options.tree_likelihood || options.sentence_likelihood || options.confidence),
  };
}

/** With `viterbi`, both likelihoods are those of derivations, as they are in the Berkeley Parser. */
function parsesOf(parse: Parse, { viterbi }: BerkeleyOptions): ScoredParse[] {
  if (parse.fallback === 'joined') return [];
  return (parse.kbest ?? [parse]).map(({ tree, score, logProbability }) => ({
    tree,
    score,
    treeLogProbability: viterbi ? score : (logProbability ?? -Infinity),
    sentenceLogProbability: viterbi ? parse.score : (parse.sentenceLogProbability ?? -Infinity),
  }));
}

export function createBerkeleyBatchParser(job: BerkeleyJob): (batch: Batch) => BatchResult {
  const options = job.berkeley;
  const model = berkeleyView(job.model, options);
  const parser = new SentenceParser(model, searchOptions(options));
  const known = new Set(model.backbone.labels.slice(0, model.backbone.tags));
  const chains = options.viterbi && model.berkeley ? new UnaryChains(model) : undefined;

  const parse = (words: string[], tags?: string[]): ScoredParse[] => {
    const parses = parsesOf(parser.parse(words, tags), options);
    for (const { tree } of parses) chains?.restore(tree!);
    return parses;
  };

  /** Tags that the grammar lacks, or that leave it no tree, are all set aside. */
  const parseSentence = (
    { words, tags }: InputSentence,
    note: (reason: string) => void,
  ): ScoredParse[] => {
    if (words.length === 0) return [];
    const given = tags?.map((tag) => (known.has(tag) ? tag : plainLabel(tag)));
    const unknown = given?.find((tag) => !known.has(tag));
    const parses = unknown === undefined ? parse(words, given) : [];
    if (!given || parses.length > 0) return parses;
    const cause = unknown === undefined ? 'no tree with these tags' : `no tag "${unknown}"`;
    note(`the grammar has ${cause}, so the sentence was parsed without its tags`);
    return parse(words);
  };

  return ({ file, segments }) => {
    const [failures, notes]: string[][] = [[], []];
    const write = (segment: Batch['segments'][number]): string => {
      const note = (reason: string): void => void notes.push(`${file}:${segment.line}: ${reason}`);
      try {
        if (segment.fault) throw new EspalierError('too-large', segment.fault);
        const sentence = readSentence(segment, options);
        const { length } = sentence.words;
        if (length <= options.maxLength)
          return writeParses(parseSentence(sentence, note), options, sentence.name);
        notes.push(`Skipping sentence with ${length} words since it is too long.`);
      } catch (error) {
        if (!(error instanceof EspalierError)) throw error;
        failures.push(error.at({ file, line: error.place.line ?? segment.line }).message);
      }
      return writeSkipped(options);
    };
    const wanted = segments.filter(
      ({ text, fault }) => !options.ec_format || fault || text.trim() !== '',
    );
    return { text: wanted.map(write).join(''), failures, notes };
  };
}
