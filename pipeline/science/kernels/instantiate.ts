// A kernel is imported from "#kernels/NAME", which the build makes from assembly/NAME.ts. So its
// bytes are part of the code that uses it, and of that code's cache key.

import { RunError } from "../../errors.ts";

const modules = new Map<string, WebAssembly.Module>();

/** A fresh instance of a kernel, with zeroed memory. */
export function instantiateKernel<Exports>(kernel: string): Exports {
  const module = modules.get(kernel) ?? new WebAssembly.Module(Buffer.from(kernel, "base64"));
  modules.set(kernel, module);
  try {
    return new WebAssembly.Instance(module).exports as Exports;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RunError(
      "a kernel could not reserve its memory; raise ulimit -v, use fewer workers, or start Node with --disable-wasm-trap-handler",
    );
  }
}
