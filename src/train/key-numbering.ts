/** Numbers 32-bit keys in the order in which they first appear. With a million, a Map is far slower. */
export class KeyNumbering {
  /** By number. */
  readonly keys: number[] = [];
  /** Open addressing, at most half full. A slot is a key, then its number plus 1. */
  private slots = new Int32Array(1 << 16);

  numberOf(key: number): number {
    const slot = this.slotOf(key | 0);
    if (this.slots[slot + 1] > 0) return this.slots[slot + 1] - 1;
    this.slots[slot] = key;
    this.slots[slot + 1] = this.keys.push(key);
    if (4 * this.keys.length > this.slots.length) this.grow();
    return this.keys.length - 1;
  }

  /** The key's slot, or the free one where it belongs. */
  private slotOf(key: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (Math.imul(key, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
    while (slots[slot + 1] > 0 && slots[slot] !== key) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const full = this.slots;
    this.slots = new Int32Array(2 * full.length);
    for (let from = 0; from < full.length; from += 2) {
      if (full[from + 1] === 0) continue;
      const slot = this.slotOf(full[from]);
      this.slots[slot] = full[from];
      this.slots[slot + 1] = full[from + 1];
    }
  }
}
