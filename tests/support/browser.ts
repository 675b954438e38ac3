import { join } from "node:path";
import { chromium as playwright } from "playwright-core";
import { afterAll, beforeAll, expect } from "vitest";
import { serveFolder } from "../../pipeline/files/site/serve.ts";
import { chromium } from "./machine.ts";

export const PAGES = [
  "index",
  "paper",
  "fits",
  "counting",
  "theory",
  "proof",
  "beyond",
  "report",
  "live",
  "plane",
  "provenance",
];

/** One Chromium for the suite that calls this. Sites are served under a base path. */
export function useBrowser() {
  const [servers, pages] = [[], new Map()];
  let browser: Awaited<ReturnType<typeof playwright.launch>>;

  async function serve(folder) {
    servers.push(await serveFolder(join(folder, "site"), "/some/base/", 0));
    return `http://127.0.0.1:${servers.at(-1).address().port}/some/base/`;
  }

  beforeAll(async () => {
    browser = await playwright.launch({ executablePath: chromium, args: ["--disable-gpu"] });
  });
  afterAll(async () => {
    await browser?.close();
    for (const server of servers) server.close();
  });

  /** Any console message, failed request or request outside the base fails the test. */
  async function visit(base, name, options, action) {
    // A new page costs more than most visits do, so there is one for each set of options.
    const kind = JSON.stringify(options);
    if (!pages.has(kind))
      pages.set(kind, await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options }));
    const page = pages.get(kind);
    const [faults, responses] = [[], []];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "request",
      (request) => request.url().startsWith(base) || request.url().startsWith("blob:") || faults.push(request.url()),
    );
    page.on("response", (response) => (response.ok() ? responses.push(response) : faults.push(response.url())));
    await page.goto(`${base}${name}.html`, { waitUntil: "load" });
    if (name === "live" && options.javaScriptEnabled !== false) await page.locator("#controls:enabled").waitFor();
    try {
      await action(page, responses);
    } finally {
      page.removeAllListeners();
      // The live board would run on.
      if (name === "live") await page.goto("about:blank");
    }
    expect(faults, name).toEqual([]);
  }

  return { serve, visit, newPage: () => browser.newPage() };
}

/** What is wrong with a page's layout: sideways scrolling, shared ids, and labels that are clipped or collide. */
export const layoutFaults = (page) =>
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
