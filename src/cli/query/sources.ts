/** Which of the files that `grep` or `count` is given hold trees, and which hold text to parse. */
import { stat } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import { EspalierError } from '../../base/errors.js';
import { recognizeInput } from '../../batch/recognize-input.js';
import { documentFormatOf, isDocumentFormat } from '../../documents/formats.js';
import { documentsAmong, filesInFolder, hasTextEnding } from '../../node/corpus/folders.js';
import { inputFile, type InputFile } from '../../node/corpus/input-file.js';
import { listInputs, type InputList } from '../../node/corpus/list-inputs.js';
import { readText } from '../../node/io/decode.js';
import { isFolder } from '../../node/io/file-error.js';
import { isBesideTrees, treebankFiles } from '../../node/treebank/treebank.js';
import type { TreebankFlags } from '../flags/treebank.js';
import { refuseTextWithFiles } from '../hints/arguments.js';
import { headOf, holdsRecords, peekAtStandardInput } from '../hints/input-form.js';
import { say } from '../messages.js';
import type { TextFlags } from './flags.js';

/** Neighbouring inputs of one kind. `trees` are files or folders. */
export type Source = { trees: string[] } | { text: InputList };

type Flags = TextFlags & TreebankFlags;
/** A string is the path of a treebank. */
type Entry = InputFile | string;
type Content = 'trees' | 'prose' | 'unknown';

