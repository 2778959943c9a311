/** All that decides the bytes of a run's output, for telling whether two runs are the same. */
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { Batch, ParseJob } from '../../batch/batch.js';
import { readModelFile } from '../model/model-files.js';
import type { Shard } from './corpus.js';

export const RELEASE = (
  createRequire(import.meta.url)('../../../package.json') as { version: string }
).version;

/** The SHA-256 of each English model that an earlier release bundled. */
const FORMER_BUNDLED_MODELS = ['c8c71b80cfb679d4c35712fc0af143b6a50cc2a777f4509e64460bd91659a198'];

export interface Identity {
  /** That which began the run. Another may go on with it, though its trees may differ. */
  release: string;
  /** The SHA-256 of the model's file. */
  model: string;
  /** The SHA-256 of the input. A pipe has none. */
  input?: string;
  /** The JSON of each option, by flag. One that is new must be absent by default, or old runs differ. */
  options: Record<string, string>;
}

/** How the input is read, beyond what the job says. */
export interface Reading {
  /** If it was given. */
  encoding?: string;
  /** The part that is wanted. */
  shard?: Shard;
  /** The format of documents, if it was given. */
  document?: string;
  /** The column of CSV, if it was given. */
  column?: string;
}

export function sha256(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/** What is hashed of a segment, to tell whether it is the same as in an earlier run. */
export function segmentKey(segment: Batch['segments'][number]): string {
  const { text, start, line, constraints, origin: { shifts, row } = {} } = segment;
  // A segment of plain text must keep the key that the first release gave it.
  return JSON.stringify([text, start, line, constraints, ...(shifts || row ? [shifts, row] : [])]);
}

export function identityOf(
  { model, options, input: format, output, documents }: ParseJob,
  input: string | undefined,
  more: Reading & { cluster?: boolean },
): Identity {
  const given = Object.entries({ ...options, input: format, output, ...documents, ...more })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]): [string, string] => [
      name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
      JSON.stringify(value),
    ]);
  return {
    release: RELEASE,
    model: sha256(model.bytes),
    input,
    options: Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1))),
  };
}

/** A short hash that is the same for every release, and differs with `salt`. */
export function fingerprint({ model, input, options }: Identity, salt: string): string {
  return sha256(JSON.stringify([model, input, options, salt])).slice(0, 12);
}

/** What to tell the user, if `what` was begun by another release than this one. */
export function releaseWarning(what: string, { release }: Identity): string | undefined {
  if (release === RELEASE) return undefined;
  return `Warning: ${what} was begun by Espalier ${release}, and goes on with ${RELEASE}, whose trees may differ.`;
}

/** Whether both runs have the bundled English model, which an upgrade has replaced between them. */
export async function isModelUpgraded(earlier: Identity, now: Identity): Promise<boolean> {
  if (earlier.model === now.model || !FORMER_BUNDLED_MODELS.includes(earlier.model)) return false;
  const preset = now.options.preset === '"accurate"' ? 'accurate' : undefined;
  return now.model === sha256((await readModelFile(undefined, { preset })).bytes);
}

/** How the earlier run differs, to follow "that run had"; nothing if it does not. */
export function difference(earlier: Identity, now: Identity): string | undefined {
  if (earlier.model !== now.model) return 'another model';
  const names = Object.keys({ ...earlier.options, ...now.options });
  const changed = names.filter((name) => earlier.options[name] !== now.options[name]);
  if (changed.length > 0) return `other options (${changed.join(', ')})`;
  return earlier.input && now.input && earlier.input !== now.input ? 'other input' : undefined;
}
