/** The workers' script is large, so it is loaded only when a worker is wanted. */
export async function loadScript(): Promise<string> {
  return (await import('./script.js')).SCRIPT;
}
