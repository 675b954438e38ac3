import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { layoutFaults, PAGES, useBrowser } from "../support/browser.ts";
import { copyCheckout } from "../support/checkout.ts";
import { queensJson, scratch, start, until, writeProfile } from "../support/cli.ts";
import { followDoc } from "../support/follow-doc.ts";
import { chromium, posix, root } from "../support/machine.ts";
import { smokeRun, workspace } from "../support/shared.ts";

const HOSTILE = `<img src=x onerror=alert(1)> $x$ & "it's"`;
const NO_FITS = [
  "The asymptotic fit is drawn",
  "What each fit leaves",
  "residuals of the power law",
  "methods are listed",
  "also fitted",
];

describe.skipIf(!chromium)("the sites of other runs, in Chromium", () => {
  const { serve, visit } = useBrowser();

  const checkout = copyCheckout();
  cpSync(join(root, "data/published"), join(checkout, "data/published"), { recursive: true });
  followDoc(join(root, "docs/adding-a-stage.md"), checkout);

  async function expectSoundSite(folder, said, unsaid = []) {
    const base = await serve(folder);
    let text = "";
    for (const name of PAGES)
      await visit(base, name, { viewport: { width: 375, height: 900 } }, async (page) => {
        expect([await layoutFaults(page), await page.locator("img").count()], name).toEqual([[], 0]);
        text += await page.locator("body").innerText();
      });
    for (const words of said) expect(text).toContain(words);
    for (const words of unsaid) expect(text).not.toContain(words);
    await visit(base, "beyond", {}, async (page) => {
      for (const link of await page.locator(".added a").evaluateAll((anchors) => anchors.map(({ href }) => href))) {
        await page.goto(link);
        expect(await page.locator(":target :is(svg.marks, td)").count(), link).toBeGreaterThan(0);
      }
    });
    // A page that names a table wrongly would say so.
    expect(text).not.toContain("code that makes this table");
  }

  // Two things at once, since each would need a site of its own.
  it("one size says what is absent, a profile's name stays text, and docs/adding-a-stage.md is true", async () => {
    const cwd = workspace();
    const profile = writeProfile(cwd, {
      name: HOSTILE,
      sizes: [12],
      dynamics: null,
      counts: { rows: 0, colours: 0, mps: 0, network: 0 },
    });
    const { out } = await queensJson(["reproduce", "--profile", profile], { cwd, checkout });
    await expectSoundSite(
      out,
      [HOSTILE, "too few sizes", "Absent from this run", "not tested", "The highest points"],
      NO_FITS,
    );
    for (const name of ["artifacts/highest.json", "exports/tables/highest.tex", "site/figures/highest-plot.svg"])
      expect(existsSync(join(out, name)), name).toBe(true);
    const { checks } = await queensJson(["check", out], { cwd, checkout });
    expect(checks.find(({ id }) => id === "highest").outcome).toBe("passed");
  });

  it.skipIf(!posix)(
    "an outside table too short to integrate gets a site with no γ, and its name stays text (Windows forbids such a name)",
    async () => {
      const cwd = workspace();
      const lines = readFileSync(join(await smokeRun(), "out/exports/dat/data_N64.dat"), "utf8").split("\n");
      writeFileSync(join(cwd, `${HOSTILE}.dat`), [lines[0], ...lines.slice(20, 25)].join("\n"));
      const env = { TMPDIR: join(cwd, "mon dossier été") };
      mkdirSync(env.TMPDIR);
      expect((await queensJson(["analyze", `${HOSTILE}.dat`, "--out", "out"], { cwd, env })).sizes[0].gamma).toBeNull();
      await expectSoundSite(
        join(cwd, "out"),
        [`${HOSTILE}.dat`, "No board could be integrated", `it'\\''s".dat'`],
        [...NO_FITS, "our points", "ours, from"],
      );
    },
  );

  it("the published run is built and served with no simulation, by code with a newer stage, whatever signs TMPDIR has", async () => {
    const cwd = scratch();
    const awkward = join(cwd, "C# 100% é?");
    const env = posix ? { TMPDIR: awkward } : {};
    if (posix) mkdirSync(awkward);
    const { child, output, done } = start(["site", "--serve", "--port", 0, "--base", "/queens"], {
      cwd,
      env,
      checkout,
    });
    try {
      await until(() => output.stdout.includes("http") || child.exitCode !== null, "it serves");
      const [url] = /http\S+\/queens\//.exec(output.stdout + output.stderr);
      for (const name of PAGES)
        await visit(url, name, { viewport: { width: 375, height: 900 } }, async (page) =>
          expect(await layoutFaults(page), name).toEqual([]),
        );
      expect(readFileSync(join(cwd, "data/runs/published/site/fits.html"), "utf8")).toContain(
        "code that makes this table",
      );
      expect(readFileSync(join(cwd, "data/runs/published/site/fits.html"), "utf8")).toMatch(/\d\d times sharper/);
      expect(readdirSync(join(cwd, "data"))).toEqual(["runs"]);
    } finally {
      child.kill("SIGINT");
    }
    expect((await done).status).toBe(posix ? 0 : null);
  });
});
