import { describe, expect, it } from "vitest";
import { resolveProfile } from "../../../pipeline/api/profile.ts";
import { bestSampler, planThermodynamics } from "../../../pipeline/science/sampling/effort.ts";
import { validateSimulation } from "../../../pipeline/science/sampling/validate.ts";
import { recordOf } from "../../support/chains.ts";

const plan = (profile, n) => planThermodynamics(resolveProfile({ profile }).thermodynamics, n, 1);

it("the profile paper is the literal protocol", () => {
  const chains = plan("paper", 1024);
  expect(chains).toHaveLength(280);
  for (const chain of chains) expect(chain).toMatchObject({ sampler: "kawasaki", sweeps: 1e8, thermalize: 2e6 });
});

it("the grid extends downward past N = 1024, until the board has long frozen", () => {
  expect(plan("standard", 1024)[0].temperature).toBe(0.05);
  for (const n of [2048, 65536])
    expect(n * n * Math.exp(-1 / plan("standard", n)[0].temperature)).toBeLessThan(Math.exp(-6));
});

it("the budget in moves is what the chains spend", () => {
  const moves = plan({ thermodynamics: { sampler: "heat-bath", moves: 1e12, peakMoves: 0 } }, 64).reduce(
    (total, { sweeps }) => total + 64 * sweeps,
    0,
  );
  expect(moves / 1e12).toBeCloseTo(1, 3);
});

it("the best sampler is Metropolis when hot, Gibbs with three empty rows or more, and then the heat-bath", () => {
  const samplers = [2, 1, 0.235, 0.14, 0.12, 0.05].map((temperature) => bestSampler(128, temperature).sampler);
  expect(samplers).toEqual(["metropolis", "gibbs", "gibbs", "gibbs", "heat-bath", "heat-bath"]);
});

describe("validation", () => {
  const simulation = (changes) => ({
    n: 8,
    chains: [{ ...recordOf({ size: 8, temperature: 500, sweeps: 2000 }), ...changes }],
  });
  it("allows for 1/T where the hottest point is not very hot", () => {
    expect(
      validateSimulation({ n: 64, chains: [recordOf({ size: 64, temperature: 10, sweeps: 1e5 })] }).hottest.tolerance,
    ).toBeLessThan(0.05);
  });
  it("refuses an energy that a recount does not confirm", () =>
    expect(() => validateSimulation(simulation({ recountedEnergy: 99 }))).toThrow(/recount gives 99/));
  it("refuses a hottest point off the exact limit", () =>
    expect(() => validateSimulation(simulation({ shift: 30 }))).toThrow(/high-temperature limit/));
});
