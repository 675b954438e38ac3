import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";
import { root } from "./bootstrap.js";

function packageVersion(specifier: string): string {
  const name = specifier
    .split("/")
    .slice(0, specifier.startsWith("@") ? 2 : 1)
    .join("/");
  return JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"), "utf8")).version;
}

/**
 * One hash for each stage and task, over all that it can run: its imports, their kernels and the
 * versions of their packages. Imports of types alone run nothing and do not count.
 */
export function fingerprintCode({ inputs }: Metafile, kernels: Record<string, string>): Record<string, string> {
  function collect(file: string, parts: Map<string, string>): Map<string, string> {
    if (parts.has(file)) return parts;
    // Git may check files out with CRLF, which changes no result.
    const text = readFileSync(join(root, file), "utf8").replaceAll("\r\n", "\n");
    parts.set(file, text);
    for (const [, name] of text.matchAll(/instantiateKernel(?:<\w+>)?\("([\w-]+)"/g))
      parts.set(`${name}.wasm`, kernels[name]);
    for (const { path, external } of inputs[file].imports) {
      if (!external) collect(path, parts);
      else if (!/^(node:|\.|<)/.test(path)) parts.set(path, packageVersion(path));
    }
    return parts;
  }
  const fingerprints: Record<string, string> = {};
  for (const file of Object.keys(inputs).sort()) {
    const name = /^pipeline\/((?:stages|tasks)\/[\w-]+)\.ts$/.exec(file)?.[1];
    if (name)
      fingerprints[name] = createHash("sha256")
        .update(JSON.stringify([...collect(file, new Map())]))
        .digest("hex");
  }
  return fingerprints;
}
