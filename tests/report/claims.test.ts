import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openFinishedRun } from "../../pipeline/api/runs.ts";
import { readReference } from "../../pipeline/files/runs/stored.ts";
import { judgeClaims } from "../../pipeline/report/claims/index.ts";
import { queensJson, readJson } from "../support/cli.ts";
import { root } from "../support/machine.ts";
import { seedOf } from "../support/seed.ts";
import { smokeRun, workspace } from "../support/shared.ts";

const reference = readReference();
const { artifacts, migrated } = openFinishedRun(join(root, "data/published"));
const all = (kind) =>
  [...artifacts]
    .filter(([id]) => id.split(":")[0] === kind)
    .map(([id, bytes]) => migrated.get(id) ?? JSON.parse(bytes));
const ends = ({ points, ...table }) => ({
  ...table,
  points: [points.find(({ temperature }) => temperature === 0.05), points.at(-1)],
});
const GRID = all("jackknife")[0]
  .points.slice(1, -1)
  .map(({ temperature }) => ({ temperature, flag: "frozen" }));
const PUBLISHED = JSON.stringify({
  ...Object.fromEntries(["summary", "comparison", "theory", "tensors"].map((kind) => [kind, all(kind)[0]])),
  tables: all("jackknife").map(ends),
  curves: all("peak"),
  dynamics: all("dynamics"),
  byMethod: all("count"),
  densities: all("density"),
});

/** `scale` multiplies every error of the run. */
function judged(change = (_evidence) => {}, scale = 1) {
  const evidence = JSON.parse(
    scale === 1 ? PUBLISHED : PUBLISHED.replaceAll(/(?<="error":)[\d.e-]+/g, (error) => error * scale),
  );
  change(evidence);
  // The claims read only the ends of a table, and its grid.
  for (const { points } of evidence.tables) points.splice(1, 0, ...GRID);
  const { claims, report } = judgeClaims(evidence, reference);
  return { ...Object.fromEntries(claims.map((claim) => [claim.id, claim])), claims, report };
}

const untouched = judged();
const board = (list, size) => list.find(({ n }) => n === size);
const size = (evidence, n) => board(evidence.summary.sizes, n);
const pointsAt = (table, from, to = from) =>
  table.points.filter(({ temperature }) => temperature >= from && temperature <= to);
/** Sets the value of each measurement that `pick` finds, and keeps its relative error. */
const setting = (pick) => (evidence, value) => {
  for (const measured of [pick(evidence)].flat().filter(Boolean))
    Object.assign(measured, { value, error: Math.abs((measured.error * value) / measured.value) });
};
const chains = (quantity, from, to, n) =>
  setting(({ dynamics }) =>
    dynamics
      .filter((table) => !n || table.n === n)
      .flatMap((table) => pointsAt(table, from, to).map((point) => point[quantity])),
  );
/** Puts every curve on the theory's, and then one board off it by so many per cent of the height. */
const curveOff = (quantity, height, n, from, to) => (evidence, percent) => {
  const limits = new Map(evidence.theory.points.map((point) => [point.temperature, point[quantity]]));
  for (const curve of evidence.curves)
    for (const point of curve.points) point[quantity].value = limits.get(point.temperature);
  for (const point of pointsAt(board(evidence.curves, n), from, to)) point[quantity].value += (height * percent) / 100;
};
const powerLaw = (evidence, gamma, alpha) => {
  for (const { n, gammaTrapezoid } of evidence.summary.sizes) gammaTrapezoid.value = gamma - 0.114 * (n / 32) ** -alpha;
};
const gamma1024 = setting((evidence) => size(evidence, 1024).gamma);
const counted = (n) => (evidence, solutions) =>
  Object.assign(board(evidence.summary.counts, n), { solutions: String(solutions) });

