// Brings the README's figures and its picture up to the published run: npm run readme.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { which } from "zx/core";
import { PUBLISHED } from "../pipeline/api/runs.ts";
import { site } from "../pipeline/api/site.ts";
import { inScratch, writeAtomically } from "../pipeline/engine/files.ts";
import { root } from "./bootstrap.js";
import { withFigures } from "./readme-figures.ts";

const README = join(root, "README.md");
writeAtomically(README, withFigures(readFileSync(README, "utf8"), PUBLISHED));

const executablePath =
  process.env.CHROMIUM ??
  ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    .map((name) => which.sync(name, { nothrow: true }))
    .find(Boolean);
if (!executablePath) {
  console.error(
    "queens: the figures are up to date, but the picture needs Chromium; put it on the PATH, or in CHROMIUM",
  );
  process.exit(1);
}
await inScratch(async (out) => {
  const built = await site(undefined, { base: "/", port: 0, out, signal: new AbortController().signal });
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage({ viewport: { width: 1140, height: 760 } });
  await page.goto(pathToFileURL(join(built.site, "index.html")).href);
  await page.evaluate("document.fonts.ready");
  writeAtomically(join(root, "docs/site.png"), await page.screenshot());
  await browser.close();
});
console.log("README.md and docs/site.png follow the published run.");
