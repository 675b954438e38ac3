import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, it } from "vitest";
import { layoutFaults, useBrowser } from "../support/browser.ts";
import { readJson } from "../support/cli.ts";
import { chromium, root } from "../support/machine.ts";
import { smokeRun } from "../support/shared.ts";

const run = join(await smokeRun(), "out");
const PLOTTED = ["index", "paper", "fits", "counting", "theory", "plane"];
const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };
const csvOf = (id) => parse(readFileSync(join(run, `site/figures/${id}.csv`)), { bom: true, columns: true });

/** Every number of the run and of the paper, and every value with the error that stands beside it. */
function storedNumbers() {
  const found = new Set();
  const walk = (item) => {
    if (typeof item === "number") found.add(`${item}`);
    else if (item && typeof item === "object")
      for (const part of Object.values(item)) {
        if (typeof part === "number" && "error" in item) found.add(`${part} ${item.error}`);
        walk(part);
      }
  };
  for (const name of readdirSync(join(run, "site/data/artifacts"))) walk(readJson(run, "site/data/artifacts", name));
  walk(readJson(root, "data/paper.json"));
  return found;
}

/** Whether a tooltip's text, such as 1.23(45)e-7, is this value and error to its last digit. */
function shows(text, value, error) {
  const [, digits, spread, power = 0] = /^(-?[\d.]+)(?:\(([\d.]+)\))?(?:e([-+]?\d+))?$/.exec(text);
  if (!Number(error)) return !spread && Math.abs(Number(text) - value) <= 1e-10 * Math.abs(value);
  const unit = 10 ** (power - (digits.split(".")[1] ?? "").length);
  const stated = spread * (spread.includes(".") ? 10 ** power : unit);
  return Math.abs(digits * 10 ** power - value) < 0.51 * unit && Math.abs(stated - error) < Math.max(unit, error / 15);
}

const labelsOf = (panel) =>
  panel
    .locator(".role-axis-label")
    .evaluateAll((axes) =>
      axes.map((axis) => [...axis.querySelectorAll("text:not([opacity='0'])")].map((label) => label.textContent)),
    );

