/**
 * Reads a Java serialisation stream as data: no class is looked up and nothing is run. One pass,
 * with arrays of numbers left in place. Java Object Serialization Specification, chapter 6.
 */
import { EspalierError } from '../../base/errors.js';
import {
  JavaNumbers,
  JavaObject,
  PRIMITIVES,
  type JavaClass,
  type JavaValue,
} from './java-values.js';

/** The marks that say what comes next in a stream. */
const [NULL, REFERENCE, CLASS_DESCRIPTION, OBJECT, STRING, ARRAY, CLASS, BLOCK, END] = [
  0x70, 0x71, 0x72, 0x73, 0x74, 0x75, 0x76, 0x77, 0x78,
];
const [LONG_BLOCK, ENUM] = [0x7a, 0x7e];
const [WRITES_MORE, EXTERNAL] = [1, 4];
const BOXES = new Set(['java.lang.Short', 'java.lang.Integer', 'java.lang.Double']);
const HEADER_BYTES = 4;
const FIRST_HANDLE = 0x7e0000;

/** A grammar nests some 30 deep, and one of five cycles has about a million values. */
const MAX_NESTING = 200;
const MAX_VALUES = 30_000_000;
const MAX_ANCESTORS = 16;

/** The first value of a stream, whose header the caller has checked. */
export function readJavaStream(bytes: Uint8Array): JavaValue {
  return new StreamReader(bytes).value(0);
}

class StreamReader {
  private readonly view: DataView;
  /** What later parts of the stream can refer to; null while it is too early for that. */
  private readonly handles: JavaValue[] = [];
  private readonly classes = new Map<number, JavaClass>();
  private at = HEADER_BYTES;
  private values = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  value(depth: number): JavaValue {
    if (depth > MAX_NESTING) throw this.fault(`it nests over ${MAX_NESTING} deep`);
    const mark = this.bytes[this.take(1)];
    if (mark === NULL) return null;
    if (mark === REFERENCE) return this.handles[this.handle()];
    if (mark === ARRAY) return this.array(depth);
    if (mark === OBJECT) return this.object(depth);
    if (mark === STRING) return this.keep(this.text());
    if (mark === CLASS) return this.keep(this.requiredClass(depth).name);
    if (mark !== ENUM) throw this.fault(`it has the unknown mark ${mark}`);
    this.requiredClass(depth);
    const handle = this.handles.push(null) - 1;
    return (this.handles[handle] = this.value(depth + 1));
  }

  private fault(detail: string): EspalierError {
    const reason = `the Berkeley grammar is damaged: ${detail}, at byte ${this.at} of its contents`;
    return new EspalierError('damaged-model', reason);
  }

  /** Steps over bytes, and returns where they start. */
  private take(count: number): number {
    const start = this.at;
    if (count < 0) throw this.fault('it has a negative length');
    if (count > this.bytes.length - start) {
      const reason = 'the Berkeley grammar is truncated or damaged: its contents end too soon';
      throw new EspalierError('truncated-model', reason);
    }
    this.at += count;
    return start;
  }

  /** Values are counted against the limit before memory is allocated for them. */
  private count(values: number): void {
    if ((this.values += values) <= MAX_VALUES) return;
    throw new EspalierError('too-large', `the Berkeley grammar has over ${MAX_VALUES} values`);
  }

  private keep<Value extends JavaValue>(value: Value): Value {
    this.handles.push(value);
    return value;
  }

  private handle(): number {
    const handle = this.view.getInt32(this.take(4)) - FIRST_HANDLE;
    if (handle < 0 || handle >= this.handles.length) throw this.fault('it refers to nothing');
    return handle;
  }

  /** Java's variant of UTF-8, which codes each UTF-16 unit by itself in one to three bytes. */
  private text(): string {
    const { bytes } = this;
    const units: number[] = [];
    for (let i = this.take(this.view.getUint16(this.take(2))); i < this.at;) {
      const first = bytes[i++];
      let unit = first < 0x80 ? first : ((first & 0x1f) << 6) | (bytes[i++] & 0x3f);
      if (first >= 0xe0) unit = (unit << 6) | (bytes[i++] & 0x3f);
      units.push(unit);
    }
    return String.fromCharCode(...units);
  }

  private requiredClass(depth: number): JavaClass {
    const found = this.javaClass(depth + 1);
    if (!found) throw this.fault('a value has no class');
    return found;
  }

  private javaClass(depth: number): JavaClass | undefined {
    if (depth > MAX_NESTING) throw this.fault(`it nests over ${MAX_NESTING} deep`);
    const mark = this.bytes[this.take(1)];
    if (mark === NULL) return undefined;
    if (mark === REFERENCE) return this.classes.get(this.handle());
    if (mark !== CLASS_DESCRIPTION) throw this.fault(`it has the mark ${mark} for a class`);
    const handle = this.handles.push(null) - 1;
    const name = this.text();
    // The flags follow eight bytes of version number.
    const flags = this.bytes[this.take(9) + 8];
    if (flags & EXTERNAL) throw this.fault('a class has a format of its own');
    const fields = Array.from({ length: this.view.getUint16(this.take(2)) }, () => {
      const type = String.fromCharCode(this.bytes[this.take(1)]);
      const field = { name: this.text(), primitive: PRIMITIVES.get(type) };
      if (!field.primitive) this.value(depth + 1);
      return field;
    });
    this.count(fields.length + 1);
    this.writtenValues([], depth);
    const inherited = this.javaClass(depth + 1)?.parts ?? [];
    if (inherited.length > MAX_ANCESTORS) throw this.fault('a class has too many ancestors');
    const parts = [...inherited, { fields, writesMore: (flags & WRITES_MORE) > 0 }];
    this.classes.set(handle, { name, parts });
    return this.classes.get(handle);
  }

  private array(depth: number): JavaValue {
    const primitive = PRIMITIVES.get(this.requiredClass(depth).name[1]);
    const length = this.view.getInt32(this.take(4));
    const start = this.take(length * (primitive?.bytes ?? 1));
    if (primitive) return this.keep(new JavaNumbers(this.view, primitive, start, length));
    // Stepping over them only checked that the stream has a byte for each element.
    this.at = start;
    this.count(length);
    const elements = this.keep(new Array<JavaValue>(length));
    for (let i = 0; i < length; i++) elements[i] = this.value(depth + 1);
    return elements;
  }

  private object(depth: number): JavaValue {
    const type = this.requiredClass(depth);
    const boxed = BOXES.has(type.name) ? type.parts.at(-1)!.fields.at(0)?.primitive : undefined;
    if (boxed) return this.keep(boxed.read(this.view, this.take(boxed.bytes)));
    const object = this.keep(new JavaObject(type));
    for (const { fields, writesMore } of type.parts) {
      this.count(fields.length + 1);
      for (const { primitive } of fields) {
        object.values.push(
          primitive ? primitive.read(this.view, this.take(primitive.bytes)) : this.value(depth + 1),
        );
      }
      if (writesMore) this.writtenValues(object.written, depth);
    }
    return object;
  }

  /** What a class wrote after its fields. Collections write their sizes as raw blocks: skipped. */
  private writtenValues(values: JavaValue[], depth: number): void {
    for (let mark; (mark = this.bytes[this.take(1)]) !== END; this.count(1)) {
      if (mark === BLOCK) this.take(this.bytes[this.take(1)]);
      else if (mark === LONG_BLOCK) this.take(this.view.getInt32(this.take(4)));
      else {
        this.at--;
        values.push(this.value(depth + 1));
      }
    }
  }
}
