// A kernel is imported from "#kernels/NAME", which the build makes from assembly/NAME.ts. So its
// bytes are part of the code that uses it, and of that code's cache key.

const modules = new Map<string, WebAssembly.Module>();

/** A fresh instance of a kernel, with zeroed memory. */
export function instantiateKernel<Exports>(kernel: string): Exports {
  const module = modules.get(kernel) ?? new WebAssembly.Module(Buffer.from(kernel, "base64"));
  modules.set(kernel, module);
  return new WebAssembly.Instance(module).exports as Exports;
}