// For each claim: how to set what it tests, a value for which it holds, and misses with no known cause. Those are
// small and huge, on each side that can miss. Last, the misses that earn an explanation, by their cause.
const CASES = {
  "gamma-1024": [gamma1024, 1.945, [1.93, 1.5, 1.96, 3]],
  "gamma-1024-close": [gamma1024, 1.944, [1.937, 1.5, 1.947, 3], { fluctuation: [1.9388] }],
  "finite-size-dominates": [gamma1024, 1.93, [1.937, 1.941, 3], { fluctuation: [1.9388] }],
  "table-3": [setting((evidence) => size(evidence, 64).gamma), 1.885, [1.875, 1, 1.895, 3]],
  "gamma-32-off": [setting((evidence) => size(evidence, 32).gamma), 1.833, [1.827, 1, 1.839, 3]],
  "gamma-monotonic": [setting((evidence) => size(evidence, 256).gamma), 1.926, [1.909, 1, 1.936, 3]],
  "exact-entropy": [
    (evidence, share) => {
      for (const n of [8, 16])
        for (const estimator of ["gamma", "gammaTrapezoid"])
          size(evidence, n)[estimator].value = Math.log(n) - (share * Math.log(n === 8 ? 92 : 14772512)) / n;
    },
    1,
    [0.998, 0.5, 1.002, 2],
  ],
  "power-law-limit": [(evidence, gamma) => powerLaw(evidence, gamma, 0.81), 1.947, [1.92, 1, 1.97, 3]],
  "power-law-exponent": [(evidence, alpha) => powerLaw(evidence, 1.947, alpha), 0.81, [0.5, 0.2, 1.1, 2.5]],
  "thermodynamic-route": [setting(({ summary }) => summary.fits.asymptotic.gamma), 1.944, [1.939, 1, 1.949, 1.96, 3]],
  "diagonal-cost": [
    setting(({ summary: { fits } }) => [fits.asymptotic.gamma, fits.direct?.gamma]),
    1.944,
    [1.934, 1.1, 1.946, 3],
  ],
  "hot-cutoff": [setting(({ tables }) => board(tables, 64).points[1].specificHeat), 1e-5, [5e-4, 1]],
  "cold-cutoff": [setting(({ tables }) => board(tables, 64).points[0].energy), 1e-6, [2e-5, 1]],
  "trapezoid-bias": [
    (evidence, trapezoidMiss) => Object.assign(evidence.comparison.integrators[0], { trapezoidMiss }),
    1e-4,
    [-8e-4, -1, 0.1],
    { trapezoid: [8e-4] },
  ],
  "hot-energy": [setting(({ tables }) => board(tables, 1024).points[1].energy), 1.66, [1.63, 0.1, 1.69, 9]],
  "five-thirds": [
    ({ theory }, energy) => Object.assign(theory.points.at(-1), { energy, specificHeat: 0 }),
    5 / 3,
    [1.666, 1, 1.667, 3],
  ],
  "peak-height": [setting((evidence) => size(evidence, 256).peak.specificHeat), 1.63, [1.61, 1, 1.65, 3]],
  "peak-temperature": [setting((evidence) => size(evidence, 256).peak.temperature), 0.235, [0.22, 0.1, 0.25, 1]],
  "peak-spread": [setting((evidence) => size(evidence, 256).peak.specificHeat), 1.625, [1.615, 1, 1.635, 3]],
  "no-divergence": [
    ({ summary }, value) => Object.assign(summary.fits.peakGrowth.perDoubling, { value }),
    0,
    [0.02, 0.06, 5],
  ],
  "peak-8": [
    (evidence, value) => {
      evidence.densities = [];
      Object.assign(size(evidence, 8).peak.specificHeat, { value });
    },
    1.6915,
    [1.69, 1, 1.693, 3],
  ],
  "table-2": [
    setting((evidence) => size(evidence, 512).peak.specificHeat),
    1.625,
    [1, 1.639, 3],
    { "highest-point": [1.6185] },
  ],
  "table-2-positions": [
    (evidence, value) => {
      for (const { n, temperature } of reference.paper.peaks)
        size(evidence, n).peak.temperature.value = n === 256 ? value : temperature;
    },
    0.245,
    [0.1, 0.21, 0.28, 1],
    { "highest-point": [0.238, 0.252] },
  ],
  "limit-curve": [curveOff("specificHeat", 1.624, 1024, 0.2, 0.3), 1, [-6, -90, 6, 300]],
  collapse: [curveOff("specificHeat", 1.624, 32, 0.09, 0.11), 1, [-60, 6, 300], { "finite-size": [-6, -20] }],
  "energy-collapse": [curveOff("energy", 1.66, 32, 100, 500), 1, [-20, -90, 6, 300], { "finite-size": [-6.6] }],
  "acceptance-collapse": [chains("acceptance", 1, 1, 32), 0.4, [0.24, 0.01, 0.6, 1]],
  "acceptance-at-one": [chains("acceptance", 1, 1), 0.4, [0.37, 0.01, 0.48, 1]],
  "acceptance-monotonic": [chains("acceptance", 1, 1, 64), 0.4, [0.2, 1e-4, 0.7, 1]],
  "acceptance-frozen": [chains("acceptance", 0.1, 0.1), 5e-6, [1.2e-5, 1e-4, 0.5], { reading: [3e-5] }],
  "tau-longest": [chains("tau", 0, 0.1), 5e4, [2e4, 1, 1e10], { "tau-window": [1.2e5, 5e6] }],
  "tau-peaks": [
    (evidence, ratio) => {
      chains("tau", 0.051, 0.1)(evidence, 1000);
      chains("tau", 0.05, 0.05)(evidence, 1000 * ratio);
    },
    0.1,
    [3, 1000],
    { "tau-window": [0.6, 1] },
  ],
  "tau-at-peak": [chains("tau", 0.235, 0.235), 120, [50, 1, 330, 1e5]],
  "tau-hot": [chains("tau", 0.401, 1000), 7, [1e-3, 17, 1e4], { "tau-window": [0.5, 3] }],
  "count-8": [counted(8), 92, [91, 0, 93, 1e9]],
  "count-16": [counted(16), 14772512, [14772511, 0, 14772513, 1e15]],
  "nonzero-elements": [({ tensors }, length) => Object.assign(tensors, { c: { length } }), 17, [16, 0, 18, 256]],
  nilpotent: [({ tensors }, left) => tensors.nilpotency[3].survivors.push(left), 0, [1, 1000]],
  "bond-growth": [
    ({ byMethod }, bond) =>
      Object.assign(board(byMethod.find(({ method }) => method === "mps").counts, 6), { bondDimensions: [bond] }),
    30,
    [15, 1, 60, 1e4],
  ],
};
/** They have no statistical error, so no run is too rough for them. */
const EXACT = ["trapezoid-bias", "five-thirds", "count-8", "count-16", "nonzero-elements", "nilpotent", "bond-growth"];
/** Every run has the theory and the tensors. */
const ALWAYS_TESTED = ["five-thirds", "nonzero-elements", "nilpotent"];
const empty = judged((evidence) =>
  Object.assign(evidence, {
    summary: { sizes: [], counts: [], fits: {} },
    comparison: { entropies: [] },
    ...Object.fromEntries(["tables", "curves", "dynamics", "byMethod", "densities"].map((name) => [name, []])),
  }),
);

