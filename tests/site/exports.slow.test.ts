import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { formatMeasured } from "../../pipeline/files/numbers.ts";
import { exportFiles } from "../../pipeline/files/runs/exports.ts";
import { openRun } from "../../pipeline/files/runs/run.ts";
import { readJson, scratch } from "../support/cli.ts";
import { hasLatex, hasPoppler, hasRevtex, root } from "../support/machine.ts";
import { smokeRun } from "../support/shared.ts";

const run = join(await smokeRun(), "out");

it("a downloaded figure carries its own legend", () => {
  expect(readFileSync(join(run, "site/figures/fig-3.svg"), "utf8").match(/>N = 16</g)).toHaveLength(1);
});

it("in a downloaded figure, no two curves differ by colour alone, and the diagrams have keys", () => {
  const svgOf = (id) => readFileSync(join(run, `site/figures/${id}.svg`), "utf8");
  const ids = ["approach", "infinite-a", "infinite-b", "entropy", "fig-3", "fig-4a", "fig-4b", "by-energy-a"];
  for (const id of ids) {
    const curves = [...svgOf(id).matchAll(/mark-line[^>]*><path[^>]* stroke="(\S+)"[^>]*>/g)];
    const looks = new Set(curves.map(([tag, colour]) => `${/dasharray="(\S+)"/.exec(tag)?.[1]} ${colour}`));
    expect([looks.size > 1, new Set([...looks].map((look) => look.split(" ")[0])).size], id).toEqual([
      true,
      looks.size,
    ]);
  }
  for (const id of ["fig-5a", "fig-5b", "fig-6"]) expect(svgOf(id)).toContain(">rising diagonal<");
});

it("a table's CSV keeps the printed errors and its units", () => {
  const rowsOf = (id) => parse(readFileSync(join(run, `exports/tables/${id}.csv`)), { bom: true, columns: true });
  expect(rowsOf("table-1")[2]).toMatchObject({ "printed limit": "1.944", "printed limit error": "0.00001" });
  expect(rowsOf("table-2")[0]).toMatchObject({ "Cv/N printed": "1.6915", "Cv/N printed error": "0.0002" });
  expect(rowsOf("table-3")[2]).toMatchObject({ "γ printed": "1.833", "γ printed error": "0.001" });
  const [row] = rowsOf("errors");
  expect(row.statistical * row["statistical unit"]).toBeCloseTo(
    readJson(run, "summary.json").sizes[0].gammaErrors.statistical,
    12,
  );
});

it("a long count is also given as text, which a spreadsheet does not round", () =>
  expect(readFileSync(join(run, "exports/tables/counts.csv"), "utf8")).toMatch(
    /^27,234907967154122528,.*,234_907_967_154_122_528$/m,
  ));

it.skipIf(!hasLatex)("every table compiles as LaTeX, and fits its page", () => {
  const folder = join(run, "site/data/exports/tables");
  const names = readdirSync(folder).filter((name) => name.endsWith(".tex"));
  expect(names).toContain("table-3.tex");
  for (const name of names) {
    const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "-draftmode", join(folder, name)], {
      cwd: scratch(),
      encoding: "utf8",
    });
    expect([status, stdout.includes("Overfull")], stdout).toEqual([0, false]);
    expect(readFileSync(join(folder, name), "utf8")).not.toContain("caption{Table");
  }
});

const poppler = (tool, ...args) => spawnSync(tool, args, { encoding: "utf8" }).stdout;

