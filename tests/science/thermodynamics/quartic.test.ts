import { expect, it } from "vitest";
import { quarticPeak } from "../../../pipeline/science/thermodynamics/quartic.ts";
import { rms, seededNormals } from "../../support/series.ts";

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

it.each([0.003, 0.01, 0.02, 0.04])("with noise of %d, the error of its position is not too small", (error) => {
  const normal = seededNormals(1);
  const { points } = tableOf((t) => 1.62 - 45 * (t - 0.237) ** 2 + 200 * (t - 0.237) ** 3, 0.0025);
  const scores = Array.from({ length: 400 }, () =>
    quarticPeak({
      points: points.map(({ temperature, specificHeat }) => ({
        temperature,
        specificHeat: { value: specificHeat.value + error * normal(), error },
      })),
    }),
  ).flatMap((peak) => (peak ? (peak.temperature.value - 0.237) / peak.temperature.error : []));
  expect(scores.length).toBeGreaterThan(50);
  expect(Math.abs(rms(scores) - 1)).toBeLessThan(0.2);
});

it("a peak near the end of the window is kept, so that no selection raises its height", () => {
  const normal = seededNormals(2);
  const { points } = tableOf((t) => 1.69 - 40 * (t - 0.28) ** 2, 0.0025);
  const peaks = Array.from({ length: 400 }, () =>
    quarticPeak({
      points: points.map(({ temperature, specificHeat }) => ({
        temperature,
        specificHeat: { value: specificHeat.value + 0.01 * normal(), error: 0.01 },
      })),
    }),
  ).flatMap((peak) => peak ?? []);
  expect(peaks.length).toBeGreaterThan(370);
  const scores = peaks.map(({ specificHeat }) => (specificHeat.value - 1.69) / specificHeat.error);
  expect(Math.abs(rms(scores) - 1)).toBeLessThan(0.15);
});

it("gives nothing for a curve with no top there, or with too few points", () =>
  expect([quarticPeak(tableOf((t) => t)), quarticPeak(tableOf((t) => -((t - 0.25) ** 2), 0.025))]).toEqual([
    null,
    null,
  ]));
