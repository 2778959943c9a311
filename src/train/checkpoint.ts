/** All that a training run has finished, stored so that a run which goes on gives the same model. */
import { EspalierError } from '../base/errors.js';
import { checksum, pack, unpack, type FileKind } from '../base/container.js';
import type { Grammar } from '../grammar/model.js';
import type { Refinement } from '../grammar/projection.js';
import type { Stage } from './em/cycle.js';
import type { TrainedGuide } from './guide/training.js';

export interface CheckpointStore {
  load(): Promise<Uint8Array | undefined>;
  save(bytes: Uint8Array): Promise<void>;
}

export interface Finished {
  /** Of the trees and options. */
  fingerprint: number;
  guide: TrainedGuide | null;
  grammars: Grammar[];
  /** Of the first grammar. */
  hierarchy: Refinement[];
  devF1: number[];
  /** The grammar in training. */
  stage: Stage | null;
}

const CHECKPOINT_FILE: FileKind = { magic: 'ESPCHECK', version: 1, name: 'checkpoint' };

export function fingerprintOf(data: unknown): number {
  return checksum(new Int32Array(pack(CHECKPOINT_FILE, data).buffer));
}

export function encodeCheckpoint(finished: Finished): Uint8Array {
  return pack(CHECKPOINT_FILE, finished);
}

/** Null if the bytes are damaged, or come from other trees or options. */
export function decodeCheckpoint(bytes: Uint8Array, fingerprint: number): Finished | null {
  try {
    const finished = unpack(CHECKPOINT_FILE, bytes) as Finished;
    return finished.fingerprint === fingerprint ? finished : null;
  } catch (error) {
    if (error instanceof EspalierError) return null;
    throw error;
  }
}
