/** Parses the text that `grep` or `count` is given, on every core. */
import { availableParallelism } from 'node:os';
import { Model, modelFromBytes } from '../../api/model.js';
import { functionTagsOf, labelsOf, namesFunctionTag } from '../../api/model-roles.js';
import type { Batch, ParseJob } from '../../batch/batch.js';
import { DEFAULT_FIELDS } from '../../batch/documents.js';
import { InputLanguage } from '../../node/corpus/input-language.js';
import type { InputList } from '../../node/corpus/list-inputs.js';
import { ParsePool, type ParsedBatch, type PoolTask } from '../../node/corpus/parse-pool.js';
import { readInputs } from '../../node/corpus/read-inputs.js';
import { readModelFile } from '../../node/model/model-files.js';
import { INPUT_FORMATS } from '../../text/input-formats.js';
import { searchOf } from '../flags/parser-options.js';
import { formWarner } from '../hints/input-form.js';
import type { InputProgress } from '../input-progress.js';
import { INPUTS, type TextFlags } from './flags.js';

type Flags = TextFlags & { encoding?: string };

export class TextParser {
  /** Whether some file could not be read. */
  hasUnreadableFile = false;
  /** The share of the segments read so far that are parsed. Reading is well ahead of parsing. */
  private parsedShare = 1;

  private constructor(
    /** Without an output format. */
    readonly job: ParseJob,
    /** By pattern, whether it is to see function tags. */
    readonly seesFunctionTags: boolean[],
    /** The tags and phrase labels that its trees may have. */
    readonly labels: string[],
    private readonly language: InputLanguage,
    private readonly flags: Flags,
    private readonly progress: InputProgress,
  ) {}

  /** One of the `patterns` that names a function tag turns those on. */
  static async open(
    patterns: string[],
    flags: Flags,
    progress: InputProgress,
  ): Promise<TextParser> {
    const { preset, emptyElements, language } = flags;
    const model = await readModelFile(flags.model, { onWarning: progress.warn, preset });
    const contents = Model.contents(modelFromBytes(model.bytes, model.file));
    let sees = patterns.map((pattern) => flags.functionTags ?? namesFunctionTag(pattern, contents));
    if (!flags.functionTags && sees.includes(true) && functionTagsOf(contents).length === 0) {
      sees = sees.map(() => false);
      progress.warn(
        'Warning: the pattern names a function tag, but this model has none; "espalier train" learns them from a treebank that has some.',
      );
    }
    const functionTags = sees.includes(true);
    const job = {
      model,
      options: { ...searchOf(flags), functionTags, emptyElements, language },
      input: INPUT_FORMATS.find((format) => format === flags.input) ?? 'text',
    };
    const input = new InputLanguage(job, progress.warn, flags.model === undefined);
    const labels = Object.values(labelsOf(contents)).flat();
    if (emptyElements) labels.push('-NONE-');
    return new TextParser(job, sees, labels, input, flags, progress);
  }

  /** The share of the whole input that is done, if that is known. */
  get fraction(): number | undefined {
    const { read } = this.progress;
    return read && read * this.parsedShare;
  }

  /** Each file starts with a placeholder. What cannot be parsed is reported, and makes the exit status 1. */
  async *parse<Job extends ParseJob>(
    list: InputList,
    job: Job,
    task?: PoolTask<Job>,
  ): AsyncIterable<ParsedBatch> {
    const { flags, progress, language } = this;
    const { text, encoding, timeout, field = DEFAULT_FIELDS.field } = flags;
    const batches = readInputs(list, {
      ...{ text, encoding, field, language: language.language },
      ...{ opensJsonLines: true, marksDocuments: true },
      onForm: formWarner(job.input, INPUTS, progress.warn),
      onBytes: progress.onBytes,
      onWarning: progress.warn,
    });
    let [read, parsed] = [0, 0];
    async function* counted(): AsyncIterable<Batch> {
      for await (const batch of language.watch(batches)) {
        read += batch.segments.length;
        yield batch;
      }
    }
    const pool = new ParsePool(job, flags.threads ?? availableParallelism(), { timeout, task });
    for await (const done of pool.stream(counted())) {
      const { notes = [], failures } = done.result;
      notes.forEach(progress.warn);
      failures.forEach(progress.log);
      if (failures.length > 0) process.exitCode = 1;
      this.hasUnreadableFile ||= done.batch.segments.some(
        ({ fault, origin }) => fault && origin?.isPlaceholder,
      );
      this.parsedShare = (parsed += done.batch.segments.length) / read;
      yield done;
    }
  }
}
