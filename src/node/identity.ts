/** All that decides the bytes of a run's output, for telling whether two runs are the same. */
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { ParseJob } from '../api/render.js';
import type { Shard } from './corpus.js';

export const RELEASE = (createRequire(import.meta.url)('../../package.json') as { version: string })
  .version;

export interface Identity {
  release: string;
  /** SHA-256, as is `input`, which a pipe does not have. */
  model: string;
  input?: string;
  /** The JSON of each option that was given, by the name of its flag. */
  options: Record<string, string>;
}

export function sha256(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

export function identityOf(
  { model, options, input: format, output, documents }: ParseJob,
  input: string | undefined,
  more: { encoding?: string; shard?: Shard; cluster?: boolean },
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
    options: Object.fromEntries(given),
  };
}

/** How the earlier run differs, to follow "that run had"; nothing if it does not. */
export function difference(earlier: Identity, now: Identity): string | undefined {
  if (earlier.release !== now.release) return `another release of Espalier, ${earlier.release}`;
  if (earlier.model !== now.model) return 'another model';
  const names = Object.keys({ ...earlier.options, ...now.options });
  const changed = names.filter((name) => earlier.options[name] !== now.options[name]);
  if (changed.length > 0) return `other options (${changed.join(', ')})`;
  return earlier.input && now.input && earlier.input !== now.input ? 'other input' : undefined;
}
