/** Unzips a `.gr` file, and stops as soon as it shows itself to be something else or too large. */
import { EspalierError } from '../../base/errors.js';
import { tooLarge } from './grammar.js';

/** Java's magic number and version, and the start of an object of the one class that is stored. */
const OPENING = '\xac\xed\x00\x05sr\x00\x22edu.berkeley.nlp.PCFGLA.ParserData';

/** A grammar of five cycles unzips to 28 MB, and none has been seen to grow twentyfold. */
const MAX_BYTES = 1 << 30;
const MAX_GROWTH = 200;

function checkOpening(bytes: Uint8Array): void {
  if (OPENING.startsWith(String.fromCharCode(...bytes.subarray(0, OPENING.length)))) return;
  const reason =
    'this is neither an Espalier model nor a Berkeley grammar: it does not hold a Java ' +
    'serialisation of ParserData';
  throw new EspalierError('foreign-model', reason);
}

/** The Java stream in a file, which may have been unzipped already. */
export async function unzipGrammar(file: Uint8Array): Promise<Uint8Array> {
  const stream = file[0] === 0x1f ? await unzip(file) : file;
  checkOpening(stream);
  return stream;
}

async function unzip(file: Uint8Array): Promise<Uint8Array> {
  const limit = Math.min(MAX_BYTES, file.length * MAX_GROWTH);
  const reader = unzipper(file).getReader();
  // A whole file ends with its unzipped size.
  const stated = file.slice(-4).reduceRight((size, byte) => size * 256 + byte, 0);
  let bytes = new Uint8Array(stated <= limit ? stated : 0);
  let length = 0;
  try {
    for (let next; !(next = await reader.read()).done;) {
      const end = length + next.value.length;
      if (end > limit) throw tooLarge(`${limit} bytes unzipped, which no grammar of its size has`);
      if (end > bytes.length) {
        const larger = new Uint8Array(Math.min(limit, end * 2));
        larger.set(bytes.subarray(0, length));
        bytes = larger;
      }
      bytes.set(next.value, length);
      if (length < OPENING.length) checkOpening(bytes.subarray(0, end));
      length = end;
    }
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    if (error instanceof EspalierError) throw error;
    const reason = 'the Berkeley grammar is truncated or damaged: it does not unzip; copy it again';
    throw new EspalierError('damaged-model', reason);
  }
  return bytes.subarray(0, length);
}

/** Fed a piece at a time, since each piece is unzipped whole whether or not it is then read. */
function unzipper(file: Uint8Array): ReadableStream<Uint8Array> {
  const PIECE = 1 << 16;
  let at = 0;
  const pieces = new ReadableStream<Uint8Array<ArrayBuffer>>({
    pull(controller) {
      if (at >= file.length) controller.close();
      else controller.enqueue(file.slice(at, (at += PIECE)));
    },
  });
  return pieces.pipeThrough(new DecompressionStream('gzip'));
}
