// The tests of the proof's checker. Each takes the checker, so that they also run on copies with a planted fault.
import fc from "fast-check";
import { expect } from "vitest";
import { prove as soundProve } from "../../pipeline/science/proof/checker.ts";
import { findWitness } from "../../pipeline/science/proof/solver.ts";
import { mean, range } from "../../pipeline/science/statistics/sums.ts";

const units = (text) => BigInt(text.replace(".", "") + "0".repeat(60 - text.split(".")[1].length));
/** The bounds of Nobel, Agrawal and Boyd, and the tighter lower and upper ends of an unrefereed report of 2026. */
const [PUBLISHED, REPORTED] = [
  ["1.944000752", "1.944001082"],
  ["1.9440010223", "1.9440010263"],
];
const holds = ({ lower, upper }, [from, to]) => units(lower) <= units(from) && units(to) <= units(upper);

const coarse = findWitness({ cells: 3, degree: 4 });
const good = findWitness({ cells: 4, degree: 6 });
const fine = soundProve(findWitness({ cells: 5, degree: 8 }));
const GAMMA = [fine.lower, fine.upper];

/** Adds to one coefficient, and for a to its mirror image too. */
function nudged(name, cell, power, amount, mirrored = name === "a") {
  const cells = coarse[name].map((each) => each.map(BigInt));
  const step = BigInt(Math.round(amount * 2 ** 60));
  cells[cell][power] += step;
  if (mirrored) cells[2 - cell][power] += power % 2 === 0 ? step : -step;
  return { ...coarse, [name]: cells.map((each) => each.map(String)) };
}

const scaledBy = (top, bottom) => ({
  ...good,
  a: good.a.map((cell) => cell.map((value) => String((BigInt(value) * top) / bottom))),
});
const constants = (a, u) => ({ a: [[String(BigInt(a * 2 ** 60))]], u: [[String(BigInt(u * 2 ** 60))]] });

const UNSOUND = [
  ["a that is not even", nudged("a", 0, 1, 2 ** -60, false), "a(1 − x)"],
  ["a that is not positive", nudged("a", 0, 0, -20), "must be positive"],
  ["u that is not positive", nudged("u", 0, 0, -1), "must be positive"],
  ["u that dips below 0 inside a cell", nudged("u", 0, 2, -0.5), "must be positive"],
  ["rows that miss their sum", nudged("a", 0, 0, 0.3), "3 max|r|"],
  ["no coefficient", { a: [[]], u: [[]] }, "of one degree"],
  ["a missing cell", { ...coarse, u: coarse.u.slice(1) }, "same number of cells"],
  ["a missing coefficient", { ...coarse, u: coarse.u.with(1, coarse.u[1].slice(1)) }, "of one degree"],
  // With constants, q = a²u² and r = 1 − q, and δ runs from 1 − u − q on the main diagonal to 1 − u.
  ["r between a third and a half of q", constants(0.84, 1), "below min q"],
  ["diagonals that are overfull", constants(1, 1), "max|δ|"],
  ["diagonals that only the correction overfills", constants(0.975, 1), "max|δ|"],
];

