import { expect, it } from "vitest";
import { quarticPeak } from "../../../pipeline/science/thermodynamics/quartic.ts";

const tableOf = (heat, step = 0.01) => ({
  points: Array.from({ length: 0.3 / step }, (_, i) => 0.1 + i * step).map((temperature) => ({
    temperature,
    specificHeat: { value: temperature < 0.199 || temperature > 0.301 ? 9 : heat(temperature), error: 0.01 },
  })),
});

it("finds the top of a quartic, from the points between 0.2 and 0.3 alone", () => {
  const { temperature, specificHeat } = quarticPeak(
    tableOf((t) => 1.6 - 50 * (t - 0.237) ** 2 + 200 * (t - 0.237) ** 3 - 900 * (t - 0.237) ** 4),
  );
  expect([temperature.value, specificHeat.value]).toEqual([expect.closeTo(0.237, 10), expect.closeTo(1.6, 10)]);
});

it("gives nothing for a curve with no top there, or with too few points", () =>
  expect([quarticPeak(tableOf((t) => t)), quarticPeak(tableOf((t) => -((t - 0.25) ** 2), 0.025))]).toEqual([
    null,
    null,
  ]));
