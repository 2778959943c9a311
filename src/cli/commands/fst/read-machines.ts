/** The files of `espalier fst`: symbol tables, and transducers as text or in binary. */
import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { EspalierError } from '../../../base/errors.js';
import { readFst, readSymbols, type SymbolTable, type Transducer } from '../../../fst.js';
import type { DecodeOptions, ReadTextOptions } from '../../../node/io/decode.js';
import { fileError, sourceName } from '../../../node/io/file-error.js';
import { readWhole } from '../../../node/io/read-whole.js';
import {
  countArcForms,
  isAcceptor,
  isClearlyTransducer,
} from '../../../transducer/read/arc-form.js';
import { isOpenFstFile } from '../../../transducer/read/binary.js';
import type { LabelKind } from '../../../transducer/read/tape.js';

export interface FileFlags {
  isymbols?: string[];
  osymbols?: string[];
  acceptor?: boolean;
  acceptorFile?: string[];
  labels?: LabelKind;
  epsilon?: string;
}

const MOST_BYTES = 1_000_000_000;
/** Text is decoded in pieces of this size, and a legacy encoding is guessed from one of them. */
const PIECE_BYTES = 1 << 18;

async function collect(stream: AsyncIterable<Buffer>, file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    if ((size += chunk.length) > MOST_BYTES) {
      const reason = `this file is longer than the limit of ${MOST_BYTES / 1e6} million bytes`;
      throw new EspalierError('too-large', reason, { file });
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function* piecesOf(bytes: Buffer): Iterable<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

/** A binary file's bytes, or any other's text. The source is read only once, since it may be a pipe. */
async function readContent(source: string, decoding: DecodeOptions): Promise<Buffer | string> {
  const file = sourceName(source);
  let bytes: Buffer;
  try {
    bytes = await collect(source === '-' ? process.stdin : createReadStream(source), file);
    if (bytes[0] === 0x1f && bytes[1] === 0x8b)
      bytes = await collect((await import('node:zlib')).createGunzip().end(bytes), file);
  } catch (error) {
    throw fileError(error, file);
  }
  if (isOpenFstFile(bytes)) return bytes;
  const options: ReadTextOptions = { ...decoding, bytes: Readable.from(piecesOf(bytes)) };
  return (await readWhole(source, options)).text;
}

async function readTables(
  sources: string[] = [],
  machines: number,
  decoding: DecodeOptions,
): Promise<SymbolTable[]> {
  if (sources.length > 1 && sources.length !== machines) {
    const reason = `give one symbol table for all machines or ${machines}, not ${sources.length}`;
    throw new EspalierError('bad-option', reason);
  }
  const read: SymbolTable[] = [];
  for (const source of sources) {
    const { text, file } = await readWhole(source, decoding);
    read.push(readSymbols(text, { file }));
  }
  return read;
}

function isAmong(file: string, files: string[]): boolean {
  return files.some((other) => resolve(other) === resolve(file));
}

/** Whether the flags make this file an acceptor. Undefined leaves it to the reader, which may warn. */
function acceptorSetting(source: string, text: string, flags: FileFlags): boolean | undefined {
  if (flags.acceptorFile)
    return isAmong(source, flags.acceptorFile) || isAcceptor(countArcForms(text));
  return flags.acceptor && !isClearlyTransducer(countArcForms(text));
}

export async function readMachines(
  sources: string[],
  flags: FileFlags,
  decoding: DecodeOptions,
): Promise<Transducer[]> {
  const { isymbols, osymbols, labels, epsilon, acceptorFile } = flags;
  const stranger = acceptorFile?.find((file) => !isAmong(file, sources));
  if (stranger !== undefined) {
    const reason = '--acceptor-file must name one of the transducers that are given';
    throw new EspalierError('bad-option', reason, { file: stranger });
  }
  const inputs = await readTables(isymbols, sources.length, decoding);
  const outputs = await readTables(osymbols, sources.length, decoding);
  const machines: Transducer[] = [];
  for (const [m, source] of sources.entries()) {
    const [content, file] = [await readContent(source, decoding), sourceName(source)];
    const symbols = {
      inputSymbols: inputs[m] ?? inputs[0],
      outputSymbols: outputs[m] ?? outputs[0],
    };
    const acceptor =
      typeof content === 'string' ? acceptorSetting(source, content, flags) : flags.acceptor;
    machines.push(
      readFst(content, {
        acceptor,
        labels,
        epsilon,
        ...symbols,
        file,
        onWarning: decoding.onWarning,
      }),
    );
  }
  return machines;
}
