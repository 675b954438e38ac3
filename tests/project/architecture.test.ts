import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/machine.ts";

const SCIENCE = ["sampling", "thermodynamics", "exact", "theory", "statistics"];
/** What each folder of pipeline/ may import, beside itself, schemas/, errors.ts and paths.ts. */
const MAY_IMPORT = {
  kernels: [],
  statistics: [],
  thermodynamics: ["statistics"],
  theory: ["statistics"],
  exact: ["statistics", "kernels"],
  sampling: ["statistics", "kernels", "thermodynamics"],
  formats: [],
  dag: [],
  executors: ["dag"],
  tasks: [...SCIENCE, "dag"],
  report: [...SCIENCE, "formats"],
  runs: ["dag", "formats"],
  website: ["dag", "runs"],
  checks: [...SCIENCE, "formats", "report", "runs"],
  bench: [...SCIENCE, "kernels", "tasks"],
  stages: [...SCIENCE, "dag", "tasks", "report", "runs", "website"],
  api: [...SCIENCE, "kernels", "formats", "dag", "executors", "tasks", "runs", "website", "checks", "bench", "stages"],
  cli: ["api", "dag", "exact", "formats", "runs", "tasks", "website"],
};

const sources = readdirSync(join(root, "pipeline"), { recursive: true })
  .filter((file) => file.endsWith(".ts") && file.includes("/"))
  .map((file) => {
    const text = readFileSync(join(root, "pipeline", file), "utf8");
    return {
      file,
      folder: file.split("/")[0],
      text,
      imports: [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => target),
    };
  });

it("the rules themselves point one way", () => {
  const order = Object.keys(MAY_IMPORT);
  for (const [folder, allowed] of Object.entries(MAY_IMPORT))
    for (const other of allowed) expect(order.indexOf(other)).toBeLessThan(order.indexOf(folder));
});

it("every import follows them", () => {
  const strays = sources.flatMap(({ file, folder, imports }) =>
    imports
      .filter((target) => target.startsWith("."))
      .map((target) => posix.join(posix.dirname(file), target))
      .filter(
        (target) =>
          !/^(\.\.\/schemas\/|errors\.ts|paths\.ts)/.test(target) &&
          ![folder, ...MAY_IMPORT[folder]].includes(target.split("/")[0]),
      )
      .map((target) => `${file} imports ${target}`),
  );
  expect(strays).toEqual([]);
});

it("the science touches no file and no process, and never sees a printed or known value", () => {
  const science = sources.filter(({ folder }) => SCIENCE.includes(folder));
  expect(
    science
      .filter(({ imports }) => imports.some((target) => /^(zx|node:(?!crypto))|reference|paths/.test(target)))
      .map(({ file }) => file),
  ).toEqual([]);
  expect(science.filter(({ text }) => /1\.94\d/.test(text)).map(({ file }) => file)).toEqual([]);
});
