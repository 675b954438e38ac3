import { expect, it } from "vitest";
import { theory } from "../../../pipeline/index.ts";
import { isochoreAt, reversalsOf } from "../../../pipeline/science/theory/plane.ts";
import { placements } from "../../support/enumerate.ts";

const near = (value, tolerance) => ({
  asymmetricMatch: (found) => Math.abs(found - value) <= tolerance,
  toString: () => `${value}`,
});

// From a separate solver, by Newton's method in the fugacities.
it.each([
  [0.5, 0, 0, 0, 0.7008481, 0, 0],
  [0.9, 0, 0, 0, -1.1835822, 0, 0],
  [0.5, 0.3, 0.0505707, 0.52532, 0.9217661, 0.0331064, 0.0174643],
  [0.9, 0.235, 0.1054187, 1.40112, -0.6083765, 0.0827322, 0.0226865],
  [1, 0.235, 0.1802365, 1.62329, -0.8176766, 0.1494323, 0.0308042],
  [1.25, 0.3, 0.5846659, 1.31797, -0.6429543, 0.4595631, 0.1251028],
  [2, 0.5, 1.815952, 0.77257, -0.5397233, 1.2218422, 0.5941098],
])("the infinite board at ρ = %d and T = %d", (density, temperature, energy, heat, entropy, straight, slanted) =>
  expect(theory(temperature, { density })).toMatchObject({
    energy: near(energy, 1e-6),
    specificHeat: near(heat, 5e-5),
    entropy: near(entropy, 5e-6),
    conflicts: { rowsAndColumns: near(straight, 1e-6), diagonals: near(slanted, 1e-6) },
  }),
);

it.each([
  [64, 0.0496386],
  [160, 0.581354],
])("the finite-board law for %i queens at N = 128 and T = 0.3", (queens, energy) =>
  expect(theory(0.3, { size: 128, density: queens / 128 }).energy).toBeCloseTo(energy, 6),
);

it.each([
  [8, 34568, 0.361],
  [10, 1535440, 0.36],
  [12, 84871680, 0.358],
])("it counts the ways to place N/2 queens at N = %i", (size, ways, gap) => {
  const { logSolutions, remainder } = theory(0, { size, density: 0.5 });
  expect([size * (logSolutions - Math.log(ways)), logSolutions - Math.log(ways) < remainder.logPartition]).toEqual([
    near(gap, 1e-3),
    true,
  ]);
});

it.each([0.25, 0.5, 1.5, 3])(
  "at ρ = %d a hot board has the exact energy and entropy, within the remainder",
  (density) => {
    const [size, queens] = [64, 64 * density];
    const state = theory(1e9, { size, density });
    const exact = ((queens - 1) * (5 * size - 1)) / (3 * size * (size + 1));
    const ways = Array.from({ length: queens }, (_, k) => Math.log((size * size - k) / (k + 1))).reduce(
      (a, b) => a + b,
    );
    expect(state).toMatchObject({
      energy: near(exact, state.remainder.energy),
      logPartition: near(ways, state.remainder.logPartition),
    });
  },
);

it.each([
  [7, 4],
  [5, 7],
])("the remainder covers the enumeration of N = %i with %i queens", (size, queens) => {
  const levels = [];
  for (const { energy } of placements(size, queens)) levels[energy] = (levels[energy] ?? 0) + 1;
  for (const temperature of [0.15, 0.3, 1, 4]) {
    const moment = (power) =>
      levels.reduce((total, count, energy) => total + count * energy ** power * Math.exp(-energy / temperature), 0);
    const [first, second] = [moment(1) / moment(0), moment(2) / moment(0)];
    const exact = {
      energy: first / queens,
      specificHeat: (second - first ** 2) / queens / temperature ** 2,
      logPartition: Math.log(moment(0)),
    };
    const state = theory(temperature, { size, density: queens / size });
    for (const [name, value] of Object.entries(exact))
      expect(Math.abs(state[name] - value), `${name} ${temperature}`).toBeLessThan(state.remainder[name]);
  }
});

it("a cold board a little over full pays two conflicts for each further queen", () =>
  expect(theory(0.04, { density: 1.25 }).energy).toBeCloseTo(0.5 / 1.25, 6));

it("a cold, crowded board is solved to the stated accuracy", () =>
  expect(theory(0.1, { density: 3 }).numericalError.energy).toBeLessThan(1e-6));

it.each([
  [0, { density: 1.2 }, "cold and crowded"],
  [0.05, { density: 0.99, size: 100 }, "N σ² well above 1"],
  [1, { density: 4, size: 2 }, "no room"],
  [1, { density: 0 }, "from 0.001 to 4"],
  [1, { density: "1" }, "the text"],
])("at T = %d with %o it gives no number, and says why", (temperature, options, words) =>
  expect(() => theory(temperature, options)).toThrow(words),
);

it("the shares peak in turn at ρ = 1, and in the other order by 1.25", () => {
  const isochores = [1, 1.25].map(isochoreAt);
  const { specificHeat, rowsAndColumns, diagonals } = isochores[0].peaks;
  expect([specificHeat, rowsAndColumns, diagonals].map(({ temperature }) => temperature)).toEqual(
    [0.2377, 0.195, 0.311].map((value) => near(value, 1.5e-3)),
  );
  expect(reversalsOf(isochores)).toEqual([near(1.125, 0.125)]);
});
