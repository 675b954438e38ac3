import { once } from "node:events";
import { fstatSync, writeSync } from "node:fs";
import { relative } from "node:path";
import type { Difference } from "../../schemas/source/check.ts";
import { type Chunk, intoFile } from "../engine/streaming.ts";
import { fileFault, RunError } from "../errors.ts";

const outputFault = (error: unknown): string => fileFault("write", "standard output", error);

/** A reader such as head may close the pipe early. Any other failure leaves a cut result, and must show in the exit status. */
export function watchStreams(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    warn(`queens: ${outputFault(error)}`);
    process.exitCode = 1;
  });
}

export function writeOut(text: Chunk): void {
  if (!fstatSync(1).isFile()) return void process.stdout.write(text);
  // Node's own stream takes no notice when a file accepts only a part of a write.
  try {
    for (let rest = Buffer.from(text); rest.length > 0; ) rest = rest.subarray(writeSync(1, rest));
  } catch (error) {
    throw new RunError(outputFault(error));
  }
}

/** The document under --json, and otherwise the text. */
export function print(json: boolean | undefined, document: unknown, text: () => string): void {
  writeOut(`${json ? JSON.stringify(document, null, 2) : text()}\n`);
}

export function warn(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Columns line up to the right, but for those in `toLeft`. */
export function align(rows: string[][], toLeft: number[] = []): string {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return rows
    .map((row) =>
      row
        .map((cell, at) => (toLeft.includes(at) ? cell.padEnd(widths[at]) : cell.padStart(widths[at])))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export function shortPath(path: string): string {
  const near = relative(".", path);
  return near.startsWith("..") ? path : near || ".";
}

/** A list under its title, or no lines if it is empty. */
export function differences(title: string, items: Difference[]): string[] {
  const rows = items.map(({ id, detail }) => ["", id, detail]);
  return items.length > 0 ? [title, align(rows, [1, 2])] : [];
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
