import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { FiniteBoard } from "../../../pipeline/science/theory/finite-board.ts";
import { fitEnergyModel } from "../../../pipeline/science/thermodynamics/energy-model.ts";
import { knotsOf } from "../../../pipeline/science/thermodynamics/knots.ts";
import { findPeak } from "../../../pipeline/science/thermodynamics/peak.ts";
import { readJson } from "../../support/cli.ts";
import { root } from "../../support/machine.ts";

const published = (name) => readJson(join(root, "data/published/artifacts"), `${name}.json`);
const { series } = published("law");

// The miss depends on where the knots fall, so the sizes between the published ones matter too.
it.each([
  [50, 64],
  [128, 128],
  [180, 256],
  [360, 512],
  [512, 512],
  [1400, 2048],
  [16384, 4096],
])("the law's curve for N = %i, with the errors of the published N = %i, gives its peak back", (n, like) => {
  const law = new FiniteBoard(series, n);
  const points = published(`jackknife-${like}`).points.map((point) => {
    const state = law.at(point.temperature);
    const exact = (name) => ({ value: state[name], error: (point[name].error * state[name]) / point[name].value });
    return { ...point, energy: exact("energy"), specificHeat: exact("specificHeat") };
  });
  const { temperature } = findPeak({ n, points }, fitEnergyModel({ n, points }));
  expect(Math.abs(temperature.value - law.peak.temperature)).toBeLessThan(1e-4);
});

it("the knots span the grid, and their rate is the slope of their place", () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 4, max: 65536 }),
      fc.integer({ min: 3, max: 100 }),
      fc.integer({ min: 1, max: 60 }),
      (size, coldest, most) => {
        const { intervals, at } = knotsOf(size, [0, coldest], 1, most);
        expect([at(0).place, intervals <= most]).toEqual([0, true]);
        expect(at(coldest).place).toBeGreaterThan(intervals - 1);
        expect(at(coldest).place).toBeLessThan(intervals + 1e-9);
        const beta = coldest / 2;
        expect(at(beta).rate).toBeCloseTo((at(beta + 1e-4).place - at(beta - 1e-4).place) / 2e-4, 6);
      },
    ),
  ));
