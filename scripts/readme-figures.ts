import { formatCount, formatMeasured } from "../pipeline/files/numbers.ts";
import { plainText } from "../pipeline/files/prose.ts";
import { openRun } from "../pipeline/files/runs/run.ts";
import { readReference } from "../pipeline/files/runs/stored.ts";
import { sumUp } from "../pipeline/report/claims/conclusions.ts";
import { sum } from "../pipeline/science/statistics/sums.ts";
import { Claims } from "../schemas/source/claims.ts";
import type { Measured } from "../schemas/source/common.ts";
import { Summary } from "../schemas/source/summary.ts";

/** The README, with the interval, the verdict and the table of this run. It fails if one of them has no place there. */
export function withFigures(readme: string, folder: string): string {
  const run = openRun(folder);
  const [{ sizes, fits, theory, counts, estimates = [], bounds }] = run.all(Summary, "summary");
  const board = sizes.find(({ n }) => n === 1024);
  const [count, estimate] = [counts[counts.length - 1], estimates[estimates.length - 1]];
  const show = (measured?: Measured | null): string => (measured ? formatMeasured(measured) : "");
  const ours: Record<string, string> = {
    "γ∞ by guided sampling": show(fits.direct?.gamma),
    "γ∞ by integration": show(fits.asymptotic?.gamma),
    "γ_1024 by integration": show(board?.gamma),
    "γ_1024 by the paper's estimator": show(board?.gammaTrapezoid),
    "Peak of Cv/N, N = 1024": show(board?.peak?.specificHeat),
    "Temperature of that peak": show(board?.peak?.temperature),
    "γ of the infinite board": theory.gamma.value.toFixed(8),
    "Largest exact count": `Q(${count.n}) = ${count.solutions}`,
    "Largest estimated count": `Q(${estimate.n}) = ${plainText(formatCount(estimate.logSolutions as Measured))}`,
    Cost: `${(sum(run.record.stages.map(({ seconds }) => seconds)) / 3600).toFixed(1)} core-hours`,
  };
  const opening = plainText(sumUp(run.all(Claims, "claims")[0].claims, readReference().paper).opening);
  const places: [RegExp, string][] = [
    [/^\*\*[\d.]+ ≤ γ ≤ .*/m, `**${bounds?.lower} ≤ γ ≤ ${bounds?.upper}.**`],
    [/^\*\*.*conclusions of its abstract.*/m, opening.replace(/^[^.]+\./, "**$&**")],
    ...Object.entries(ours).map(([label, text]): [RegExp, string] => [
      new RegExp(`(?<=^\\| ${label} +\\| )[^|]*[^| ]`, "m"),
      text,
    ]),
  ];
  return places.reduce((text, [place, figure]) => {
    if (!place.test(text)) throw new Error(`README.md has no line that matches ${place}; restore it`);
    return text.replace(place, () => figure);
  }, readme);
}
