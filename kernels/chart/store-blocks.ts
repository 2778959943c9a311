/** Makes a pass's blocks from a grammar's tables. In TypeScript, the loop would slow the start. */
import { StoredBlock } from './chart';

@unmanaged
export class RuleTables {
  rules: i32;
  /** i32 [rule] */
  parents: usize;
  /** u16 [symbol] */
  substates: usize;
  /** u32 [symbol]: its first substate among those of all symbols. */
  offsets: usize;
  /** u32 [rule + 1]: its first among the `quads`. */
  quadStarts: usize;
  /** u16 */
  quads: usize;
  /** u32 [rule]: its first among the `codes`. 0 if the weights are not coded. */
  codeStarts: usize;
  /** u8 */
  codes: usize;
  /** f32 [substate] */
  norms: usize;
}

/** Each block's weights follow the last one's, from `weights` on. Returns how many there are. */
export function storeBlocks(blocks: usize, tables: RuleTables, weights: usize): u32 {
  let count: usize = 0;
  for (let o: usize = 0, end = (<usize>tables.rules) << 2; o < end; o += 4) {
    const block = changetype<StoredBlock>(blocks);
    const parent = <usize>load<i32>(tables.parents + o);
    const firstQuad = load<u32>(tables.quadStarts + o);
    const quads = load<u32>(tables.quadStarts + o, 4) - firstQuad;
    const parents = <u32>load<u16>(tables.substates + (parent << 1));
    block.parents = parents;
    block.bytes = quads << 4;
    block.quads = tables.quads + (firstQuad << 1);
    block.weights = weights + (count << 2);
    block.codes = tables.codeStarts == 0 ? 0 : tables.codes + load<u32>(tables.codeStarts + o);
    block.firstBit = count;
    block.norms = tables.norms + (load<u32>(tables.offsets + (parent << 2)) << 2);
    count += (parents * quads) << 2;
    blocks += offsetof<StoredBlock>();
  }
  return <u32>count;
}
