/** Getting a model into the parser's worker: one of the site's, with its progress shown, or a user's file. */
import type { AddressField } from '../page/address.js';
import { hideAlert, showAlert } from '../page/alert.js';
import { byId, make } from '../page/dom.js';
import { pickFiles } from '../page/file-input.js';
import type { Remote } from '../worker/client.js';
import type { ModelFile, ModelSession, ModelSummary } from '../worker/model-session.js';
import type { FileSource } from '../worker/read-file.js';
import { fetchModel } from './model-cache.js';

export interface LoadedModel extends ModelSummary {
  /** Kept, so that another worker can load it too. */
  file: ModelFile;
}

/** By their values in the menu. A site that was made for one model has no `accurate` there. */
const SITE_MODELS = {
  default: { name: 'model.espalier', preset: undefined, title: 'the model' },
  accurate: { name: 'model-large.espalier', preset: 'accurate', title: 'the accurate model' },
} as const;
const MOST_BYTES = 1e9;

type Choice = keyof typeof SITE_MODELS | 'own';

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export async function isModelFile({ name, blob }: FileSource): Promise<boolean> {
  const opening = await blob
    .slice(0, 8)
    .text()
    .catch(() => '');
  return opening === 'ESPALIER' || /\.(?:espalier|gr)(?:\.gz)?$/i.test(name);
}

export class ModelLoader {
  /** For the address. A user's own model is in no link. */
  readonly field: AddressField = {
    usual: 'default',
    get: () => (this.menu.value === 'accurate' ? 'accurate' : 'default'),
    set: (value) => {
      if (value === this.field.get()) return;
      this.menu.value = value === 'accurate' ? value : 'default';
      this.menu.value ||= 'default';
    },
  };
  /** Names the model that is wanted. */
  private readonly menu = byId<HTMLSelectElement>('model-menu');
  /** The one in the worker. */
  private loaded: { choice: Choice; model: LoadedModel } | undefined;
  /** The user's last file that loaded. */
  private own: ModelFile | undefined;
  /** Settles when all that was asked for has loaded or failed. One load follows another. */
  private queue = Promise.resolve();

  constructor(
    private readonly remote: Remote<ModelSession>,
    private readonly onLoad: (model: LoadedModel) => void,
  ) {
    this.menu.onchange = () => this.followMenu();
    pickFiles('choose', 'file', ([file]) => this.loadOwn(file));
  }

  /** Once whatever is loading has loaded. */
  async current(): Promise<LoadedModel> {
    await this.queue;
    if (!this.loaded) throw new Error('there is no model to parse it with');
    return this.loaded.model;
  }

  /** The default model comes first in any case, so that there is soon a tree to see. */
  followMenu(): void {
    this.enqueue(async () => {
      if (!this.loaded) await this.loadChoice('default');
      await this.loadChoice(this.menu.value as Choice);
    });
  }

  loadOwn({ name, blob }: FileSource): void {
    this.enqueue(async () => {
      if (blob.size > MOST_BYTES) throw new Error(`${name}: a model may have at most 1 GB`);
      showProgress(`Reading ${name}…`);
      const file = { bytes: new Uint8Array(await blob.arrayBuffer()), name };
      await this.load('own', file);
      this.own = file;
      this.menu.querySelector('[value=own]')?.remove();
      this.menu.append(make('option', { value: 'own', selected: true }, name));
    });
  }

  private enqueue(step: () => Promise<void>): void {
    this.queue = this.queue.then(async () => {
      try {
        await step();
      } catch (error) {
        this.menu.value = this.loaded?.choice ?? 'default';
        showAlert(error);
      }
      byId('loading').hidden = true;
    });
  }

  private async loadChoice(choice: Choice): Promise<void> {
    if (choice === this.loaded?.choice) return;
    if (choice === 'own') return this.load(choice, this.own!);
    const { name, preset, title } = SITE_MODELS[choice];
    showProgress(`Loading ${title}…`);
    const { bytes, settle } = await fetchModel(name, (loaded, total = 0) => {
      // A host that compresses the file announces fewer bytes than arrive.
      const [whole, share] = loaded > total ? [''] : [` of ${megabytes(total)}`, loaded / total];
      showProgress(`Loading ${title}: ${megabytes(loaded)}${whole} MB`, share);
    });
    try {
      await this.load(choice, { bytes, name, preset });
    } finally {
      await settle(this.loaded?.choice === choice);
    }
  }

  private async load(choice: Choice, file: ModelFile): Promise<void> {
    const model = { ...(await this.remote.load(file)), file };
    this.loaded = { choice, model };
    hideAlert();
    byId('model').replaceChildren(
      `${file.name} is ${model.facts} (${megabytes(file.bytes.length)} MB).`,
    );
    byId('credits').hidden = model.credits.length === 0;
    byId('credits').lastElementChild!.replaceChildren(
      ...model.credits.map((credit) => make('li', {}, credit)),
    );
    this.onLoad(model);
  }
}

function showProgress(text: string, share?: number): void {
  const progress = byId<HTMLProgressElement>('progress');
  if (share === undefined) progress.removeAttribute('value');
  else progress.value = share;
  byId('loading-text').textContent = text;
  byId('loading').hidden = false;
}
