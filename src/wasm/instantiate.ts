/** Starts one of the embedded WebAssembly modules on a memory, which several may share. */

export function instantiate(base64: string, memory: WebAssembly.Memory): WebAssembly.Exports {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
  return instance.exports;
}
