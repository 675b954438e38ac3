import { join } from "node:path";
import { expect, it } from "vitest";
import { readReference } from "../../pipeline/files/runs/stored.ts";
import { judgeClaims } from "../../pipeline/report/claims/index.ts";
import { compare } from "../../pipeline/report/compare/index.ts";
import { smoothCurves } from "../../pipeline/science/thermodynamics/curves.ts";
import { integrate } from "../../pipeline/science/thermodynamics/integrate.ts";
import { summaryStage } from "../../pipeline/stages/summary.ts";
import { fitStage } from "../../pipeline/stages/thermodynamics.ts";
import { readJson } from "../support/cli.ts";
import { root } from "../support/machine.ts";

const reference = readReference();
const stored = (name) => readJson(join(root, "data/published/artifacts", `${name}.json`));
const [theory, tensors, counts] = ["theory", "tensors", "counts"].map(stored);
const whole = [8, 16, 32, 64, 256, 1024].map((n) => stored(`jackknife-${n}`));

/** QUEENS_ALL_GRIDS=1 tries every stride from 2 to 20, at three offsets. */
const GRIDS = process.env.QUEENS_ALL_GRIDS
  ? Array.from({ length: 57 }, (_, i) => [2 + Math.floor(i / 3), i % 3])
  : [
      [6, 0],
      [13, 2],
    ];

it.each(GRIDS)("one temperature in %i, from the row %i, makes no claim differ with no cause", (stride, offset) => {
  const tables = whole.map((table) => ({
    ...table,
    points: table.points.filter((_, i) => i % stride === offset % stride),
  }));
  const inputs = {
    tables,
    integrals: tables.map(integrate),
    curves: tables.map(smoothCurves),
    estimates: [],
    theory,
    counts,
  };
  const summary = summaryStage({}).run({ ...inputs, fit: fitStage([], [], []).run(inputs), bounds: {} });
  const evidence = {
    ...inputs,
    summary: { ...summary, bounds: undefined },
    densities: [],
    dynamics: [],
    byMethod: [],
    tensors,
  };
  const { claims } = judgeClaims({ ...evidence, comparison: compare(evidence, reference.known) }, reference);
  expect(claims.filter(({ cause }) => cause === "unexplained").map(({ id, ours }) => `${id}: ${ours}`)).toEqual([]);
  expect(claims.find(({ id }) => id === "exact-entropy").verdict).toMatch(/inconclusive|not tested/);
});
