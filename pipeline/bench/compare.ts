import type { Benchmark } from "../../schemas/source/bench.ts";

/** Ratios move by up to about this much between runs on a shared machine. */
const TOLERANCE = 1.5;

/** Marks each ratio that the baseline has too. Times are left alone: they belong to a machine. */
export function compareRatios(figures: Benchmark[], baseline: Benchmark[]): Benchmark[] {
  return figures.map((figure) => {
    const before = baseline.find(({ name }) => name === figure.name)?.value;
    if (figure.unit !== "×" || before === undefined) return figure;
    const worse = figure.better === "higher" ? before / figure.value : figure.value / before;
    return { ...figure, baseline: before, regressed: worse > TOLERANCE };
  });
}