it("every claim has a case and a place in the paper, and those of the first release keep their ids", () => {
  expect(untouched.claims.map(({ id }) => id).sort()).toEqual(Object.keys(CASES).sort());
  for (const { source } of untouched.claims) expect(source).toMatch(/Sec|Table|Eq/);
  const { claims } = readJson(root, "tests/fixtures/v1/run/artifacts/claims.json");
  expect(Object.keys(CASES)).toEqual(expect.arrayContaining(claims.map(({ id }) => id)));
});

it.each(Object.entries(CASES))(
  "%s takes each verdict, and is explained only where that is earned",
  (id, [set, holds, misses, explained = {}]) => {
    const outcome = (value, scale = 0.1) => {
      const { verdict, cause } = judged((evidence) => set(evidence, value), scale)[id];
      return [value, cause ?? verdict];
    };
    const expected = [
      [holds, "reproduced"],
      ...misses.map((value) => [value, "unexplained"]),
      ...Object.entries(explained).flatMap(([cause, values]) => values.map((value) => [value, cause])),
    ];
    expect(expected.map(([value]) => outcome(value))).toEqual(expected);
    const rough = judged((evidence) => set(evidence, holds), 1e5)[id];
    expect([rough.verdict, rough.note]).toEqual(
      EXACT.includes(id) ? ["reproduced", undefined] : ["inconclusive", expect.stringMatching(/decide it/)],
    );
    expect(empty[id].verdict).toBe(ALWAYS_TESTED.includes(id) ? "reproduced" : "not tested");
  },
);

