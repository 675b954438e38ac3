import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { tablesOf } from "../../pipeline/files/tables/boards.ts";
import { readFile } from "../../pipeline/files/tables/read.ts";
import { smoothCurves } from "../../pipeline/science/thermodynamics/curves.ts";
import { integrate } from "../../pipeline/science/thermodynamics/integrate.ts";
import { jsonHere } from "../support/in-process.ts";
import { seedOf } from "../support/seed.ts";
import { seededNormals } from "../support/series.ts";
import { workspace } from "../support/shared.ts";
import { coolingRun, mergedTable, publishedRows, tested, textOf } from "../support/tables.ts";

const whole = publishedRows(32);
const merged = (n, files, warn) =>
  mergedTable(
    n,
    files.map((rows) => textOf(rows)),
    warn,
  );
const [even, odd] = [0, 1].map((rest) => whole.filter((_, i) => i % 2 === rest));
const one = whole.filter(([temperature]) => temperature === 0.3);
const moved = (rows, sigmas, widen = 1) =>
  rows.map(([t, energy, error, heat, spread]) => [t, energy + sigmas * error, widen * error, heat, widen * spread]);

it("joins separate grids, in order", () => expect(merged(32, [odd, even])).toEqual(merged(32, [whole])));

it("weights a shared temperature by 1/σ²", () => {
  const [[, value, error]] = one;
  const [{ energy }] = merged(32, [one, moved(one, 5, 2)]).points;
  expect([(energy.value - value) / error, energy.error / error]).toEqual([
    expect.closeTo(1, 1),
    expect.closeTo(Math.sqrt(0.8), 4),
  ]);
});

it("counts a copy once, and says so", () => {
  const said = [];
  expect(merged(32, [whole, odd, whole], (line) => said.push(line))).toEqual(merged(32, [whole]));
  expect(said).toEqual([expect.stringMatching(/file-2 and file-1 repeat rows/)]);
});

it.each([
  ["at one shared temperature", whole, moved(one, 10), "T = 0.3"],
  ["a little at every temperature", whole, moved(even, 3), "they share"],
  ["with no temperature in common", odd, moved(even, 3000), "contradict"],
])("refuses tables that disagree %s", (_, first, second, reason) =>
  expect(() => merged(32, [first, second])).toThrow(reason),
);

const runs = Array.from({ length: 12 }, (_, run) => coolingRun(seedOf(run), 5e3));

it.each([String, (value) => value.toFixed(4)])(
  "however the rows are split among files, no bit changes (%#)",
  (print) => {
    const rows = [...runs.flat(), ...runs[0].slice(5)];
    const tableFrom = (files) =>
      mergedTable(
        8,
        files.map((own) => textOf(own, print)),
      );
    const table = tableFrom([rows]);
    expect(tableFrom(rows.map((row) => [row]))).toEqual(table);
    fc.assert(
      fc.property(
        fc.shuffledSubarray(rows, { minLength: rows.length }),
        fc.integer({ min: 2, max: 20 }),
        (shuffled, count) => {
          expect(
            tableFrom(Array.from({ length: count }, (_, file) => shuffled.filter((_, i) => i % count === file))),
          ).toEqual(table);
        },
      ),
      { numRuns: 5 },
    );
  },
);

it("a cold row with few excitations counts as much as the others, though its error is small", () => {
  const withColdest = (rows, energy, error) => rows.with(0, [0.1, energy, error, 100 * energy, 100 * error]);
  const coldest = [0, 0, 0.00001234, 0.00123456].map((energy, run) => withColdest(runs[run], energy, energy / 2));
  expect(merged(8, coldest).points[0].energy.value / (0.0012469 / 4)).toBeGreaterThan(0.7);
});

it("a run that is a hundred times longer keeps its gain", () => {
  const { points } = merged(32, [whole, moved(even, 1, 10)]);
  for (const at of [20, 100, 200]) expect(points[at].energy.error / whole[at][2]).toBeCloseTo(Math.sqrt(1 / 1.01), 3);
});

