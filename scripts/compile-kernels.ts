import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { copyFile, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { $, glob } from "zx";
import { root } from "./bootstrap.js";

const SOURCES = join(root, "pipeline/kernels/assembly");
const COMPILER = join(root, "node_modules/assemblyscript");
const COMPILED = join(root, "node_modules/.cache/queens");
const FLAGS = ["-O3", "--converge", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];

async function withImports(file: string, found = new Map<string, string>()): Promise<Map<string, string>> {
  if (found.has(file)) return found;
  const text = await readFile(join(SOURCES, file), "utf8");
  found.set(file, text);
  for (const [, target] of text.matchAll(/from "(\.[^"]+)"/g)) {
    await withImports(posix.join(posix.dirname(file), `${target}.ts`), found);
  }
  return found;
}

/** A decorator on a function is not TypeScript, and no linter parses it. So sources keep it in a comment. */
function restoreDecorators(text: string): string {
  return text.replaceAll("@inline */", "*/ @inline");
}

async function compile(entry: string, sources: Map<string, string>, target: string): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), "queens-kernel-"));
  try {
    for (const [file, text] of sources) {
      await mkdir(dirname(join(scratch, file)), { recursive: true });
      await writeFile(join(scratch, file), restoreDecorators(text));
    }
    const asc = join(COMPILER, "bin/asc.js");
    const result = await $({
      cwd: scratch,
      nothrow: true,
      quiet: true,
    })`${process.execPath} ${asc} ${entry} -o out.wasm ${FLAGS}`;
    if (!result.ok) throw new Error(`the kernel ${entry} does not compile:\n${result.stderr}`);
    await mkdir(COMPILED, { recursive: true });
    await writeFileAtomic(target, await readFile(join(scratch, "out.wasm")));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Compiles each top-level file of assembly/ into `folder`, and returns a fingerprint for each. */
export async function compileKernels(folder: string): Promise<Record<string, string>> {
  const { version } = JSON.parse(await readFile(join(COMPILER, "package.json"), "utf8"));
  const entries = await glob("*.ts", { cwd: SOURCES });
  const fingerprints = entries.map(async (entry): Promise<[string, string]> => {
    const sources = await withImports(entry);
    const fingerprint = createHash("sha256")
      .update(JSON.stringify([version, FLAGS, [...sources]]))
      .digest("hex");
    const compiled = join(COMPILED, `${fingerprint}.wasm`);
    if (!existsSync(compiled)) await compile(entry, sources, compiled);
    const name = posix.basename(entry, ".ts");
    await copyFile(compiled, join(folder, `${name}.wasm`));
    return [name, fingerprint];
  });
  return Object.fromEntries(await Promise.all(fingerprints));
}