/** A treebank may open with comments or markup, but not with more than this many characters. */
const LONGEST_HEAD = 1 << 16;
const SIGNS_OF_TREES = [
  /(?:^|[>\t]) {0,40}\([^\s()]{0,60}\s{0,60}\([^\s()]{1,60}\s/m,
  /^\s*\([A-Z][A-Z$-]+\s/,
  /^#BOS\s|<terminals[\s>]/m,
];

/**
 * `grep` took only treebanks unless `--input` said otherwise, and then every file of a folder as one
 * stream. Where its arguments could mean that, they still do.
 */
export async function findSources(
  command: 'grep' | 'count',
  named: string[],
  flags: Flags,
): Promise<Source[]> {
  const { text, input = text === undefined ? flags.format && 'treebank' : 'text' } = flags;
  refuseTextWithFiles(text, named);
  if (text !== undefined && input === 'treebank') {
    throw new EspalierError(
      'bad-option',
      '--text is parsed; give trees in a file or on standard input',
    );
  }
  const paths = named.length > 0 ? named : ['-'];
  let sources: Source[];
  if (input === undefined) {
    sources = grouped(await detected(paths, command === 'count', flags));
  } else if (input === 'treebank') {
    sources = [{ trees: paths }];
  } else {
    const isOneStream = command === 'grep' && input !== 'jsonl' && !isDocumentFormat(input);
    const files = isOneStream ? await treebankFiles(paths) : paths;
    sources = [{ text: await listInputs(files, { format: input, onWarning: say }) }];
  }
  checkFlags(sources, flags);
  return sources;
}

function checkFlags(sources: Source[], flags: Flags): void {
  const { model, field } = flags;
  const files = sources.flatMap((source) => ('text' in source ? source.text.files : []));
  if (model !== undefined && files.length === 0) {
    throw new EspalierError('bad-option', 'a model is for parsing text; add --input text');
  }
  const forText = {
    '--function-tags': flags.functionTags,
    '--empty-elements': flags.emptyElements,
    '--preset': flags.preset,
    '--language': flags.language,
  };
  for (const [flag, value] of files.length === 0 ? Object.entries(forText) : []) {
    if (value) say(`Warning: ${flag} has no effect, since the input is parsed already.`);
  }
  if (field !== undefined && !files.some(({ format }) => format === 'csv' || format === 'jsonl')) {
    throw new EspalierError('bad-option', '--field needs a CSV file, --input csv or --input jsonl');
  }
}

/** Beside a document, or with `takesProse`, a named file of plain text is known by its content. */
async function detected(paths: string[], takesProse: boolean, flags: Flags): Promise<Entry[]> {
  const lists: (Entry[] | undefined)[] = [];
  for (const path of paths) {
    if (await isFolder(path)) lists.push(await entriesOf(path, flags));
    else if (!documentFormatOf(path)) lists.push(undefined);
    else lists.push([(await opensWithTree(path, flags)) ? path : inputFile(path)]);
  }
  const hasText = lists.some((list) => list?.some((entry) => typeof entry !== 'string'));
  const contents: Content[] = [];
  for (const [i, path] of paths.entries()) {
    const isOpen = !lists[i] && (hasText || takesProse) && hasTextEnding(path);
    contents.push(isOpen ? await contentOf(path, flags) : 'trees');
  }
  const usual = hasText || contents.includes('prose') ? 'prose' : 'trees';
  return paths.flatMap((path, i) => {
    const content = contents[i] === 'unknown' ? usual : contents[i];
    return lists[i] ?? (content === 'prose' ? inputFile(path) : path);
  });
}

/** A folder without a document is a treebank, whole. */
async function entriesOf(folder: string, flags: Flags): Promise<Entry[]> {
  const found = await filesInFolder(folder);
  const contents = new Map<string, Content>();
  const look = async (path: string): Promise<Content> => {
    if (contents.has(path)) return contents.get(path)!;
    if (!documentFormatOf(path)) contents.set(path, await contentOf(path, flags));
    else contents.set(path, (await opensWithTree(path, flags)) ? 'trees' : 'prose');
    return contents.get(path)!;
  };
  const main = found.filter(({ path }) => !relative(folder, path).split(sep).some(isBesideTrees));
  let hasDocument = false;
  for (const { path } of main.length > 0 ? main : found) {
    hasDocument ||=
      (documentFormatOf(path) || hasTextEnding(path)) && (await look(path)) === 'prose';
  }
  if (!hasDocument) return [folder];
  const trees = new Set<string>();
  for (const { path } of found) if ((await look(path)) === 'trees') trees.add(path);
  if (trees.size > 0) {
    // That flag is how a treebank with some notes among its files is read.
    if (flags.skipBad) return [folder];
    say(
      `Warning: ${folder} holds both documents and trees, such as ${[...trees][0]}; both are read.`,
    );
  }
  const others = found.filter(({ path }) => !trees.has(path));
  const documents = documentsAmong(others, folder, { onWarning: say });
  const byPath = new Map(documents.map((file) => [file.path, file]));
  return found.flatMap(({ path }): Entry | [] =>
    trees.has(path) ? path : (byPath.get(path) ?? []),
  );
}

/** For a file with a document's ending, which `convert -o trees.csv` may have written. An essay only quotes trees. */
async function opensWithTree(path: string, flags: Flags): Promise<boolean> {
  if (documentFormatOf(path) === 'docx') return false;
  return recognizeInput(await headOf(path, { encoding: flags.encoding }), true) === 'brackets';
}

/** `unknown` is what is empty, or cannot be read, or not twice. */
async function contentOf(path: string, { encoding }: Flags): Promise<Content> {
  const holdsTrees = (head: string): boolean =>
    holdsRecords(head) || SIGNS_OF_TREES.some((sign) => sign.test(head));
  let head = '';
  try {
    if (path === '-') {
      head = await peekAtStandardInput();
      return recognizeInput(head, true) === 'prose' && !holdsTrees(head) ? 'prose' : 'trees';
    }
    if (!(await stat(path)).isFile()) return 'trees';
    for await (const chunk of readText(path, { encoding, onDamage: () => undefined })) {
      head += chunk;
      if (holdsTrees(head)) return 'trees';
      if (head.length >= LONGEST_HEAD) break;
    }
  } catch {
    // Reading it in earnest reports why.
  }
  if (recognizeInput(head, true) === 'treebank') return 'trees';
  return head.trim() === '' ? 'unknown' : 'prose';
}

function grouped(entries: Entry[]): Source[] {
  const sources: Source[] = [];
  for (const entry of entries) {
    const last = sources.at(-1);
    if (typeof entry === 'string') {
      if (last && 'trees' in last) last.trees.push(entry);
      else sources.push({ trees: [entry] });
    } else if (last && 'text' in last) last.text.files.push(entry);
    else sources.push({ text: { files: [entry], isOneStream: false } });
  }
  return sources;
}

export function pathsOf(source: Source): string[] {
  return 'text' in source ? source.text.files.map(({ path }) => path) : source.trees;
}