function errorsOf(n, files) {
  const table = tested(merged(n, files));
  const [{ gamma, gammaTrapezoid }, { peak, peakQuartic }] = [integrate(table), smoothCurves(table)];
  return [gamma, gammaTrapezoid, peak.temperature, peak.specificHeat, peakQuartic.specificHeat].map(
    ({ error }) => error,
  );
}

it.each([
  ["on its grid", 20, 0],
  ["between its temperatures", 1, 1],
  ["between its temperatures", 20, 1],
])("a long run gets no less precise from short runs %s (%i of them)", (_, count, rest) => {
  const [rows, normal] = [publishedRows(128), seededNormals(count)];
  const isNear = ([temperature]) => temperature >= 0.15 && temperature <= 0.4;
  const long = rows.filter((row, i) => i % 2 === 0 || !isNear(row));
  const short = () =>
    rows
      .filter((row, i) => i % 2 === rest && isNear(row))
      .map(([t, energy, error, heat, spread]) => [
        t,
        energy + 20 * error * normal(),
        20 * error,
        heat + 20 * spread * normal(),
        20 * spread,
      ]);
  const alone = errorsOf(128, [long]);
  for (const [i, error] of errorsOf(128, [long, ...Array.from({ length: count }, short)]).entries())
    expect(error / alone[i]).toBeLessThan(1.15);
});

it("a long run is not diluted by short ones that saw no excitation", () => {
  const empty = Array.from({ length: 20 }, () => [[whole[0][0], 0, 0, 0, 0]]);
  expect(merged(32, [whole, ...empty]).points[0].energy.value / whole[0][1]).toBeCloseTo(1, 3);
});

it("names the one run of many that is for another board", () =>
  expect(() => merged(8, runs.with(7, coolingRun(seedOf(7), 5e3, 9)))).toThrow(/^file-7 contradicts .* they share/));

it("a rounded copy counts once, and the better of the two stays", () => {
  const [precise, rounded] = [String, (value) => value.toPrecision(3)].map((print) => textOf(runs[0], print));
  expect(mergedTable(8, [rounded, precise])).toEqual(mergedTable(8, [precise]));
});

const boards = [8, 16].map((n) => [n, publishedRows(n)]);
const apart = boards.map(([n, rows]) => merged(n, [rows]));
const read = (text) => tablesOf(readFile(Buffer.from(text), "both", ""));

it.each(["N", "L", "Lx", "size"])("a column %s splits a table by board", (name) => {
  const lines = boards.flatMap(([n, rows]) => rows.map(([t, e, de, c, dc]) => `${n},${t},${e} ± ${de},${c} ± ${dc}\n`));
  expect(read(`${name},T,Energy,SpecificHeat\n${lines.toReversed().join("")}`)).toEqual(apart);
});

it("so do the headers of files that were joined", () =>
  expect(read(boards.map(([n, rows]) => `# L=${n} N=${n}\n${textOf(rows)}`).join(""))).toEqual(apart));

it("a job array's files, with no errors of Cv, give the whole table's γ and pass check", async () => {
  const cwd = workspace();
  const rows = publishedRows(128).map((row) => row.with(4, 0));
  mkdirSync(join(cwd, "jobs"));
  for (const row of rows) writeFileSync(join(cwd, `jobs/N128_T${row[0]}.dat`), textOf([row]));
  const { sizes } = await jsonHere(["analyze", "jobs", "--no-site", "--out", "out"], { cwd });
  expect([rows.length, sizes[0].gamma]).toEqual([280, integrate(tested(merged(128, [rows]))).gamma]);
  const { status, checks } = await jsonHere(["check", "out"], { cwd });
  expect([status, checks.find(({ id }) => id === "law-heat:128").outcome]).toEqual([0, "not decided"]);
});