export const CHECKER_TESTS = {
  ...Object.fromEntries(
    UNSOUND.map(([name, witness, condition]) => [
      `refuses a witness with ${name}`,
      ({ prove, Unproved }) => {
        expect(() => prove(witness)).toThrow(Unproved);
        expect(() => prove(witness)).toThrow(condition);
      },
    ]),
  ),

  "every rounding is outward, for either sign": ({ ONE, floor, ceiling, toDecimal }) =>
    fc.assert(
      fc.property(fc.bigInt(-10n * ONE, 10n * ONE), fc.integer({ min: 1, max: 60 }), (value, decimals) => {
        const [low, high] = [floor, ceiling].map((round) => units(toDecimal(value, decimals, round)));
        expect([low <= value, value <= high, high - low <= 10n ** BigInt(60 - decimals)]).toEqual([true, true, true]);
      }),
    ),

  "the mean of ln(c + s) lies in its interval, however slow the series": ({ meanLog }) =>
    fc.assert(
      fc.property(fc.integer({ min: 101, max: 5000 }), (hundredths) => {
        const c = hundredths / 100;
        const exact = ((c + 1) * Math.log(c + 1) - (c - 1) * Math.log(c - 1)) / 2 - 1;
        const [low, high] = meanLog({ terms: [[BigInt(hundredths), 100n]], denominator: 100n }).map(
          (end) => Number(end) / 1e60,
        );
        expect([low <= exact + 1e-12, high >= exact - 1e-12, c < 2 || c > 10 || high - low < 1e-12]).toEqual([
          true,
          true,
          true,
        ]);
      }),
      { numRuns: 20, examples: [[101]], endOnFailure: true },
    ),

  // With a → (1 + ε)·a, L changes by exactly 2 ln(1 + ε) − ((1 + ε)² − 1)·∫∫q, and ∫∫q is 1 at the optimum.
  "the lower bound falls as its closed form says when a is scaled": ({ prove }) => {
    const lower = Number(prove(scaledBy(100001n, 100000n)).lower);
    expect(lower - Number(fine.lower)).toBeCloseTo(2 * Math.log1p(1e-5) - (1.00001 ** 2 - 1), 9);
  },

  // It also makes r = 1 − k and δ = (1 − k)(1 − u), with k = (1 + ε)². So every term of U − L has a closed form.
  "both ends follow their closed forms when a is scaled, and are rounded outward": ({ prove }) => {
    const scaled = scaledBy(10006n, 10000n);
    const [a, u] = [scaled.a, scaled.u].map((cells) =>
      cells.map((cell) => cell.map((value) => Number(value) / 2 ** 60)),
    );
    const [minA, minU] = [a, u].map((cells) =>
      Math.min(...cells.map(([first, ...others]) => others.reduce((rest, term) => rest - Math.abs(term), first))),
    );
    const takenSquared = mean(
      u.flatMap((cell) =>
        range(0, 999).map((step) => (1 - cell.reduceRight((total, term) => total * (step / 500 - 0.999) + term)) ** 2),
      ),
    );
    const width = (1 - 1.0006 ** 2) ** 2 * (2 / (minA * minU) ** 2 + (8 * (takenSquared + 9)) / minU);
    const lower = Number(fine.lower) + 2 * Math.log(1.0006) - (1.0006 ** 2 - 1);
    // Each end is rounded outward, by under one unit of the width's last digit.
    const proof = prove(scaled);
    const [steps, exponent] = proof.width.split("e").map(Number);
    expect(Math.abs(steps - 1 - width / 10 ** exponent)).toBeLessThan(1.01);
    expect(steps).toBeGreaterThan(500);
    const slack = [lower - Number(proof.lower), Number(proof.upper) - lower - width];
    expect(slack.map((each) => Math.floor(each / 10 ** exponent))).toEqual([0, 0]);
  },

  "a witness proves an interval inside those that others found": ({ prove }) => {
    const { lower, upper, width } = prove(findWitness({ cells: 5, degree: 8 }));
    for (const ends of [PUBLISHED, REPORTED])
      expect(holds({ lower: ends[0], upper: ends[1] }, [lower, upper])).toBe(true);
    expect(Number(width)).toBeCloseTo(Number(units(upper) - units(lower)) / 1e60, 30);
  },

  "coarser witnesses give intervals that hold a finer one": ({ prove }) => {
    for (const [cells, degree] of [
      [3, 4],
      [3, 7],
      [4, 6],
      [6, 4],
    ])
      expect(holds(prove(findWitness({ cells, degree })), GAMMA), `${cells} cells of degree ${degree}`).toBe(true);
  },

  "a witness that is only worse gives a wider interval, which still holds γ": ({ prove }) => {
    const { width } = prove(coarse);
    const amount = fc
      .tuple(fc.constantFrom(-1, 1), fc.integer({ min: 2, max: 10 }))
      .map(([sign, size]) => 2e-4 * sign * size);
    fc.assert(
      fc.property(fc.constantFrom("a", "u"), fc.nat(2), fc.nat(4), amount, (name, cell, power, step) => {
        fc.pre(name === "u" || cell !== 1 || power % 2 === 0);
        const worse = prove(nudged(name, cell, power, name === "u" ? step / 4 : step));
        expect([holds(worse, GAMMA), Number(worse.width) > Number(width)]).toEqual([true, true]);
      }),
      { numRuns: 12 },
    );
  },
};
