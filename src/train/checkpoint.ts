/** Checkpoints of a training run. A run that resumes from one ends with the same model. */
import { EspalierError } from '../base/errors.js';
import { checksum, pack, unpack, type FileKind } from '../base/container.js';
import type { Grammar } from '../grammar/model.js';
import type { Refinement } from '../grammar/projection.js';
import type { GrammarState } from './em/cycle.js';
import type { TrainedGuide } from './guide/training.js';

export interface CheckpointStore {
  load(): Promise<Uint8Array | undefined>;
  save(bytes: Uint8Array): Promise<void>;
}

/** All that a run has finished so far. */
export interface Checkpoint {
  /** A checksum of the trees and options. */
  fingerprint: number;
  /** Null until it is trained, or if there is to be none. */
  guide: TrainedGuide | null;
  /** Those that are complete. */
  grammars: Grammar[];
  /** The first grammar's levels. */
  hierarchy: Refinement[];
  /** By cycle of the first grammar, if there are development trees. */
  devF1: number[];
  /** The grammar in training, after its last whole cycle. */
  stage: GrammarState | null;
}

const CHECKPOINT_FILE: FileKind = { magic: 'ESPCHECK', version: 1, name: 'checkpoint' };

export function fingerprintOf(data: unknown): number {
  return checksum(new Int32Array(pack(CHECKPOINT_FILE, data).buffer));
}

export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  return pack(CHECKPOINT_FILE, checkpoint);
}

/** Null if the bytes are damaged, or come from other trees or options. */
export function decodeCheckpoint(bytes: Uint8Array, fingerprint: number): Checkpoint | null {
  try {
    const checkpoint = unpack(CHECKPOINT_FILE, bytes) as Checkpoint;
    return checkpoint.fingerprint === fingerprint ? checkpoint : null;
  } catch (error) {
    if (error instanceof EspalierError) return null;
    throw error;
  }
}
