import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { chromium as playwright } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { serveFolder } from "../../pipeline/files/site/serve.ts";
import { copyCheckout } from "../support/checkout.ts";
import { queensJson, readJson, scratch, start, until, writeProfile } from "../support/cli.ts";
import { followDoc } from "../support/follow-doc.ts";
import { chromium, hasLatex, root } from "../support/machine.ts";
import { smokeRun, workspace } from "../support/shared.ts";

const PAGES = ["index", "paper", "beyond", "report", "live", "provenance"];
const HOSTILE = `<img src=x onerror=alert(1)> $x$ & "it's"`;
const run = join(await smokeRun(), "out");

it("a downloaded figure carries its own legend", () => {
  expect(readFileSync(join(run, "site/figures/fig-3.svg"), "utf8").match(/>N = 16</g)).toHaveLength(1);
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
  }
});

describe.skipIf(!chromium)("in Chromium, under a base path", () => {
  const servers = [];
  let browser: Awaited<ReturnType<typeof playwright.launch>>;
  let smoke: string;

  async function serve(folder) {
    servers.push(await serveFolder(join(folder, "site"), "/some/base/", 0));
    return `http://127.0.0.1:${servers.at(-1).address().port}/some/base/`;
  }

  beforeAll(async () => {
    browser = await playwright.launch({ executablePath: chromium });
    smoke = await serve(run);
  });
  afterAll(async () => {
    await browser?.close();
    for (const server of servers) server.close();
  });

  /** Any console message, failed request or request outside the base fails the test. */
  async function visit(base, name, options, action) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    const [faults, responses] = [[], []];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(base) || faults.push(request.url()));
    page.on("response", (response) => (response.ok() ? responses.push(response) : faults.push(response.url())));
    await page.goto(`${base}${name}.html`, { waitUntil: "load" });
    if (name === "live" && options.javaScriptEnabled !== false) await page.locator("#controls:enabled").waitFor();
    await action(page, responses);
    await page.close();
    expect(faults, name).toEqual([]);
  }

  /** What is wrong with a page's layout: sideways scrolling, shared ids, and labels that are clipped or collide. */
  const layoutFaults = (page) =>
    page.evaluate(() => {
      const faults = document.documentElement.scrollWidth > innerWidth ? ["it scrolls sideways"] : [];
      const ids = [...document.querySelectorAll("[id]")].map(({ id }) => id);
      faults.push(...ids.filter((id, i) => ids.indexOf(id) < i));
      faults.push(...(document.querySelector("main").textContent.match(/\b(NaN|undefined|null|Infinity)\b/g) ?? []));
      for (const svg of document.querySelectorAll("svg.marks")) {
        if (svg.outerHTML.includes("NaN")) faults.push("NaN in a figure");
        const frame = svg.getBoundingClientRect();
        const labels = [...svg.querySelectorAll("text")]
          .filter((text) => text.textContent && text.getAttribute("opacity") !== "0")
          .map((text) => [text.textContent, text.getBoundingClientRect()]);
        labels.forEach(([text, a], i) => {
          // A box is a little taller than its letters.
          if (
            a.left < frame.left - 1 ||
            a.right > frame.right + 1 ||
            a.top < frame.top - 3 ||
            a.bottom > frame.bottom + 3
          )
            faults.push(`clipped: ${text}`);
          for (const [other, b] of labels.slice(0, i))
            if (a.left < b.right && b.left < a.right && a.top + 4 < b.bottom && b.top + 4 < a.bottom)
              faults.push(`${text} overlaps ${other}`);
        });
      }
      return faults;
    });

  it.each(
    PAGES.flatMap((name) => [
      [name, 1440, "light"],
      [name, 375, "dark"],
    ]),
  )("%s at %i px, %s, is well laid out and has no axe violation", (name, width, colorScheme) =>
    visit(smoke, name, { viewport: { width, height: 900 }, colorScheme }, async (page) => {
      expect(await layoutFaults(page)).toEqual([]);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate("axe.run()");
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)).toEqual([]);
    }),
  );

  it("every link, anchor and download resolves", async () => {
    const links = new Set();
    for (const name of PAGES)
      await visit(smoke, name, { javaScriptEnabled: false }, async (page) => {
        for (const href of await page.locator("a").evaluateAll((anchors) => anchors.map((anchor) => anchor.href)))
          links.add(href);
      });
    expect([...links].filter((link) => !link.startsWith(smoke))).toEqual([
      readJson(root, "data/paper.json").repository,
    ]);
    const fetched = new Map();
    for (const link of [...links].filter((each) => each.startsWith(smoke))) {
      const [address, anchor] = link.split("#");
      if (!fetched.has(address))
        fetched.set(address, await fetch(address).then(async (reply) => [reply.status, await reply.text()]));
      const [status, text] = fetched.get(address);
      expect([status, text.length > 0, !anchor || text.includes(`id="${anchor}"`)], link).toEqual([200, true, true]);
    }
  });

  it("without JavaScript, the six figures are drawn and the tables equal the artifacts", () =>
    visit(smoke, "paper", { javaScriptEnabled: false }, async (page) => {
      expect(await page.locator("figure svg.marks").count()).toBe(9);
      const cells = (id) =>
        page
          .locator(`#${id} tbody tr`)
          .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
      const expectShown = (text, { value, error }) => {
        const [, digits, spread] = /^([\d.]+)\((\d+)\)$/.exec(text);
        const unit = 10 ** -digits.split(".")[1].length;
        expect(Math.max(Math.abs(digits - value), Math.abs(spread * unit - error))).toBeLessThan(0.51 * unit);
      };
      const [two, three] = [await cells("table-2"), await cells("table-3")];
      readJson(run, "summary.json").sizes.forEach(({ n, gamma, gammaTrapezoid, peak }, i) => {
        expect([two[i][0], three[i][0]]).toEqual([String(n), String(n)]);
        for (const [text, measured] of [
          [two[i][1], peak.temperature],
          [two[i][3], peak.specificHeat],
          [three[i][4], gamma],
          [three[i][5], gammaTrapezoid],
        ])
          expectShown(text, measured);
      });
    }));

  it("the first page loads at most 300 kB, compressed", () =>
    visit(smoke, "index", {}, async (page, responses) => {
      await page.waitForLoadState("networkidle");
      const bodies = await Promise.all(responses.map((response) => response.body()));
      expect(bodies.reduce((total, body) => total + gzipSync(body).length, 0)).toBeLessThan(300_000);
    }));

  it("every plot comes alive cleanly", async () => {
    for (const name of ["index", "paper", "beyond"])
      await visit(smoke, name, {}, async (page) => {
        for (const figure of await page.locator("figure[data-interactive]").all()) await figure.hover();
        await page.waitForFunction(() => !document.querySelector("[data-spec]:not([data-alive])"));
        expect(await layoutFaults(page)).toEqual([]);
      });
  });

  it("a plot shows a tooltip, and its legend and zoom work by keyboard", () =>
    visit(smoke, "paper", {}, async (page) => {
      const figure = page.locator("#fig-3");
      await figure.hover();
      await figure.locator("[data-alive] .targets_marks path").last().waitFor();
      await figure.locator(".targets_marks path").nth(100).hover({ force: true });
      expect(await page.locator("#vg-tooltip-element.visible").innerText()).toMatch(/N = \d+[\s\S]+Temperature/);
      const lines = () => figure.locator(".mark-line path").count();
      const ticks = () =>
        figure
          .locator(".role-axis-label text")
          .allTextContents()
          .then((labels) => labels.sort().join());
      const [allLines, wholeTicks] = [await lines(), await ticks()];
      await figure.getByRole("button", { name: "N = 16" }).press("Enter");
      await expect.poll(lines).toBe(allLines - 1);
      await figure.getByRole("button", { name: "Zoom in" }).press("Enter");
      await expect.poll(ticks).not.toBe(wholeTicks);
      await figure.getByRole("button", { name: "Reset" }).press("Enter");
      await expect.poll(ticks).toBe(wholeTicks);
    }));

  it("the live board's energy falls when it is cooled", () =>
    visit(smoke, "live", {}, async (page) => {
      const settles = (low, high) =>
        page.waitForFunction(
          ([a, b]) =>
            document.getElementById("mean").textContent > a && document.getElementById("mean").textContent < b,
          [low, high],
        );
      await page.selectOption("#pace", "fast");
      await settles(0.8, 0.86);
      await page.locator("#temperature").press("Home");
      await settles(-1, 0.01);
      expect(await page.locator("#temperature-value").innerText()).toBe("0.0501");
    }));

  it("the live board says why it cannot start", async () => {
    const page = await browser.newPage();
    await page.route("**/lattice.wasm", (route) => route.fulfill({ status: 404 }));
    await page.goto(`${smoke}live.html`);
    await expect
      .poll(() => page.locator("#unavailable").innerText(), { timeout: 20_000 })
      .toContain("its kernel did not load");
    await page.close();
  });

  it("on a phone, γ is on the first screen and no table of results scrolls sideways", async () => {
    const viewport = { width: 375, height: 667 };
    await visit(smoke, "index", { viewport }, async (page) => {
      const { y, height } = await page.locator(".results").boundingBox();
      expect(y + height).toBeLessThan(viewport.height);
      expect(await page.locator("meta[name=citation_title]").count()).toBe(1);
    });
    for (const name of ["paper", "beyond"])
      await visit(smoke, name, { viewport }, async (page) =>
        expect(
          await page
            .locator(".scroller")
            .evaluateAll((boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).length),
        ).toBe(0),
      );
  });

  it("the report prints on a few pages of A4, and keeps its first address", () =>
    visit(smoke, "claims", {}, async (page) => {
      const boxes = (await page.pdf({ preferCSSPageSize: true }))
        .toString("latin1")
        .match(/MediaBox \[0 0 59\d[.\d]* 84\d/g);
      expect([boxes.length <= 6, await page.locator("#gamma-1024").count()]).toEqual([true, 1]);
    }));

  async function expectSoundSite(folder, said) {
    const base = await serve(folder);
    let text = "";
    for (const name of PAGES)
      await visit(base, name, { viewport: { width: 375, height: 900 } }, async (page) => {
        expect([await layoutFaults(page), await page.locator("img").count()], name).toEqual([[], 0]);
        text += await page.locator("body").innerText();
      });
    for (const words of said) expect(text).toContain(words);
  }

  // Two things at once, since each would need a site of its own.
  it("one size says what is absent, a profile's name stays text, and docs/adding-a-stage.md is true", async () => {
    const [cwd, checkout] = [workspace(), copyCheckout()];
    followDoc(join(root, "docs/adding-a-stage.md"), checkout);
    const profile = writeProfile(cwd, {
      name: HOSTILE,
      sizes: [12],
      dynamics: null,
      counts: { rows: 0, colours: 0, mps: 0, network: 0 },
    });
    const { out } = await queensJson(["reproduce", "--profile", profile], { cwd, checkout });
    await expectSoundSite(out, [HOSTILE, "too few sizes", "Absent from this run", "not tested", "The highest points"]);
    for (const name of ["artifacts/highest.json", "exports/tables/highest.tex", "site/figures/highest-plot.svg"])
      expect(existsSync(join(out, name)), name).toBe(true);
  });

  it("an outside table too short to integrate gets a site with no γ, and its name stays text", async () => {
    const cwd = workspace();
    const lines = readFileSync(join(run, "exports/dat/data_N64.dat"), "utf8").split("\n");
    writeFileSync(join(cwd, `${HOSTILE}.dat`), [lines[0], ...lines.slice(20, 25)].join("\n"));
    expect((await queensJson(["analyze", `${HOSTILE}.dat`, "--out", "out"], { cwd })).sizes[0].gamma).toBeNull();
    await expectSoundSite(join(cwd, "out"), [`${HOSTILE}.dat`, "No board could be integrated", `it'\\''s".dat'`]);
  });

  it("the published run is built and served with no simulation", async () => {
    const cwd = scratch();
    const { child, output, done } = start(["site", "--serve", "--port", 0, "--base", "/queens"], { cwd });
    try {
      await until(() => output.stdout.includes("http") || child.exitCode !== null, "it serves");
      const [url] = /http\S+\/queens\//.exec(output.stdout + output.stderr);
      for (const name of PAGES)
        await visit(url, name, { viewport: { width: 375, height: 900 } }, async (page) =>
          expect(await layoutFaults(page), name).toEqual([]),
        );
      expect(readdirSync(join(cwd, "data"))).toEqual(["runs"]);
    } finally {
      child.kill("SIGINT");
    }
    expect((await done).status).toBe(0);
  });
});
