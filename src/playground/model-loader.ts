/** Getting a model into the worker: the site's own with its progress shown, or a user's file. */
import { download } from '../base/file-source.js';
import type { ModelBytes, ModelSummary } from './model-session.js';
import { byId, make, sentenceOf } from './dom.js';
import type { WorkerClient } from './worker-client.js';

export interface LoadedModel extends ModelSummary {
  /** Kept, so that another worker can load it too. */
  file: ModelBytes;
}

const SITE_MODEL = 'model.espalier';
const MOST_BYTES = 1e9;

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export class ModelLoader {
  /** Set once a user's model is in the worker, which the site's must then not replace. */
  private ownName: string | undefined;
  /** Settles when the user's latest file has been loaded or refused. */
  private reading = Promise.resolve();

  constructor(
    private readonly remote: WorkerClient,
    private readonly onLoad: (model: LoadedModel) => void,
  ) {
    const picker = byId<HTMLInputElement>('file');
    byId('choose').onclick = () => picker.click();
    picker.onchange = async () => {
      await (this.reading = this.loadOwn(picker.files?.[0]));
      picker.value = '';
    };
    document.ondragover = document.ondrop = (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type === 'drop') this.reading = this.loadOwn(event.dataTransfer.files[0]);
    };
  }

  async loadFromSite(): Promise<void> {
    const progress = byId<HTMLProgressElement>('progress');
    try {
      const bytes = await download(SITE_MODEL, (loaded, total = 0) => {
        // A host that compresses the file announces fewer bytes than arrive.
        if (loaded > total) progress.removeAttribute('value');
        else progress.value = loaded / total;
        const share = megabytes(loaded) + (loaded > total ? '' : ` of ${megabytes(total)}`);
        byId('loading-text').textContent = `Loading the model: ${share} MB`;
      });
      await this.reading;
      if (this.ownName === undefined) await this.load({ bytes, name: SITE_MODEL });
    } catch (error) {
      byId('loading').hidden = true;
      if (this.ownName === undefined) byId('error').textContent = sentenceOf(error);
    }
  }

  private async loadOwn(file: File | undefined): Promise<void> {
    if (!file) return;
    const { name, size } = file;
    const fault = byId('model-error');
    fault.textContent = '';
    byId('model-status').textContent = `Reading ${name}…`;
    try {
      if (size > MOST_BYTES) throw new Error(`${name}: a model may have at most 1 GB`);
      await this.load({ bytes: new Uint8Array(await file.arrayBuffer()), name });
      this.ownName = name;
    } catch (error) {
      fault.textContent = sentenceOf(error);
      fault.scrollIntoView({ block: 'nearest' });
    }
    byId('model-status').textContent = this.ownName ?? '';
  }

  private async load(file: ModelBytes): Promise<void> {
    const summary = await this.remote.call('load', file);
    const size = `${megabytes(file.bytes.length)} MB`;
    byId('loading').hidden = true;
    byId('model').replaceChildren(file.name, ` is ${summary.facts} (${size}).`);
    byId('credits').replaceChildren(...summary.credits.map((credit) => make('li', {}, credit)));
    this.onLoad({ ...summary, file });
  }
}
