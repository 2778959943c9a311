/** Threads, and a file that is read twice, have the same things to say; the user hears each once. */

/** Past this many distinct warnings, new ones are passed on without being remembered. */
const MOST_REMEMBERED = 10_000;

export function withoutRepeats(onWarning: (message: string) => void): (message: string) => void {
  const said = new Set<string>();
  return (message) => {
    if (said.has(message)) return;
    if (said.size < MOST_REMEMBERED) said.add(message);
    onWarning(message);
  };
}
