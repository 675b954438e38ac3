// A user's file that may be larger than memory.
import { randomBytes } from "node:crypto";
import { closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { fileFault, InputError, RunError } from "../errors.ts";
import { removeFile, renamePatiently } from "./files.ts";

export type Chunk = string | Uint8Array;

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
