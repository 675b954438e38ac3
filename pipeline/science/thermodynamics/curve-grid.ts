import { pow } from "../math.ts";
import { range } from "../statistics/sums.ts";

/** The same for every size: steps of 0.0025 about the peak, and even in ln T elsewhere. */
export function curveTemperatures(): number[] {
  const geometric = (from: number, to: number, steps: number): number[] =>
    range(0, steps - 1).map((step) => from * pow(to / from, step / steps));
  const all = [
    ...geometric(0.03, 0.2, 40),
    ...range(0, 39).map((step) => 0.2 + 0.0025 * step),
    ...geometric(0.3, 1, 24),
    ...geometric(1, 500, 36),
    500,
  ];
  return all.map((temperature) => Number(temperature.toPrecision(4)));
}
