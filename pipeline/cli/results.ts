// What `reproduce` and `analyze` print of a run.
import type { Sheet } from "../../schemas/source/sheets.ts";
import type { Summary } from "../../schemas/source/summary.ts";
import type { PipelineResult } from "../api/publish.ts";
import { formatList, formatMeasured, formatSome } from "../files/numbers.ts";
import { plainText } from "../files/prose.ts";
import { align, shortPath, warn } from "./print.ts";

const WIDTH = 110;

/** The tables to print, each with what its short headings leave unsaid, and whether the run has anything in it. */
const SHOWN: Record<string, { legend: string; filled(summary: Summary): boolean }> = {
  "table-2": {
    legend:
      "The peak of the specific heat. The quartic is the paper's method, on our data. Δ/σ is from the printed height.",
    filled: ({ sizes }) => sizes.some(({ peak, peakQuartic }) => peak || peakQuartic),
  },
  "table-3": {
    legend:
      "s0 = ln Q/N and γ_N = ln N − s0. Printed values are the paper's, and its rule is applied to our data.\n" +
      "Δ/σ is from the printed γ_N. The deviation is from the exact s0 where there is one, and else from the known γ.",
    filled: ({ sizes }) => sizes.some(({ gamma }) => gamma),
  },
  fits: {
    legend: "The row “as printed” is the paper's result. The others are this run's, and need sizes from N = 32.",
    filled: ({ fits }) => Boolean(fits.asymptotic ?? fits.powerLaw),
  },
  estimates: {
    legend:
      "The finite-size law's form is Mejia's. γ and c are from our theory, and d is our conversion of Mejia's 1/N term.",
    filled: ({ estimates = [] }) => estimates.length > 0,
  },
};

function sheetText({ id, title, columns, rows }: Sheet): string {
  const used = columns.flatMap((_, at) => (rows.some((row) => row[at].text) ? [at] : []));
  const cells = rows.map((row) => used.map((at) => plainText(row[at].text) || "–"));
  return `${title}\n${align([used.map((at) => columns[at].name), ...cells])}\n${SHOWN[id].legend}`;
}

function findings({ fits: { direct }, counts, bounds }: Summary): string[] {
  const largest = counts.at(-1);
  return [
    direct &&
      `By guided sampling: γ∞ = ${formatMeasured(direct.gamma)}, c = ${formatMeasured(direct.c)}, d = ${formatMeasured(direct.d)}.`,
    bounds && `Proved, given Simkin's theorem: ${bounds.lower} ≤ γ ≤ ${bounds.upper}.`,
    largest && `Exact counts up to Q(${largest.n}) = ${largest.solutions}, by ${formatList(largest.methods)}.`,
  ].flatMap((line) => line ?? []);
}

const wrapped = (text: string): string => text.replaceAll(new RegExp(`(.{1,${WIDTH}})( |$)`, "g"), "$1\n").trimEnd();

function openText(open: PipelineResult["open"]): string {
  const lines = [...new Set(open.map(({ decidedBy }) => decidedBy.at(0)))].map((profile) => {
    const ids = formatSome(
      open.flatMap(({ id, decidedBy }) => (decidedBy.at(0) === profile ? id : [])),
      8,
    );
    return profile ? `--profile ${profile} decides ${ids}.` : `Even full leaves open ${ids}.`;
  });
  return `Of the paper's claims, this run leaves ${open.length} open. ${lines.sort().join(" ")}`;
}

export function resultsText({ summary, tables, verdict, open, out, site }: PipelineResult): string {
  return [
    ...tables.filter(({ id }) => summary && SHOWN[id]?.filled(summary)).map(sheetText),
    summary && findings(summary).join("\n"),
    open.length > 0 && wrapped(openText(open)),
    verdict && wrapped(plainText(verdict)),
    `Results: ${shortPath(out)}${site ? `\nSite:    ${shortPath(site)}/index.html` : ""}`,
  ]
    .filter(Boolean)
    .join("\n\n");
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
