import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resolveProfile } from "../../pipeline/api/profile.ts";
import { formatCount, formatMeasured } from "../../pipeline/files/numbers.ts";
import { plainText } from "../../pipeline/files/prose.ts";
import { readReference } from "../../pipeline/files/runs/stored.ts";
import { sumUp } from "../../pipeline/report/claims/conclusions.ts";
import { withFigures } from "../../scripts/readme-figures.ts";
import { queensJson, readJson } from "../support/cli.ts";
import { root } from "../support/machine.ts";

const PUBLISHED = join(root, "data/published");

it("is the profile full at the default seed, in at most 10 MB, and passes check", async () => {
  expect(readJson(PUBLISHED, "manifest.json").profile).toEqual(resolveProfile({ profile: "full" }));
  expect(
    readdirSync(PUBLISHED, { recursive: true }).reduce(
      (total, name) => total + statSync(join(PUBLISHED, name)).size,
      0,
    ),
  ).toBeLessThan(1e7);
  expect((await queensJson(["check", PUBLISHED])).passed).toBe(true);
});

it("has no error bar larger than the paper's, by either estimator", () => {
  const { sizes, fits } = readJson(PUBLISHED, "summary.json");
  const { entropies, peaks } = readJson(root, "data/paper.json");
  const size = (n) => sizes.find((each) => each.n === n);
  for (const { n, error } of entropies)
    expect(Math.max(size(n).gamma.error, size(n).gammaTrapezoid.error), `N = ${n}`).toBeLessThanOrEqual(error || 4e-4);
  for (const { n, error } of peaks) expect(size(n).peak.specificHeat.error, `N = ${n}`).toBeLessThanOrEqual(error);
  expect(fits.asymptotic.gamma.error).toBeLessThanOrEqual(1e-4);
  expect(fits.direct.gamma.error).toBeLessThanOrEqual(1e-6);
});

it("gives the README its headline figures", () => {
  const { sizes, fits, theory, counts, estimates } = readJson(PUBLISHED, "summary.json");
  const { gamma, gammaTrapezoid, peak } = sizes.find(({ n }) => n === 1024);
  const seconds = readJson(PUBLISHED, "manifest.json").stages.reduce((total, stage) => total + stage.seconds, 0);
  const section = /## Results\n([\s\S]+?)\n## /.exec(readFileSync(join(root, "README.md"), "utf8"))[1];
  const ours = section
    .split("\n")
    .filter((line) => line.startsWith("|"))
    .slice(2)
    .map((row) => row.split("|")[2].trim());
  expect(ours).toEqual([
    ...[fits.direct.gamma, fits.asymptotic.gamma, gamma, gammaTrapezoid, peak.specificHeat, peak.temperature].map(
      (measured) => formatMeasured(measured),
    ),
    theory.gamma.value.toFixed(8),
    `Q(${counts.at(-1).n}) = ${counts.at(-1).solutions}`,
    `Q(${estimates.at(-1).n}) = ${plainText(formatCount(estimates.at(-1).logSolutions))}`,
    `${(seconds / 3600).toFixed(1)} core-hours`,
  ]);
});

it("gives the README its opening verdict, in today's words", () => {
  const { opening } = sumUp(readJson(PUBLISHED, "artifacts/claims.json").claims, readReference().paper);
  expect(readFileSync(join(root, "README.md"), "utf8").replaceAll("**", "")).toContain(plainText(opening));
});

it("npm run readme would change nothing, and mends a figure that is out of date", () => {
  const readme = readFileSync(join(root, "README.md"), "utf8");
  const stale = readme
    .replace(/(?<=by integration +\| )1/, "2")
    .replace("≤ γ ≤ 1.9", "≤ γ ≤ 2.9")
    .replace("Of the 7", "Of the 8");
  expect([stale === readme, withFigures(stale, PUBLISHED)]).toEqual([false, readme]);
  expect(() => withFigures(readme.replace("| Cost ", "| Price "), PUBLISHED)).toThrow("no line");
});

it("leaves open just the claims that other runs say it does", () => {
  const { claims } = readJson(PUBLISHED, "artifacts/claims.json");
  const open = claims.filter(({ verdict }) => !["reproduced", "differs"].includes(verdict)).map(({ id }) => id);
  expect(open).toEqual(readReference().known.openClaims);
});
