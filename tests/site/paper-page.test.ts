// One page, with no browser. The slow tier lays out all of them in Chromium.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { formatMeasured } from "../../pipeline/files/numbers.ts";
import { toMacros } from "../../pipeline/files/runs/macros.ts";
import { readJson } from "../support/cli.ts";
import { smokeRun } from "../support/shared.ts";

it("the paper's page has its figures drawn, and the run's own numbers", async () => {
  const run = join(await smokeRun(), "out");
  const page = readFileSync(join(run, "site/paper.html"), "utf8");
  expect([page.match(/<svg[^>]*class="marks"/g).length, page.includes("NaN")]).toEqual([9, false]);
  for (const { gamma, peak } of readJson(run, "summary.json").sizes)
    for (const measured of [gamma, peak.specificHeat]) expect(page).toContain(formatMeasured(measured));
});

it("every exhibit has a number of its own, and every anchor of the former page beyond.html is kept", async () => {
  const site = join(await smokeRun(), "out/site");
  const read = (name) => readFileSync(join(site, `${name}.html`), "utf8");
  const pages = ["index", "paper", "fits", "counting", "theory", "proof", "provenance"].map(read).join("");
  const numbers = [...pages.matchAll(/class="self" href="[^"]+">((?:Figure|Table) \w+)</g)].map(([, number]) => number);
  expect([new Set(numbers).size, numbers.length]).toEqual(new Array(2).fill(pages.match(/<figure /g).length));
  const former =
    "by-energy by-rule fits variants errors estimates map law direct infinite energies entropy counting growth counts";
  for (const id of former.split(" ")) expect(read("beyond")).toContain(`id="${id}"`);
  for (const name of ["paper", "theory", "proof", "counting", "report"])
    expect(read(name)).toContain('aria-label="Contents"');
});

it("a figure's CSV has the run's own numbers, and numbers.tex marks what the run lacks", async () => {
  const run = join(await smokeRun(), "out");
  const { sizes, fits } = readJson(run, "summary.json");
  const { value, error } = sizes.at(-1).gamma;
  expect(readFileSync(join(run, "site/figures/by-energy-a.csv"), "utf8")).toContain(`,256,${value},${error},`);
  const macros = readFileSync(join(run, "exports/numbers.tex"), "utf8");
  expect(macros).toContain(`\\newcommand{\\queensGammaGuided}{${formatMeasured(fits.direct.gamma)}}`);
  const names = (text) => text.match(/(?<=\\newcommand\{)\\\w+/g);
  const empty = toMacros(undefined, { profile: { name: "50% & $x", seed: 1 } });
  expect([names(empty), /\d\.\d/.test(empty)]).toEqual([names(macros), false]);
  expect(empty).toContain("{50\\% \\& \\$x}");
});
