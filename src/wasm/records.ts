/** Stores the kernels' records by their fields' names. The classes are in generated/. */
import type { Address, Heap } from './heap.js';

interface RecordView<Fields> {
  at: Address;
  write(fields: Fields): void;
}

interface RecordType<Fields, View> {
  readonly BYTES: number;
  new (heap: Heap, at: Address): View & RecordView<Fields>;
}

/** Where a list starts, and where it ends. */
export type Range = [from: Address, to: Address];

export function storeRecord<Fields, View>(
  heap: Heap,
  Type: RecordType<Fields, View>,
  fields: NoInfer<Fields>,
): View {
  const record = new Type(heap, heap.reserve(Type.BYTES));
  record.write(fields);
  return record;
}

export function storeRecords<Fields, View>(
  heap: Heap,
  Type: RecordType<Fields, View>,
  list: readonly NoInfer<Fields>[],
): Range {
  const from = heap.reserve(list.length * Type.BYTES);
  const record = new Type(heap, from);
  for (const fields of list) {
    record.write(fields);
    record.at += Type.BYTES;
  }
  return [from, record.at];
}

/** Stores lists end to end. List `i` lies from the `i`th address up to the next. */
export function storeRecordLists<Fields, View>(
  heap: Heap,
  Type: RecordType<Fields, View>,
  lists: readonly (readonly NoInfer<Fields>[])[],
): Address[] {
  const [first] = storeRecords(heap, Type, lists.flat() as Fields[]);
  const addresses = [first];
  lists.forEach((list, i) => addresses.push(addresses[i] + list.length * Type.BYTES));
  return addresses;
}
