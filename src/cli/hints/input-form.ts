/** What to tell a user whose input is not in the form that the options say. */
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { EspalierError } from '../../base/errors.js';
import { HEAD_LENGTH, recognizeInput, type InputForm } from '../../batch/recognize-input.js';
import { documentFormatOf } from '../../documents/formats.js';
import type { TreebankTree } from '../../formats/read-trees.js';
import type { OnForm } from '../../node/corpus/read-segments.js';
import { readText } from '../../node/io/decode.js';
import type { TreebankOptions } from '../../node/treebank/treebank.js';

interface Form {
  /** Completes "looks like ...". */
  name: string;
  /** The values of `--input` that read it, the best first. */
  inputs: string[];
  /** What must be done to it first, if none reads it as it is; or else what may be. */
  advice?: string;
}

const FORMS: Record<InputForm, Form> = {
  prose: { name: 'plain text', inputs: ['text', 'lines', 'tokens', 'tagged'] },
  brackets: { name: 'trees in brackets', inputs: ['treebank', 'trees'] },
  treebank: { name: 'a treebank', inputs: ['treebank'] },
  conllu: { name: 'CoNLL-U', inputs: ['conllu'] },
  jsonl: { name: 'JSON Lines', inputs: ['jsonl'] },
  tagged: { name: 'tagged words', inputs: ['tagged'] },
  html: { name: 'HTML', inputs: ['html'] },
  json: {
    name: 'JSON',
    inputs: [],
    advice: 'write an object a line, as with jq -c, for parse --input jsonl',
  },
  'square-brackets': {
    name: 'a tree in square brackets',
    inputs: [],
    advice: 'draw --text reads that, and parse --input trees and treebanks need round ones',
  },
  'underscore-tags': {
    name: 'words tagged as in dog_NN',
    inputs: [],
    advice: 'write them as in dog/NN, for --input tagged',
  },
  'column-tags': {
    name: 'a word and its tag on each line',
    inputs: [],
    advice: 'write a sentence a line, as in The/DT dog/NN, for --input tagged',
  },
};

const FOR_WORDS = '"espalier convert --output tokens" gives its words, for --input tokens';

/** Nothing if `input` fits. `offered` are the values that this command's `--input` has. */
function mismatch(form: InputForm, input: string, offered: readonly string[]): string | undefined {
  const { name, inputs, advice } = FORMS[form];
  if (inputs.includes(input)) return undefined;
  const own = inputs.find((value) => offered.includes(value));
  let remedy =
    advice ?? (own ? `give --input ${own}` : `"espalier parse --input ${inputs[0]}" reads it`);
  if (own === 'trees') remedy = `--input trees scores a tree a line, and ${FOR_WORDS}`;
  else if (!own && inputs[0] === 'treebank') remedy = FOR_WORDS;
  return `this looks like ${name}; ${remedy}`;
}

/** Warns of the first source whose form is not `input`, and of no other. */
export function formWarner(
  input: string,
  offered: readonly string[],
  warn: (message: string) => void,
): OnForm {
  let hasWarned = false;
  return (form, file) => {
    const hint = !hasWarned && mismatch(form, input, offered);
    if (!hint) return;
    hasWarned = true;
    warn(`Warning: ${file}: ${hint}.`);
  };
}

/**
 * `streamTreebank`, whose error also says what a file without a single tree looks like. There is no
 * warning before that, since a treebank may open with prose or markup.
 */
export async function* streamTreebankWithHint(
  sources: string[],
  options: TreebankOptions,
  offered: readonly string[] = [],
): AsyncIterable<TreebankTree[]> {
  const { streamTreebank } = await import('../../node/treebank/treebank.js');
  let piped = Buffer.alloc(0);
  async function* standardInput(): AsyncIterable<Buffer> {
    for await (const bytes of process.stdin as AsyncIterable<Buffer>) {
      if (piped.length < HEAD_LENGTH) piped = Buffer.concat([piped, bytes]);
      yield bytes;
    }
  }
  const isPiped = sources.length === 1 && sources[0] === '-';
  const reading = { ...options, bytes: isPiped ? standardInput() : undefined };
  let lastWithTrees: string | undefined;
  try {
    for await (const batch of streamTreebank(sources, reading)) {
      lastWithTrees = batch.at(-1)?.file;
      yield batch;
    }
  } catch (error) {
    if (error instanceof EspalierError && error.place.file === lastWithTrees) throw error;
    const head = isPiped ? piped.toString() : undefined;
    throw await withFormHint(error, options, { offered, head, followsTrees: !!lastWithTrees });
  }
}

interface Circumstances {
  /** The values that the command's `--input` has. */
  offered?: readonly string[];
  /** How the input starts, if it cannot be read again. */
  head?: string;
  /** Whether other files had trees, so that this one may be a stray note in a folder. */
  followsTrees?: boolean;
}

/** The error from reading a treebank, with what its file looks like if that is no treebank at all. */
export async function withFormHint(
  error: unknown,
  options: TreebankOptions,
  { offered = [], head, followsTrees }: Circumstances = {},
): Promise<unknown> {
  if (!(error instanceof EspalierError) || error.place.file === undefined) return error;
  const { code, reason, place } = error;
  const { file } = error.place;
  const document = documentFormatOf(file);
  const isWord = document === 'docx' && reason.includes('--input docx');
  if (code !== 'bad-treebank' && !isWord) return error;
  head ??= await headOf(file, options);
  // A line that opens a tree makes it a damaged treebank, whatever comes before.
  if (/^\s*\(\S*\s*\(/m.test(head) || holdsRecords(head)) return error;
  const skipping = followsTrees && !isWord ? '; --skip-bad passes over it' : '';
  if (document && !/\([A-Z]+ ?\([A-Z]/.test(head)) {
    const advice = `this is a document, not a treebank; "espalier parse" gives its trees${skipping}`;
    return new EspalierError(code, advice, { file });
  }
  const form = recognizeInput(head, true);
  // The reader itself names CoNLL-U.
  const hint = form && !reason.includes('--input') && mismatch(form, 'treebank', offered);
  return hint ? new EspalierError(code, `${reason} (${hint}${skipping})`, place) : error;
}

/** Whether a text starts as our JSON output does. */
export function holdsRecords(head: string): boolean {
  return /^\s*\[?\s*\{[^]*?(?:"brackets": ?"|\["\(ROOT)/.test(head);
}

/** What has come first on standard input, which stays to be read. */
export async function peekAtStandardInput(): Promise<string> {
  const { stdin } = process;
  if (stdin.isTTY) return '';
  await once(stdin, 'readable');
  const bytes = stdin.read() as Buffer | null;
  if (bytes) stdin.unshift(bytes);
  return bytes?.toString() ?? '';
}

/** Empty if the file cannot be read a second time. */
export async function headOf(file: string, { encoding }: TreebankOptions): Promise<string> {
  try {
    if ((await stat(file)).isFile())
      for await (const chunk of readText(file, { encoding })) return chunk;
  } catch {
    // The error that is being reported matters more.
  }
  return '';
}
