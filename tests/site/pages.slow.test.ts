import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { beforeAll, describe, expect, it } from "vitest";
import { layoutFaults, PAGES, useBrowser } from "../support/browser.ts";
import { readJson } from "../support/cli.ts";
import { chromium, root } from "../support/machine.ts";
import { smokeRun } from "../support/shared.ts";

const run = join(await smokeRun(), "out");

describe.skipIf(!chromium)("the site of smoke, in Chromium", () => {
  const { serve, visit, newPage } = useBrowser();
  let smoke: string;
  beforeAll(async () => {
    smoke = await serve(run);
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
    const { gamma, counts, law } = readJson(root, "data/known.json");
    const named = JSON.stringify([gamma, counts, law]).match(/10\.5281\/zenodo\.\d+|github\.com[\w/-]+/g);
    expect([...links].filter((link) => !link.startsWith(smoke)).sort()).toEqual(
      [
        readJson(root, "data/paper.json").repository,
        ...["2605.10326", "2107.13460", "2112.03336"].map((number) => `https://arxiv.org/abs/${number}`),
        "https://oeis.org/A000170",
        "https://github.com/Dilanst/n-queens-variational-profile",
        "https://doi.org/10.1103/cx7m-n3d5",
        ...[readJson(run, "site/data/code.json").address ?? []].flat(),
        ...named.map((name) => (name.startsWith("10.") ? `https://doi.org/${name}` : `https://${name}`)),
      ].sort(),
    );
    const fetched = new Map();
    for (const link of [...links].filter((each) => each.startsWith(smoke))) {
      const [address, anchor] = link.split("#");
      if (!fetched.has(address))
        fetched.set(
          address,
          await fetch(address).then(async (reply) => [
            reply.status,
            await reply.text(),
            reply.headers.get("content-type"),
          ]),
        );
      const [status, text, type] = fetched.get(address);
      expect([status, text.length > 0, !anchor || text.includes(`id="${anchor}"`)], link).toEqual([200, true, true]);
      expect(type, link).toMatch(/^(text|image|application)\//);
    }
  });

  it("without JavaScript, the six figures are drawn and the tables equal the artifacts", () =>
    visit(smoke, "paper", { javaScriptEnabled: false }, async (page) => {
      expect(await page.locator("figure svg.marks").count()).toBe(9);
      const cells = (id) =>
        page
          .locator(`#${id} .wide tbody tr`)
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

  const baseOf = (place) => (place === "disk" ? `${pathToFileURL(join(run, "site"))}/` : smoke);

  it.each(["a server", "disk"])("from %s, the live board's energy falls when it is cooled", (place) =>
    visit(baseOf(place), "live", {}, async (page) => {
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
    }),
  );

  it("the live board keeps its mean over a pause, shows solutions when cold, and follows the colour scheme", () =>
    visit(smoke, "live", {}, async (page) => {
      const [mean, picture] = [() => page.locator("#mean").innerText(), () => page.evaluate("board.toDataURL()")];
      // Counts the frames from now on that show a conflict.
      const watch = (frames) =>
        page.evaluate(
          (left) =>
            new Promise((done) => {
              let [shown, seen] = [document.getElementById("conflicts"), 0];
              new MutationObserver(() => {
                seen += Number(shown.textContent !== "0, a solution");
                if (--left === 0) done(seen);
              }).observe(shown, { childList: true });
            }),
          frames,
        );
      await page.selectOption("#pace", "fast");
      await watch(30);
      await page.click("#toggle");
      // The mean of 15 such frames is 0.83 ± 0.004, and one board scatters by 0.2.
      await page.waitForTimeout(300);
      const [paused, light] = [await mean(), await picture()];
      expect(Math.abs(paused - 0.83)).toBeLessThan(0.03);
      await page.emulateMedia({ colorScheme: "dark" });
      await expect.poll(picture).not.toBe(light);
      await page.emulateMedia({ colorScheme: "light" });
      await page.click("#toggle");
      await page.locator("#temperature").press("Home");
      await page.getByText("0, a solution").waitFor();
      await page.selectOption("#pace", "steady");
      await watch(10);
      // About one frame in 10⁴ has a conflict, so two in 150 come once in 10⁴ runs.
      expect(await watch(150)).toBeLessThan(2);
    }));

  it("every tested claim leads to an exhibit, and every named table or figure of the paper is a link", async () => {
    await visit(smoke, "report", {}, async (page) => {
      const tested = readJson(run, "artifacts/claims.json").claims.filter(({ ours }) => ours);
      const linked = await page.locator(".claim:has(.evidence a)").evaluateAll((rows) => rows.map(({ id }) => id));
      expect(linked.sort()).toEqual(tested.map(({ id }) => id).sort());
      const details = await page.locator("#on-the-details ~ .claim [data-verdict=differs]").count();
      expect(await page.locator(".lede").innerText()).toContain(`differs on ${details} details`);
    });
    for (const name of PAGES)
      await visit(smoke, name, {}, async (page) => {
        const unlinked = await page.locator("main").evaluate((main) => {
          for (const link of main.querySelectorAll("a, svg")) link.remove();
          return main.textContent.match(/Table I+\b|Fig(\.|ure) \d/g);
        });
        expect(unlinked, name).toBeNull();
      });
  });

  it("a table's source opens at the stages that computed it", () =>
    visit(smoke, "paper", {}, async (page) => {
      await page.locator("#table-3").getByText("Source").click();
      await page.locator("#source-table-3 a", { hasText: "integrate:64" }).waitFor({ state: "visible" });
    }));

  it("on a phone, ours and the printed value share a line, under typeset headings with their units", async () => {
    const viewport = { width: 375, height: 667 };
    await visit(smoke, "paper", { viewport }, async (page) => {
      const rows = await page.locator("#table-3 tr:visible").allInnerTexts();
      expect(rows).toContainEqual(expect.stringMatching(/^32\t1\.83\S+\t\S+\t1\.833\(1\)/));
    });
    await visit(smoke, "fits", { viewport }, async (page) =>
      expect(await page.locator("#errors th:visible", { hasText: "in 10⁻⁶" }).count()).toBe(1),
    );
  });

  it("the live board says why it cannot start", async () => {
    const page = await newPage();
    await page.route("**/lattice.js", (route) => route.fulfill({ status: 404 }));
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
    for (const name of ["paper", "fits", "counting", "theory", "proof"])
      await visit(smoke, name, { viewport }, async (page) =>
        expect(
          await page
            .locator(".scroller")
            .evaluateAll((boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).length),
        ).toBe(0),
      );
  });

  it("on a phone, Table I stays a table", () =>
    visit(smoke, "paper", { viewport: { width: 375, height: 667 } }, async (page) => {
      const lefts = await page
        .locator("#table-1 tr:visible > :last-child")
        .evaluateAll((cells) => cells.map((cell) => cell.getBoundingClientRect().left));
      expect([lefts.length, new Set(lefts).size]).toEqual([9, 1]);
    }));

  it("an address of the page that was split leads to the new place", () =>
    visit(smoke, "index", {}, async (page) => {
      await page.goto(`${smoke}beyond.html#entropy`, { waitUntil: "commit" });
      await page.waitForURL(`${smoke}theory.html#entropy`);
    }));

  it("the report prints on a few pages of A4, and keeps its first address", () =>
    visit(smoke, "claims", {}, async (page) => {
      const boxes = (await page.pdf({ preferCSSPageSize: true }))
        .toString("latin1")
        .match(/MediaBox \[0 0 59\d[.\d]* 84\d/g);
      expect([boxes.length <= 6, await page.locator("#gamma-1024").count()]).toEqual([true, 1]);
    }));
});
