// The checker's own tests, run on copies of it that each lack one term or one condition.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { edit, scratch } from "../../support/cli.ts";
import { root } from "../../support/machine.ts";
import { CHECKER_TESTS } from "../../support/proof.ts";

const SOURCE = join(root, "pipeline/science/proof");
const MUTANTS = [
  ["terms > 0 && ", ""],
  ["diagonals.length === m && ", ""],
  ["cell.length === terms", "true"],
  ["value === (k % 2 === 0 ? 1n : -1n) * lines[m - 1 - i][k]", "true"],
  ["minA > 0n && ", ""],
  [" && minU > 0n", ""],
  [" - boundOf({ terms: [others], denominator })[0]", ""],
  ["3n * maximum(r) < minQ", "true"],
  ["3n * maximum(r) < minQ", "2n * maximum(r) < minQ"],
  ["maximum(delta) + 3n", "3n"],
  [" + 3n * maximum(r) < minU", " < minU"],
  ["minA * minA * minU", "ONE * minA * minU"],
  ["minU * minU)", "minU * ONE)"],
  ["[5n * ONE, 5n * ONE],", ""],
  ["scale(2n, average(aCells.map(meanLog))),", ""],
  ["scale(4n, average(uCells.map(meanLog))),", ""],
  ["scale(-4n, integral(uCells)),", ""],
  ["    integral(r),", ""],
  ["high + ceiling", "ceiling"],
  [" + ceiling(2n * squareNorm(r) * ONE, minQ)", ""],
  ["squareNorm(delta) + ", ""],
  [" + 9n * squareNorm(r)", ""],
  ["toDecimal(lower, decimals, floor)", "toDecimal(lower, decimals, ceiling)"],
  ["toDecimal(upper, decimals, ceiling)", "toDecimal(upper, decimals, floor)"],
  ["    [times(-1n, size), size, side, side],\n", ""],
  ["    [early, S, -1, 0],\n", ""],
  ["add(total, [-rest, rest])", "total", "interval.ts"],
  ["meanLogOnePlus(h, 60n), ", "", "interval.ts"],
  [" - (top % bottom < 0n ? 1n : 0n)", "", "interval.ts"],
];

async function failsATest(folder) {
  const parts = await Promise.all(["checker.ts", "interval.ts"].map((name) => import(join(folder, name))));
  return Object.values(CHECKER_TESTS).some((test) => {
    try {
      return void test(Object.assign({}, ...parts));
    } catch {
      return true;
    }
  });
}

function copy() {
  const folder = scratch();
  cpSync(SOURCE, folder, { recursive: true });
  return folder;
}

it("an unchanged copy passes, and every demand in the checker has a mutant", async () => {
  expect(await failsATest(copy())).toBe(false);
  const demands = readFileSync(join(SOURCE, "checker.ts"), "utf8").match(/^ {2}demand\([^;]+;/gm);
  expect([demands.length, demands.filter((text) => !MUTANTS.some(([old]) => text.includes(old)))]).toEqual([5, []]);
});

it.each(MUTANTS)("a checker with %j changed to %j fails a test", async (old, replacement, file = "checker.ts") => {
  const folder = copy();
  edit(join(folder, file), old, replacement);
  expect(await failsATest(folder)).toBe(true);
});
