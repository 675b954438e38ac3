import { relative } from "node:path";

/** The document under --json, and otherwise the text. */
export function print(json: boolean | undefined, document: unknown, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(document, null, 2) : text()}\n`);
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
