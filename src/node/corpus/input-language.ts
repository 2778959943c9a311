/** The language in which a run's text is cut, and the warning for text that its model cannot parse. */
import { isEnglishModel, languageFor, NOT_ENGLISH } from '../../api/model-language.js';
import { Model, modelFromBytes, type Contents } from '../../api/model.js';
import type { Batch, ParseJob } from '../../batch/batch.js';
import { isPlainlyForeign, SAMPLE_LENGTH } from '../../text/language/foreign.js';
import type { Language } from '../../text/language/language.js';

export class InputLanguage {
  /** Absent for English. */
  readonly language: Language | undefined;
  /** Decoded when it is first needed. */
  private model: Contents | undefined;
  /** Whether the input is known not to be English, so that no more need be looked at. */
  private isSettled = false;

  /** `isBundled` spares decoding a model that is known to be English. */
  constructor(
    private readonly job: Pick<ParseJob, 'model' | 'options'>,
    private readonly onWarning: (message: string) => void,
    isBundled = false,
  ) {
    const tag = job.options.language;
    this.language = isBundled && tag === undefined ? undefined : languageFor(this.contents(), tag);
  }

  /** Warns of the first text that is plainly not English, if the model is. `file` is its name. */
  check(text: string, file?: string): void {
    if (this.isSettled || !isPlainlyForeign(text)) return;
    this.isSettled = true;
    if (!isEnglishModel(this.contents())) return;
    this.onWarning(`Warning: ${file ? `${file}: this` : 'this text'} ${NOT_ENGLISH}.`);
  }

  /** Passes each batch on at once, and checks the start of each file. */
  async *watch(batches: AsyncIterable<Batch>): AsyncIterable<Batch> {
    let [file, sample] = [undefined as string | undefined, ''];
    const checkShort = (): void => void (sample.length < SAMPLE_LENGTH && this.check(sample, file));
    for await (const batch of batches) {
      if (batch.file !== file) {
        checkShort();
        [file, sample] = [batch.file, ''];
      }
      for (const { text } of batch.segments) {
        if (sample.length >= SAMPLE_LENGTH) break;
        sample += `${text.slice(0, SAMPLE_LENGTH)} `;
        if (sample.length >= SAMPLE_LENGTH) this.check(sample, file);
      }
      yield batch;
    }
    checkShort();
    this.checkGivenLanguage();
  }

  /** Users take the option for a choice of model, and try it on a text too short for `check`. */
  private checkGivenLanguage(): void {
    const tag = this.job.options.language;
    if (this.isSettled || !this.language || !tag || !isEnglishModel(this.contents())) return;
    this.isSettled = true;
    this.onWarning(
      `Warning: the model parses English, and the language "${tag}" only says how text is cut; train a model on a treebank of that language.`,
    );
  }

  private contents(): Contents {
    const { bytes, file } = this.job.model;
    return (this.model ??= Model.contents(modelFromBytes(bytes, file)));
  }
}
