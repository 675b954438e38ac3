import { relative } from "node:path";
import type { Sheet } from "../../schemas/source/sheets.ts";
import type { PipelineResult } from "../api/publish.ts";
import { plainText } from "../files/prose.ts";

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

/** The tables that a run prints, each with what its short headings leave unsaid. */
const LEGENDS: Record<string, string> = {
  "table-3":
    "s0 = ln Q/N and γ_N = ln N − s0. Printed values are the paper's, and its rule is applied to our data.\n" +
    "Δ/σ is from the printed γ_N. The deviation is from the exact s0 where there is one, and else from the known γ.",
  fits: "The row “as printed” is the paper's result. The others are this run's, and need sizes from N = 32.",
};

function sheetText({ id, title, columns, rows }: Sheet): string {
  const cells = rows.map((row) => row.map(({ text }) => plainText(text) || "–"));
  return `${title}\n${align([columns.map(({ name }) => name), ...cells])}\n${LEGENDS[id]}`;
}

export function shortPath(path: string): string {
  const near = relative(".", path);
  return near.startsWith("..") ? path : near || ".";
}

export function resultsText({ tables, out, site }: PipelineResult): string {
  const sheets = tables.filter(({ id }) => id in LEGENDS).map(sheetText);
  return [...sheets, `Results: ${shortPath(out)}${site ? `\nSite:    ${shortPath(site)}/index.html` : ""}`].join(
    "\n\n",
  );
}

export function warnOfGaps({ summary }: PipelineResult): void {
  for (const { n, reason, flaggedTemperatures } of summary?.sizes ?? []) {
    if (reason) warn(`warning: N = ${n}: ${reason}`);
    if (flaggedTemperatures.length > 0)
      warn(
        `warning: N = ${n}: ${flaggedTemperatures.length} of its chains are frozen or under-sampled, from T = ${flaggedTemperatures[0]}`,
      );
  }
  if (summary?.fits.reason) warn(`warning: ${summary.fits.reason}`);
}
