import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../pipeline/errors.ts";
import { halfUnits } from "../../pipeline/files/tables/rounding.ts";
import { smoothCurves } from "../../pipeline/science/thermodynamics/curves.ts";
import { integrate } from "../../pipeline/science/thermodynamics/integrate.ts";
import { publishedRows, tableOf, tested, textOf } from "../support/tables.ts";

const boards = new Map([8, 128, 1024].map((n) => [n, publishedRows(n)]));
const digits = (count) => (value) => value.toPrecision(count);
const decimals = (count) => (value) => value.toFixed(count);
const printed = (value, [method, count]) => value[method](count);
const exceptT = (print) => (value, at) => (at === 0 ? value : print(value));
const onlyT = (print) => (value, at) => (at === 0 ? print(value) : value);

function resultsOf(n, text) {
  const table = tested(tableOf(n, text));
  const [{ gamma, gammaTrapezoid, reason }, { peak }] = [integrate(table), smoothCurves(table)];
  return { values: [gamma, gammaTrapezoid, peak?.temperature, peak?.specificHeat], reason };
}
const movesOf = (rounded, clean) =>
  rounded.values.map((found, i) =>
    found && clean.values[i] ? Math.abs(found.value - clean.values[i].value) / found.error : null,
  );

it.each([
  [
    [1.1523, 1.6, 0.0012, 0],
    [5e-5, 5e-5, 5e-5, 5e-5],
  ],
  [
    [2.88e-7, 0.152, 1.6],
    [5e-10, 5e-4, 5e-3],
  ],
  [
    [0, 0],
    [0, 0],
  ],
])("the digits of %o give half units of %o", (values, halves) =>
  expect(halfUnits(values).map((half) => Number(half.toPrecision(3)))).toEqual(halves),
);

it("a table with all its digits keeps its errors, on a round grid and on an uneven one", () => {
  const rows = boards.get(128);
  const uneven = rows.filter(([t]) =>
    [0.1, 0.12, 0.15, 0.18, 0.23, 0.26, 0.31, 0.37, 0.48, 0.7, 1.3, 3, 11].includes(t),
  );
  for (const kept of [rows, uneven])
    expect(tableOf(128, textOf(kept)).points.map(({ energy }) => energy.error)).toEqual(kept.map((row) => row[2]));
});

it.each([
  ["three digits", 128, exceptT(digits(3))],
  ["two digits", 128, exceptT(digits(2))],
  ["four decimals, where the errors print as 0", 8, decimals(4)],
  ["four decimals, on a large board", 1024, decimals(4)],
  ["β to three decimals, so that hot rows meet", 128, onlyT(decimals(3)), "beta"],
  ["T to three digits", 128, onlyT(digits(3))],
])("with %s, each result lies within its error of the clean one", (_, n, print, axis) => {
  const [rounded, clean] = [textOf(boards.get(n), print, axis), textOf(boards.get(n))].map((text) =>
    resultsOf(n, text),
  );
  for (const move of movesOf(rounded, clean)) expect(move).toBeLessThan(1);
  expect(rounded.reason).toMatch(/rounding sets the errors .* \d significant digits/);
});

it.each([2, 3, 4])("dropping the zeros from %i decimals, as Python's round does, changes no result", (count) => {
  const [fixed, dropped] = [decimals(count), (value) => Number(value.toFixed(count))].map((print) =>
    resultsOf(128, textOf(boards.get(128), exceptT(print))),
  );
  expect([fixed.values[0] === null, dropped.values]).toEqual([false, fixed.values]);
});

it("the digits that it asks for are enough", () => {
  const rows = boards.get(128);
  const asked = Number(/(\d+) significant/.exec(resultsOf(128, textOf(rows, digits(3))).reason)[1]);
  expect([asked < 9, resultsOf(128, textOf(rows, digits(asked))).reason]).toEqual([true, undefined]);
});

it("any rounding gives results within their errors of the clean ones, or a message that names it", () => {
  const print = fc.tuple(fc.constantFrom("toPrecision", "toFixed"), fc.constantFrom(1, 2, 3, 4, 5, 6, 7, 8, 15));
  const form = fc.record({
    n: fc.constantFrom(...boards.keys()),
    stride: fc.integer({ min: 2, max: 8 }),
    offset: fc.nat(1),
    axis: fc.constantFrom("T", "beta"),
    prints: fc.tuple(print, print, print),
  });
  fc.assert(
    fc.property(form, ({ n, stride, offset, axis, prints }) => {
      const rows = boards.get(n).filter((_, i) => i % stride === offset);
      const text = textOf(rows, (value, at) => printed(value, prints[Math.ceil(at / 2)]), axis);
      try {
        const rounded = resultsOf(n, text);
        const [gamma, byRule, ...ofPeak] = movesOf(rounded, resultsOf(n, textOf(rows)));
        if (gamma === null || Math.max(gamma, byRule, ...ofPeak) >= 1) expect(rounded.reason).toContain("rounding");
        // Only a grid that rounding shifts evenly can hide from the errors.
        if (prints[0][1] > 2) expect(Math.max(gamma, byRule)).toBeLessThan(1);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain("rounding");
      }
    }),
    { numRuns: Number(process.env.QUEENS_ROUNDINGS ?? 25) },
  );
});
