import type { Temperatures } from "../../../schemas/source/profile.ts";
import { ln } from "../math.ts";
import { range } from "../statistics/sums.ts";

export const MOST_TEMPERATURES = 5000;

/** Steps such as 0.0025 add up with rounding errors, and a temperature is part of a chain's identity. */
function tidy(temperature: number): number {
  return Number(temperature.toPrecision(10));
}

/** Sorted from cold to hot, with no repeats. Stops counting soon after MOST_TEMPERATURES. */
export function expandGrid(entries: Temperatures): number[] {
  const temperatures = entries.flatMap((entry) => {
    if (typeof entry === "number") return [entry];
    const steps = Math.min(MOST_TEMPERATURES, Math.floor((entry.to - entry.from) / entry.step + 1e-9));
    return range(0, steps).map((step) => entry.from + step * entry.step);
  });
  return [...new Set(temperatures.map(tidy))].sort((a, b) => a - b);
}

/** Below this temperature a board is mostly free of conflicts: N² e^−β < 1. */
export function freezingTemperature(size: number): number {
  return 1 / (2 * ln(size));
}

/**
 * The paper's grid ends six units of β past freezing for N = 1024. A larger board freezes later,
 * so a grid that reaches T = 0.1 is carried that far for it, in steps of 1 in β.
 */
export function extendForSize(grid: readonly number[], size: number): number[] {
  const coldest = 1 / grid[0];
  if (size <= 1024 || coldest < 10) return [...grid];
  const steps = Math.ceil(1 / freezingTemperature(size) + 6 - coldest);
  return [
    ...range(1, steps)
      .map((step) => tidy(1 / (coldest + step)))
      .reverse(),
    ...grid,
  ];
}