it.skipIf(!hasPoppler)("every PDF has the letters of its SVG, in an embedded font, at a column's width", () => {
  const folder = join(run, "site/figures");
  const letters = (text) => [...text.normalize("NFKC").replaceAll(/\s/g, "")].sort().join("");
  const names = readdirSync(folder).filter((name) => name.endsWith(".svg"));
  expect(names).toContain("fig-3.svg");
  for (const name of names) {
    const [svg, pdf] = [readFileSync(join(folder, name), "utf8"), join(folder, name.replace(".svg", ".pdf"))];
    const drawn = [...svg.matchAll(/<text(?![^>]*opacity="0")[^>]*>([^<]*)/g)].map(([, text]) => text).join("");
    // pdftotext leaves out what lies beyond the page, so a clipped label fails here too.
    expect(letters(poppler("pdftotext", "-raw", pdf, "-")), name).toBe(letters(drawn));
    const fonts = poppler("pdffonts", pdf).trim().split("\n").slice(2);
    expect(fonts, name).toEqual(drawn ? [expect.stringMatching(/STIXTwo.* yes yes yes/)] : []);
    const width = Number(/MediaBox \[0 0 (\d+) /.exec(readFileSync(pdf, "latin1"))[1]);
    const scale = width / / width="([\d.]+)"/.exec(svg)[1];
    const sizes = [...svg.matchAll(/font-size="([\d.]+)px"/g)].map(([, size]) => size * scale);
    const lines = [...svg.matchAll(/<(?![^>]*scale\()[^>]*stroke-width="([\d.]+)"/g)].map(
      ([, weight]) => weight * scale,
    );
    expect(
      [width === 244 || name === "graph.svg", Math.min(...sizes) >= 8.999, Math.min(...lines) >= 0.5],
      name,
    ).toEqual([true, true, true]);
  }
});

it.skipIf(!hasLatex || !hasPoppler)("the manuscript in the docs compiles to one page, with the run's numbers", () => {
  const cwd = scratch();
  const [, manuscript] = /```latex\n([^`]+)```/.exec(readFileSync(join(root, "docs/your-paper.md"), "utf8"));
  cpSync(run, join(cwd, "data/runs/smoke"), { recursive: true });
  const absent = "\\queensGamma{999} \\queensLargestEstimate\\end{document}";
  writeFileSync(join(cwd, "paper.tex"), manuscript.replace("\\end{document}", absent));
  const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "paper.tex"], { cwd, encoding: "utf8" });
  expect([status, stdout.includes("Overfull"), stdout.includes("(1 page")], stdout).toEqual([0, false, true]);
  const { fits, sizes } = readJson(run, "summary.json");
  const text = poppler("pdftotext", join(cwd, "paper.pdf"), "-");
  for (const words of [formatMeasured(fits.direct.gamma), formatMeasured(sizes[0].gamma), "Temperature T", "[absent]"])
    expect(text).toContain(words);
});

it.skipIf(!hasRevtex || !hasPoppler)("the REVTeX paper in the docs compiles, with siunitx and two runs", () => {
  const cwd = scratch();
  const [, manuscript] = /```latex\n([^`]+revtex[^`]+)```/.exec(readFileSync(join(root, "docs/your-paper.md"), "utf8"));
  cpSync(run, join(cwd, "data/runs/smoke"), { recursive: true });
  const published = exportFiles(openRun(join(root, "data/published"))).get("exports/values.tex");
  mkdirSync(join(cwd, "data/runs/published/site/data/exports"), { recursive: true });
  writeFileSync(join(cwd, "data/runs/published/site/data/exports/values.tex"), published);
  const older =
    "\\input{data/runs/smoke/exports/numbers.tex} \\num{\\queensGammaGuided} counted \\queensCount{\\queensLargestCounted}";
  const more = `${older} \\num{\\fullLargestEstimate} \\num{\\fullNextTermGuided} \\end{document}`;
  writeFileSync(join(cwd, "paper.tex"), manuscript.replace("\\end{document}", more));
  const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "paper.tex"], { cwd, encoding: "utf8" });
  expect([status, stdout.includes("Overfull")], stdout).toEqual([0, false]);
  const text = poppler("pdftotext", join(cwd, "paper.pdf"), "-").replaceAll(/\s/g, "");
  for (const folder of [run, join(root, "data/published")])
    expect(text).toContain(formatMeasured(readJson(folder, "summary.json").fits.direct.gamma));
  expect([text.includes("counted14772512"), text.includes("absent")]).toEqual([true, false]);
});
