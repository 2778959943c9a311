/** Parses a batch of segments, counts what happened, and writes the records if the job has a format. */
import { Engine, type InputSegment, type OnRefusal, type SentenceRecord } from '../api/engine.js';
import { modelFromBytes } from '../api/model.js';
import type { Batch, BatchResult, ParseJob } from './batch.js';
import { parseDocument, writeDocument } from './documents.js';
import { writerOf } from './writers.js';

export function createBatchParser(job: ParseJob): (batch: Batch) => BatchResult {
  const { input, output, documents } = job;
  const writer = output && writerOf(output);
  const notes: string[] = [];
  const engine = new Engine(modelFromBytes(job.model.bytes, job.model.file), {
    ...job.options,
    ...writer?.implies,
    onWarning: (note) => notes.push(note),
  });
  const write = (record: SentenceRecord, segment: InputSegment): string | undefined =>
    writer!.sentence!(record, segment, input);
  const asJson = (record: SentenceRecord, segment: InputSegment): string =>
    JSON.stringify(output === 'json' ? record : (write(record, segment) ?? ''));
  const asLine = (text: string | undefined): string => (text === undefined ? '' : text + '\n');

  return ({ file, segments }) => {
    const counts = { failures: [] as string[], sentences: 0, fallbacks: 0 };
    const refuse: OnRefusal = (error) => {
      if (error.code === 'bad-option') throw error;
      const { message } = error.at({ file });
      counts.failures.push(message);
      return message;
    };
    /** Each record is converted at once, so that a long document's trees are not all held. */
    function parse<T>(
      all: InputSegment[],
      convert: (record: SentenceRecord, segment: InputSegment) => T,
    ): T[] {
      const converted: T[] = [];
      for (const record of engine.parseSegments(all, input, {}, refuse)) {
        if (record.tokens.length > 0) counts.sentences++;
        if (record.fallback !== null) counts.fallbacks++;
        converted.push(convert(record, all[converted.length]));
      }
      return converted;
    }

    const result: Pick<BatchResult, 'text' | 'records' | 'documents'> = { text: '' };
    if (!documents) {
      if (writer) result.text = parse(segments, write).map(asLine).join('');
      else result.records = parse(segments, (record) => record);
    } else if (writer) {
      for (const line of segments) {
        const document = parseDocument(line, documents, input, (all) => parse(all, asJson), refuse);
        result.text += asLine(document ? writeDocument(document) : '');
      }
    } else {
      result.documents = segments.flatMap(
        (line) =>
          parseDocument(line, documents, input, (all) => parse(all, (record) => record), refuse) ??
          [],
      );
    }
    return { ...result, ...counts, notes: notes.splice(0) };
  };
}
