/** What a parsing thread is given, and what it gives back. All of it survives `structuredClone`. */
import type { InputSegment, SentenceRecord } from '../api/engine.js';
import type { InputKind, ParserOptions } from '../api/parser-options.js';
import type { BerkeleyOptions } from '../berkeley/command/options.js';
import type { CounterSetup, Counts } from '../count/counter.js';
import type { LatentModel } from '../grammar/model.js';
import type { DocumentFields, DocumentRecord } from './documents.js';
import type { OutputFormat } from './writers.js';

/** All that a thread needs before its first batch. */
export type BatchJob = ParseJob | BerkeleyJob;

export interface ParseJob {
  /** The model file's contents, and its name for messages. */
  model: { bytes: Uint8Array; file: string };
  /** Those for every sentence. */
  options: ParserOptions;
  /** The form of each segment. */
  input: InputKind;
  /** With a format the thread writes the final text. Without one it gives the records themselves. */
  output?: OutputFormat;
  /** Given if each segment is a JSON Lines document, whose text is in the form `input`. */
  documents?: DocumentFields;
}

export interface CountJob extends ParseJob {
  /** What to count in each tree. */
  count: CounterSetup;
}

export interface BerkeleyJob {
  /** The grammar, already read. */
  model: LatentModel;
  /** The Berkeley Parser's flags. */
  berkeley: BerkeleyOptions;
}

export interface Batch {
  /** What messages call the source. */
  file?: string;
  /** Consecutive segments of that source. */
  segments: InputSegment[];
}

/** The cluster stores this as JSON, so its fields' names are fixed. */
export interface BatchResult {
  /** The records in the job's output format; empty if it has none. */
  text: string;
  /** Without an output format: a record for each segment but the placeholders. */
  records?: SentenceRecord[];
  /** The same for a job of documents, where a blank line has none. */
  documents?: DocumentRecord<SentenceRecord>[];
  /** For a job that counts, in place of records: the counts of each segment, or null if it failed. */
  counts?: (Counts | null)[];
  /** A message for each segment that was refused. */
  failures: string[];
  /** Messages that are no failure. */
  notes?: string[];
  /** How many sentences were parsed. Blank lines and failures are none. */
  sentences?: number;
  /** How many of those have a fallback tree. */
  fallbacks?: number;
}

/** The result of a batch, from those of its parts in order. */
export function joinResults(parts: BatchResult[]): BatchResult {
  const total = (name: 'sentences' | 'fallbacks'): number =>
    parts.reduce((sum, part) => sum + (part[name] ?? 0), 0);
  return {
    text: parts.map((part) => part.text).join(''),
    records: parts.at(0)?.records && parts.flatMap((part) => part.records!),
    documents: parts.at(0)?.documents && parts.flatMap((part) => part.documents!),
    counts: parts.at(0)?.counts && parts.flatMap((part) => part.counts!),
    failures: parts.flatMap((part) => part.failures),
    notes: parts.flatMap((part) => part.notes ?? []),
    sentences: total('sentences'),
    fallbacks: total('fallbacks'),
  };
}