describe.skipIf(!chromium)("the figures of smoke, in Chromium", () => {
  const { serve, visit, newPage } = useBrowser();
  let smoke: string;
  beforeAll(async () => {
    smoke = await serve(run);
  });
  const baseOf = (place) => (place === "disk" ? `${pathToFileURL(join(run, "site"))}/` : smoke);

  it.each(PLOTTED)("on %s, each symbol's tooltip and CSV row are the artifact's value", (name) =>
    visit(smoke, name, {}, async (page) => {
      const stored = storedNumbers();
      for (const off of await page.locator("[aria-pressed=false]").elementHandles()) {
        await off.click();
        await page.waitForFunction((key) => key.ariaPressed === "true", off);
      }
      const panels = await page.locator("[data-panel]").all();
      expect(panels.length).toBeGreaterThan(1);
      for (const panel of panels) {
        await panel.hover();
        await panel.and(page.locator("[data-alive]")).waitFor();
        // The symbols are where Vega drew them, which the tooltips do not use.
        const tips = await panel.evaluate((element) =>
          [...element.querySelectorAll(".symbols_marks path")].map((symbol) => {
            const { e: clientX, f: clientY } = symbol.getScreenCTM();
            element.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY, pointerType: "mouse" }));
            return [...element.querySelectorAll(".reading tr")].map((row) =>
              [...row.cells].map((cell) => cell.textContent),
            );
          }),
        );
        const id = await panel.getAttribute("data-panel");
        const rows = csvOf(id).filter(({ drawn }) => drawn === "points" || drawn === "joined");
        expect(tips.length, id).toBe(rows.length);
        rows.forEach((row, i) => {
          const [series, , x, y, error] = Object.values(row);
          const [place, value] = id === "limits" ? [null, x] : [x, y];
          const isStored = stored.has(Number(error) ? `${value} ${error}` : value);
          const isPlaced = place === null || stored.has(place) || Number(place) === 1 / row.N;
          const isShown = tips[i]
            .slice(1)
            .some(
              (cells) =>
                cells[0].startsWith(series) && shows(cells.at(-1), value, error) && (!place || shows(cells[1], place)),
            );
          expect([isStored, isPlaced, isShown], `${id} ${JSON.stringify([row, tips[i]])}`).toEqual([true, true, true]);
        });
      }
    }),
  );

  it("the diagrams' files hold queens, elements and bonds", () => {
    const { board, b } = readJson(run, "artifacts/tensors.json");
    expect(csvOf("fig-1").map(({ column }) => Number(column))).toEqual(board.solutions[0]);
    expect(csvOf("fig-5a").map((row) => [row.row_in, row.row_out, row.occupied].map(Number))).toEqual(
      b.map(({ row, occupied }) => [...row, occupied]),
    );
    expect(csvOf("fig-6")).toContainEqual({ row: "0", column: "0", line: "row", from: "v0", to: "C(0, 1)" });
  });

  it.each(PLOTTED)("on %s, the keyboard reads every plot, and a zoom keeps a value and its labels in view", (name) =>
    visit(baseOf("disk"), name, {}, async (page) => {
      for (const panel of await page.locator("[data-panel]").all()) {
        const id = await panel.getAttribute("data-panel");
        const whole = await labelsOf(panel);
        await panel.focus();
        for (const key of "+++") await page.keyboard.press(key);
        await expect.poll(() => panel.getAttribute("data-zoom"), { message: id }).toBe("8");
        const labels = await labelsOf(panel);
        expect([labels.map(({ length }) => length >= 2), await layoutFaults(page)], id).toEqual([[true, true], []]);
        expect(labels, id).not.toEqual(whole);
        const [ring, frame] = [await panel.locator(".ring").boundingBox(), await panel.boundingBox()];
        expect(
          [ring.x > frame.x && ring.x < frame.x + frame.width, (await panel.locator("td").count()) > 1],
          id,
        ).toEqual([true, true]);
      }
    }),
  );

  it.each(["a server", "disk"])("from %s, the arrow keys step along a series and pan, and 0 goes back", (place) =>
    visit(baseOf(place), "paper", {}, async (page) => {
      const panel = page.locator("[data-panel=fig-2a]");
      const whole = await labelsOf(panel);
      const reads = (column) => panel.locator("tr:nth-child(2) td").nth(column).textContent();
      await panel.focus();
      for (const key of ["+", "+", "Home"]) await page.keyboard.press(key);
      const temperatures = csvOf("fig-2a").map((row) => row["Temperature T"]);
      await expect.poll(() => reads(1)).toBe(temperatures[0]);
      const [series, cold] = [await reads(0), await labelsOf(panel)];
      await page.keyboard.press("ArrowRight");
      await expect.poll(() => reads(1)).toBe(temperatures[1]);
      await page.keyboard.press("ArrowDown");
      await expect.poll(() => reads(0)).not.toBe(series);
      await page.keyboard.press("End");
      await expect.poll(() => labelsOf(panel)).not.toEqual(cold);
      await page.keyboard.press("0");
      await expect.poll(() => labelsOf(panel)).toEqual(whole);
    }),
  );

  it.each(["a server", "disk"])("from %s, a tap reads a value, and swipes scroll the page and move no axis", (place) =>
    visit(baseOf(place), "paper", PHONE, async (page) => {
      const panel = page.locator("[data-panel=fig-4b]");
      const symbols = panel.locator(".symbols_marks path");
      // Our own symbols move with the run, and one might lie nearer to the finger.
      for (const key of await page.locator("#fig-4").getByRole("button", { name: /^ours/ }).all()) await key.tap();
      await expect.poll(() => symbols.count()).toBe(4);
      await panel.scrollIntoViewIfNeeded();
      const symbol = await symbols.first().boundingBox();
      await page.touchscreen.tap(symbol.x - 4, symbol.y - 8);
      await expect.poll(() => panel.locator(".reading").innerText()).toMatch(/printed\s+32\s+1\.8330\(10\)/);
      await page.getByRole("button", { name: "Zoom in on Figure 4" }).tap();
      await expect.poll(() => panel.getAttribute("data-zoom")).toBe("2");
      const [labels, input] = [await labelsOf(panel), await page.context().newCDPSession(page)];
      for (let swipe = 0; swipe < 3; swipe++) {
        await panel.evaluate((element) => element.scrollIntoView({ block: "center" }));
        const start = await page.evaluate("scrollY");
        for (const y of [380, 350, 320, 290, 260])
          await input.send("Input.dispatchTouchEvent", {
            type: y === 380 ? "touchStart" : "touchMove",
            touchPoints: [{ x: 200, y }],
          });
        await input.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
        await expect.poll(() => page.evaluate("scrollY")).toBeGreaterThan(start + 50);
      }
      expect(await labelsOf(panel)).toEqual(labels);
    }),
  );

  it("the legend hides the finite-board law's curves, and a board's own curve with the board", () =>
    visit(smoke, "theory", {}, async (page) => {
      const figure = page.locator("#law-heat");
      const lines = () => figure.locator(".mark-line path").count();
      const all = await lines();
      await figure.getByRole("button", { name: "N = 32" }).first().press("Enter");
      await expect.poll(lines).toBe(all - 1);
      for (const key of await figure.getByRole("button", { name: "finite-board law" }).all()) await key.press("Enter");
      await expect.poll(lines).toBe(0);
    }));

  it("if the plotting code does not load, the legend stays true, says so, and works on the next try", async () => {
    const page = await newPage();
    await page.route("**/vega.js", (route) => route.fulfill({ status: 404 }), { times: 1 });
    await page.goto(`${smoke}paper.html`);
    const [key, notice] = [
      page.locator("#fig-3").getByRole("button", { name: "N = 16" }),
      page.locator("#fig-3 .notice"),
    ];
    await key.press("Enter");
    await expect.poll(() => notice.innerText()).toContain("its plotting code did not load");
    expect(await key.getAttribute("aria-pressed")).toBe("true");
    await key.press("Enter");
    await expect.poll(() => key.getAttribute("aria-pressed"), { timeout: 20_000 }).toBe("false");
    expect(await notice.innerText()).toBe("");
    await page.close();
  });
});
