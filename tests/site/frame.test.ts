import fc from "fast-check";
import { expect, it } from "vitest";
import { channelOf } from "../../site/plotting/axis.ts";
import { frameOf } from "../../site/plotting/frame.ts";
import { seedOf } from "../support/seed.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const plotOf = (data, y = {}) => ({
  x: { title: "x", log: "plain" },
  y: { title: "y", ...y },
  series: [{ name: "a", marks: "points", data }],
});

it("any zoom about a datum keeps it in view", () =>
  fc.assert(
    fc.property(
      fc.array(fc.record({ x: between(0.01, 500), y: fc.integer({ min: -99, max: 99 }) }), { minLength: 1 }),
      fc.constantFrom(1, 2, 8, 32),
      (data, zoom) => {
        data = data.map(({ x, y }) => ({ x: Number(x.toPrecision(3)), y }));
        const { rows, holds } = frameOf(plotOf(data), { hidden: [], zoom, centre: data[0] });
        expect(holds(rows[0])).toBe(true);
      },
    ),
    { seed: seedOf(1) },
  ));

it("a logarithmic axis has labels over any range", () =>
  fc.assert(
    fc.property(between(-9, 6), between(-2, 1), (start, width) => {
      const { values } = channelOf("x", { log: "powers" }, [10 ** start, 10 ** (start + 10 ** width)], false).axis;
      expect([values.length >= 2, values.length <= 10]).toEqual([true, true]);
    }),
    { seed: seedOf(2) },
  ));

it("a point off the scale keeps its value, and is marked at the frame", () => {
  const data = [3, 20, -9].map((y, i) => ({ x: i + 1, y }));
  const { rows, holds } = frameOf(plotOf(data, { domain: [-8, 8] }), { hidden: [], zoom: 1 });
  expect(rows.map((row) => [row.y, row.beyond, holds(row)])).toEqual([
    [3, undefined, true],
    [20, 1, true],
    [-9, -1, true],
  ]);
});
