import { expect, it } from "vitest";
import { mergeTables } from "../../../pipeline/science/thermodynamics/merge.ts";
import { readJson } from "../../support/cli.ts";
import { root } from "../../support/machine.ts";

const whole = readJson(root, "data/published/artifacts/jackknife-32.json");
const part = (keep, change = (_point) => ({})) => ({
  ...whole,
  points: whole.points.filter(keep).map((point) => ({ ...point, ...change(point) })),
});
const [even, odd] = [0, 1].map((rest) => (_, i) => i % 2 === rest);
const one = ({ temperature }) => temperature === 0.3;
const moved =
  (sigmas, widen = 1) =>
  ({ energy: { value, error } }) => ({ energy: { value: value + sigmas * error, error: widen * error } });

it("joins separate grids, in order", () =>
  expect(mergeTables([part(odd), part(even)])).toEqual({ table: whole, copies: [] }));

it("weights a shared temperature by 1/σ²", () => {
  const [{ energy }] = part(one).points;
  const [merged] = mergeTables([part(one), part(one, moved(5, 2))]).table.points;
  expect(merged.energy).toEqual({
    value: expect.closeTo(energy.value + energy.error, 12),
    error: expect.closeTo(energy.error * Math.sqrt(0.8), 12),
  });
});

it("counts a copy once", () =>
  expect(mergeTables([whole, part(odd), whole])).toEqual({ table: whole, copies: [1, 2] }));

it.each([
  ["at one shared temperature", whole, part(one, moved(10)), "T = 0.3"],
  ["a little at every temperature", whole, part(even, moved(3)), "they share"],
  ["with no temperature in common", part(odd), part(even, moved(3000)), "contradict"],
])("refuses tables that disagree %s", (_, first, second, reason) =>
  expect(mergeTables([first, second]).clash).toEqual({ index: 1, reason: expect.stringContaining(reason) }),
);