it("the precision that an inconclusive claim asks for does decide it", () => {
  const { note } = judged(undefined, 30)["no-divergence"];
  const factor = Number(/error ([\d.]+) times/.exec(note)[1]);
  expect([30 / factor, 30 / (factor - 0.2)].map((scale) => judged(undefined, scale)["no-divergence"].verdict)).toEqual([
    "reproduced",
    "inconclusive",
  ]);
});

it("a claim about all sizes is not reproduced by some of them", () =>
  expect(
    judged((evidence) => Object.assign(evidence, { curves: evidence.curves.filter(({ n }) => n >= 64) }))[
      "energy-collapse"
    ],
  ).toMatchObject({
    verdict: "inconclusive",
    note: expect.stringContaining("= 32"),
  }));

it("flagged chains are no evidence of τ", () => {
  const flagged = judged(({ dynamics }) => {
    for (const point of dynamics.flatMap((table) => pointsAt(table, 0, 0.095)))
      Object.assign(point, { flag: "frozen", tau: { value: 1, error: 0.1 } });
  });
  expect([flagged["tau-longest"].verdict, flagged["tau-peaks"].verdict]).toEqual(["inconclusive", "not tested"]);
});

describe("the opening paragraph", () => {
  it("counts the details and the causes that the report lists", () => {
    expect(untouched.report.causes.find(({ id }) => id === "fluctuation").claims).toEqual([
      "gamma-1024-close",
      "finite-size-dominates",
    ]);
    const details = untouched.claims.filter(({ id, cause }) => cause && id !== "gamma-1024-close");
    expect(untouched.report.opening).toMatch(
      new RegExp(
        `^The paper's physics and its method hold.*differs on ${details.length} details, from ${untouched.report.causes.length} known causes`,
      ),
    );
  });
  it("says so when a conclusion fails, and makes no excuse", () =>
    expect(judged((evidence) => CASES["no-divergence"][0](evidence, 0.06)).report.opening).toMatch(
      /do not all hold.*no phase transition.*cannot explain/,
    ));
  it("does not vouch for the paper from a rough run", () =>
    expect(judged(undefined, 1000).report.opening).toMatch(/^This run cannot decide/));
});

it("the power law is refitted at the paper's sizes alone", () => {
  const spoiled = judged(({ summary }) => {
    for (const n of [100, 2048, 4096]) board(summary.sizes, n).gammaTrapezoid.value = 3;
  });
  expect(spoiled["power-law-exponent"]).toEqual(untouched["power-law-exponent"]);
});

it("the gap between the energies is that of the closed form for a hot board of side 32", () => {
  const gap = 1 - ((5 * 32 - 1) * 31) / (3 * 32 * 33) / (5 / 3);
  expect(Number(/[\d.]+/.exec(untouched["energy-collapse"].ours))).toBeCloseTo(100 * gap, 0);
});

// Each further seed takes ten seconds, so by default only the shared run is compared.
const seeds = Number(process.env.QUEENS_VERDICT_SEEDS ?? 1);
it(`over ${seeds} seeds, smoke contradicts the published verdicts at most once in five`, async () => {
  const folders = [join(await smokeRun(), "out")];
  const cwd = workspace();
  for (let seed = 2; seed <= seeds; seed++)
    folders.push(
      (
        await queensJson(["reproduce", "--profile", "smoke", "--no-site", "--seed", seedOf(seed), "--out", seed], {
          cwd,
        })
      ).out,
    );
  const isDecided = ({ verdict }) => ["reproduced", "differs"].includes(verdict);
  const decided = folders.flatMap((folder) => readJson(folder, "artifacts/claims.json").claims.filter(isDecided));
  const opposite = decided.filter(({ id, verdict }) => isDecided(untouched[id]) && verdict !== untouched[id].verdict);
  expect(decided.length).toBeGreaterThan(10 * seeds);
  expect(opposite.length, JSON.stringify(opposite)).toBeLessThanOrEqual(seeds / 5);
});
