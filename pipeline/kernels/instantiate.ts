import { readFileSync } from "node:fs";
import { builtFile } from "../paths.ts";

const modules = new Map<string, WebAssembly.Module>();

/**
 * A fresh instance, with zeroed memory, of the kernel assembly/<name>.ts.
 * Pass the name as a literal: the build finds a stage's kernels by these calls.
 */
export function instantiateKernel<Exports>(name: string): Exports {
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(builtFile(`${name}.wasm`)));
  modules.set(name, module);
  return new WebAssembly.Instance(module).exports as Exports;
}
