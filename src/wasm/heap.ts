/** The kernels with their memory, which is handed out like a stack: reset `top` to free it. */
import { EspalierError } from '../base/errors.js';
import { link, type Kernels } from './generated/main.js';

/** A byte offset into the kernels' memory. */
export type Address = number;

const PAGE = 65536;
const MAX_PAGES = 65536;
/** In pages. The default model fits in one step, and past 32 MB V8 runs its collector. */
const STEP = 440;
/** The kernels' constant tables lie below this. */
const BASE = PAGE;

type Numbers = Uint8Array | Int8Array | Uint16Array | Int32Array | Uint32Array | Float32Array;

export function createMemory(shared: boolean): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 2, maximum: MAX_PAGES, shared });
}

/** The bytes of an f32 vector padded to whole SIMD vectors. */
export function paddedBytes(floats: number): number {
  return ((floats + 3) & ~3) * 4;
}

/** Growing replaces the views, so never hold one across an allocation. */
export class Heap {
  readonly kernels: Kernels;
  top: Address = BASE;
  u8!: Uint8Array;
  u16!: Uint16Array;
  i16!: Int16Array;
  u32!: Uint32Array;
  i32!: Int32Array;
  f32!: Float32Array;
  f64!: Float64Array;

  constructor(readonly memory: WebAssembly.Memory = createMemory(false)) {
    this.kernels = link(memory);
    this.grow(0);
  }

  /** With 0 pages, catches up with what another thread has grown. */
  grow(pages: number): void {
    this.memory.grow(pages);
    const { buffer } = this.memory;
    this.u8 = new Uint8Array(buffer);
    this.u16 = new Uint16Array(buffer);
    this.i16 = new Int16Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }

  /** Room with any old contents. Pages cost no real memory until they are written. */
  reserve(bytes: number, alignment = 16): Address {
    const start = Math.ceil(this.top / alignment) * alignment;
    const end = start + bytes;
    if (end > this.u8.length) {
      const pages = this.u8.length / PAGE;
      const needed = Math.ceil(end / PAGE);
      if (needed >= MAX_PAGES) {
        throw new EspalierError('too-large', "this needs more than WebAssembly's 4 GB of memory");
      }
      this.grow(Math.min(MAX_PAGES - 1, Math.max(needed, Math.ceil(pages * 1.5) + STEP)) - pages);
    }
    this.top = end;
    return start;
  }

  zeros(bytes: number): Address {
    const whole = Math.ceil(bytes / 16) * 16;
    const start = this.reserve(whole, 64);
    this.kernels.clear(start, whole);
    return start;
  }

  copy(values: Numbers): Address {
    const start = this.reserve(values.byteLength);
    this.u8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
    return start;
  }

  /** A list of 32-bit integers or addresses. */
  list(values: readonly number[]): Address {
    const start = this.reserve(values.length * 4);
    this.u32.set(values, start / 4);
    return start;
  }

  /** Frees whatever `work` allocates. */
  withScratch<Result>(work: () => Result): Result {
    const { top } = this;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }
}
