// Output that may be larger than memory.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { removeFile, renamePatiently } from "../engine/files.ts";
import { fileFault, InputError, RunError } from "../errors.ts";
import { writeOut } from "./print.ts";

type Chunk = string | Uint8Array;

/** The file appears whole or not at all, so a failure loses no earlier one. A device or a pipe is written as it is. */
export async function intoFile<Result>(
  path: string,
  fill: (write: (chunk: Chunk) => void) => Promise<Result>,
): Promise<Result> {
  const attempt = <Value>(Fault: typeof InputError | typeof RunError, action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw new Fault(fileFault("write", path, error));
    }
  };
  const isPlain = attempt(InputError, () => statSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
  const draft = isPlain ? `${path}.${randomBytes(4).toString("hex")}.tmp` : path;
  const file = attempt(InputError, () => openSync(draft, "w"));
  try {
    const result = await fill((chunk) => attempt(RunError, () => writeFileSync(file, chunk))).finally(() =>
      closeSync(file),
    );
    if (isPlain) attempt(RunError, () => renamePatiently(draft, path));
    return result;
  } finally {
    if (isPlain) removeFile(draft);
  }
}

/** To a file, or else to standard output. There it waits for a slow reader, and stops if the reader has left. */
export async function writeAll(
  chunks: AsyncIterable<Chunk>,
  path: string | undefined,
  signal: AbortSignal,
): Promise<void> {
  if (path)
    return intoFile(path, async (write) => {
      for await (const chunk of chunks) write(chunk);
    });
  let isClosed = false;
  process.stdout.once("error", () => {
    isClosed = true;
  });
  for await (const chunk of chunks) {
    if (isClosed) return;
    writeOut(chunk);
    if (process.stdout.writableNeedDrain)
      await once(process.stdout, "drain", { signal }).catch(() => signal.throwIfAborted());
  }
}
