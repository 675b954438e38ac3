import { expect, it } from "vitest";
import { InputError } from "../../pipeline/errors.ts";
import { integrate } from "../../pipeline/science/thermodynamics/integrate.ts";
import { expectCalibrated, mostEvents } from "../support/limits.ts";
import { seedOf } from "../support/seed.ts";
import { coolingRun, mergedTable, tested, textOf } from "../support/tables.ts";

const EXACT = Math.log(8) - Math.log(92) / 8;
/** QUEENS_MERGE_SETS=200 is the whole study, with 2 to 100 runs in a set. It takes ten minutes. */
const SETS = Number(process.env.QUEENS_MERGE_SETS ?? 0);
const SIZES = SETS
  ? Array.from({ length: SETS }, (_, set) => Math.round(2 * 50 ** (set / (SETS - 1))))
  : [...new Array(8).fill(2), 3, 4, 6, 10, 24, 24];

it("sets of short runs give the exact γ_8 within their errors, with or without their coldest row", {
  timeout: 0,
}, () => {
  let seed = 0;
  const gammas = SIZES.map((size, set) => {
    const runs = Array.from({ length: size }, () => coolingRun(seedOf(seed++), 2e4).slice(set % 2));
    try {
      return integrate(
        tested(
          mergedTable(
            8,
            runs.map((rows) => textOf(rows, (value) => value.toPrecision(7))),
          ),
        ),
      ).gamma;
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  });
  const scores = gammas.filter(Boolean).map(({ value, error }) => (value - EXACT) / error);
  expect(SIZES.length - scores.length).toBeLessThanOrEqual(mostEvents(SIZES.length, 1e-3));
  expectCalibrated(scores, "γ_8");
});
