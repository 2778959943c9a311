/** What the cluster keeps in Redis. docs/reference/stored-files.md gives the keys. */
import { deflateSync, inflateSync } from 'node:zlib';
import { EspalierError } from '../../base/errors.js';
import type { Identity } from '../corpus/identity.js';

export const VERSION = 1;
/** That of the jobs of a run whose output the first release's workers would get wrong. They refuse it. */
export const JOB_VERSION = 2;

export type RunKind = 'parse' | 'train';

export interface RunRecord<Settings = unknown> {
  /** Of the stored format. */
  version: number;
  /** Whether it parses or trains. */
  kind: RunKind;
  /** What the user calls it. */
  name: string;
  /** The name and a hash of `identity`, so that no job is taken for one of another run. */
  id: string;
  /** `identity.model` is the SHA-256 of the run's payload: its model, or its trees. */
  identity: Identity;
  /** All else that a worker needs. */
  settings: Settings;
}

export interface JobData {
  /** The lowest that holds its run's jobs. */
  version: number;
  /** The run's name. */
  name: string;
  /** The run's id. */
  run: string;
  /** Packed, as is a job's result. */
  body: string;
}

/** Any release can parse a job. The grammars of a product fit together only if one trains them all. */
export function queueName(kind: RunKind, release: string): string {
  return kind === 'parse' ? `parse-v${VERSION}` : `train-${release}`;
}

export function checkVersion(
  { version }: { version: number },
  what: string,
  latest = VERSION,
): void {
  if (version >= VERSION && version <= latest) return;
  const reason = `${what} has format version ${version}, and this Espalier reads ${latest}; upgrade the package`;
  throw new EspalierError('cluster', reason);
}

/** JSON has no infinity; as a limit, the largest number does as well. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => (item === Infinity ? Number.MAX_VALUE : item));
}

/** Zlib makes trees several times smaller, and its checksum guards them. BullMQ stores only text. */
export function packed(data: string | Uint8Array): string {
  return deflateSync(data, { level: 1 }).toString('base64');
}

export function unpacked(text: string): Buffer {
  try {
    return inflateSync(Buffer.from(text, 'base64'));
  } catch {
    throw new EspalierError('cluster', 'a job in Redis is damaged; cancel its run and start again');
  }
}
