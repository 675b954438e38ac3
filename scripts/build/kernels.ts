import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { inScratch, readIfPresent, sha256, writeAtomically } from "../../pipeline/engine/files.ts";
import { shell } from "../../pipeline/engine/shell.ts";
import { CHECKOUT, SOURCES } from "./places.ts";

const ASSEMBLY = join(SOURCES, "pipeline/science/kernels/assembly");
const COMPILER = join(CHECKOUT, "node_modules/assemblyscript");
const COMPILED = join(CHECKOUT, "node_modules/.cache/queens");
const FLAGS = ["-O3", "--converge", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];

/** A decorator on a function is not TypeScript, and no linter parses it. So sources keep it in a comment. */
function restoreDecorators(text: string): string {
  return text.replaceAll("@inline */", "*/ @inline");
}

function withImports(file: string, found = new Map<string, string>()): Map<string, string> {
  if (found.has(file)) return found;
  const text = restoreDecorators(readFileSync(join(ASSEMBLY, file), "utf8"));
  found.set(file, text);
  for (const [, target] of text.matchAll(/from "(\.[^"]+)"/g))
    withImports(posix.join(posix.dirname(file), `${target}.ts`), found);
  return found;
}

function compile(entry: string, sources: Map<string, string>): Promise<Buffer> {
  return inScratch(async (scratch) => {
    for (const [file, text] of sources) writeAtomically(join(scratch, file), text);
    const $ = shell({ cwd: scratch });
    const result = await $`${process.execPath} ${join(COMPILER, "bin/asc.js")} ${entry} -o out.wasm ${FLAGS}`;
    if (!result.ok) throw new Error(`the kernel ${entry} does not compile:\n${result.stderr}`);
    return readFileSync(join(scratch, "out.wasm"));
  });
}

/** The compiled bytes of each top-level file of assembly/, by its name. */
export async function compileKernels(): Promise<Map<string, Buffer>> {
  const { version } = JSON.parse(readFileSync(join(COMPILER, "package.json"), "utf8"));
  const entries = readdirSync(ASSEMBLY).filter((file) => file.endsWith(".ts"));
  const kernels = entries.sort().map(async (entry): Promise<[string, Buffer]> => {
    const sources = withImports(entry);
    const path = join(COMPILED, `${sha256(JSON.stringify([version, FLAGS, [...sources]]))}.wasm`);
    const earlier = readIfPresent(path);
    const bytes = earlier ?? (await compile(entry, sources));
    if (!earlier) writeAtomically(path, bytes);
    return [posix.basename(entry, ".ts"), bytes];
  });
  return new Map(await Promise.all(kernels));
}

/** The module that "#kernels/NAME" stands for. */
export function kernelModule(bytes: Buffer): string {
  return `export default "${bytes.toString("base64")}";\n`;
}
