/** Works on several items of a stream at once, and gives the results in the stream's order. */

/**
 * A result is given as soon as it is there, even while the stream waits. A fault in the stream comes
 * after the results before it; an abort comes at once.
 * @param ahead how many results may be unread. This bounds memory, and is the back-pressure.
 */
export async function* mapInOrder<Item, Result>(
  items: AsyncIterable<Item>,
  work: (item: Item) => Promise<Result>,
  ahead: () => number,
  signal?: AbortSignal,
): AsyncGenerator<Result, void> {
  const results: { promise: Promise<Result>; settled: boolean }[] = [];
  const sleepers: (() => void)[] = [];
  const wake = (): void => sleepers.splice(0).forEach((resume) => resume());
  const until = async (condition: () => boolean | undefined): Promise<void> => {
    while (!condition()) await new Promise<void>((resume) => sleepers.push(resume));
  };
  let [exhausted, abandoned] = [false, false];

  const feed = async (): Promise<void> => {
    for await (const item of items) {
      if (abandoned || signal?.aborted) return;
      const result = { promise: work(item), settled: false };
      const settle = (): void => ((result.settled = true), wake());
      result.promise.then(settle, settle);
      results.push(result);
      await until(() => abandoned || results.length < ahead());
      if (abandoned) return;
    }
  };
  signal?.throwIfAborted();
  const feeding = feed();
  const end = (): void => ((exhausted = true), wake());
  feeding.then(end, end);

  signal?.addEventListener('abort', wake);
  try {
    for (;;) {
      await until(() => signal?.aborted || (results.at(0)?.settled ?? exhausted));
      signal?.throwIfAborted();
      if (results.length === 0) return await feeding;
      const { promise } = results.shift()!;
      wake();
      yield await promise;
    }
  } finally {
    signal?.removeEventListener('abort', wake);
    abandoned = true;
    wake();
  }
}
