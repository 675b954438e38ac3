import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { graph } from "../../pipeline/api/plan.ts";
import { readSources } from "../../scripts/bootstrap.js";
import { readJson } from "../support/cli.ts";
import { root } from "../support/machine.ts";

/** From the top. A folder may import from any lower level, and not from the other folder of its own. */
const LEVELS = [["cli"], ["api"], ["bench"], ["stages"], ["report"], ["files"], ["engine", "science"]];
const levelOf = (folder) => LEVELS.findIndex((level) => level.includes(folder));

const sources = readdirSync(join(root, "pipeline"), { recursive: true })
  .map((file) => file.replaceAll(sep, "/"))
  .filter((file) => file.endsWith(".ts") && file.includes("/"))
  .map((file) => {
    const text = readFileSync(join(root, "pipeline", file), "utf8");
    const imports = [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) =>
      target.startsWith(".") ? posix.join("pipeline", posix.dirname(file), target) : target,
    );
    return { file, folder: file.split("/")[0], text, imports };
  });
const filesWhere = (test) => sources.filter(test).map(({ file }) => file);

it("every folder has a level, and every import points down", () => {
  expect(new Set(sources.map(({ folder }) => folder))).toEqual(new Set(LEVELS.flat()));
  const strays = sources.flatMap(({ file, folder, imports }) =>
    imports
      .flatMap((target) => /^pipeline\/(\w+)\//.exec(target)?.[1] ?? [])
      .filter((other) => other !== folder && levelOf(other) <= levelOf(folder))
      .map((other) => `${file} imports from ${other}`),
  );
  expect([strays, filesWhere(({ folder }) => levelOf(folder) < 0)]).toEqual([[], []]);
});

it("no file imports itself through others, even for a type", () => {
  const importsOf = new Map(
    sources.map(({ file, imports }) => [
      `pipeline/${file}`,
      // A kernel's imports have no extension.
      imports.filter((target) => target.startsWith("pipeline/")).map((target) => target.replace(/(\.ts)?$/, ".ts")),
    ]),
  );
  const [cycles, done] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) return cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (!done.has(file)) for (const next of importsOf.get(file) ?? []) visit(next, [...path, file]);
    done.add(file);
  };
  for (const file of importsOf.keys()) visit(file, []);
  expect([cycles, importsOf.get("pipeline/science/sampling/lattice.ts")]).toEqual([
    [],
    expect.arrayContaining(["pipeline/science/sampling/samplers.ts"]),
  ]);
});

it("the science touches no file and no process, and never sees a printed or known value", () => {
  const forbidden = /^(zx|node:(?!crypto))|reference|paths/;
  expect(
    filesWhere(({ folder, imports }) => folder === "science" && imports.some((target) => forbidden.test(target))),
  ).toEqual([]);
  expect(filesWhere(({ folder, text }) => folder === "science" && /1\.94\d|1\.859/.test(text))).toEqual([]);
});

it("no estimate uses the finite-board law", () => {
  const users = filesWhere(({ imports }) =>
    imports.some((target) => /theory\/(finite-board|law-terms|any-density)|stages\/(law|plane)\.ts/.test(target)),
  );
  expect(
    users.filter((file) => /^(science|files|stages)\//.test(file) && !file.startsWith("science/theory/")).sort(),
  ).toEqual(["files/tables/size-test.ts", "stages/graph.ts", "stages/law.ts", "stages/plane.ts"]);
  const needing = graph({ profile: "full", site: false }).stages.filter(
    ({ needs }) => needs.includes("law") || needs.includes("plane"),
  );
  expect(needing.map(({ id }) => id)).toEqual(["comparison"]);
});

it("no estimator can tell where a table came from", () =>
  expect(
    filesWhere(
      ({ file, text }) => file.startsWith("science/thermodynamics/") && /"outside"|\.rounding|sizeTest/.test(text),
    ),
  ).toEqual([]));

it("what is due shares no code with the graph or the estimators", () => {
  const { imports } = sources.find(({ file }) => file === "report/due.ts");
  expect(imports.filter((target) => /stages|thermodynamics|estimation/.test(target))).toEqual([]);
});

it("the proof's checker stands alone, and has no floating point", () => {
  const checker = sources.filter(({ file }) => /^science\/proof\/(checker|interval|polynomial)/.test(file));
  expect(new Set(checker.flatMap(({ imports }) => imports))).toEqual(
    new Set(["schemas/source/proof.ts", "pipeline/science/proof/interval.ts", "pipeline/science/proof/polynomial.ts"]),
  );
  for (const { text } of checker) expect(text).not.toMatch(/\bNumber\b|parseFloat|\d\.\d|Math\.(?!max|min)/);
});

it("every verb does its work through api/", () => {
  const verbs = sources.filter(({ folder, text }) => folder === "cli" && text.includes(".action("));
  const loaded = verbs.map(({ text }) =>
    [...text.matchAll(/import\("([^"]+)"/g)].map(([, target]) => target.split("/")[1]),
  );
  expect(new Set(loaded.map((folders) => [...new Set(folders)].join()))).toEqual(new Set(["api"]));
});

it("only the engine writes files, and only zx starts processes", () => {
  expect(filesWhere(({ text }) => /\b(writeFile|appendFile|createWriteStream)/.test(text))).toEqual([
    "engine/files.ts",
    "engine/staging.ts",
    "engine/streaming.ts",
  ]);
  expect(filesWhere(({ imports }) => imports.includes("node:child_process"))).toEqual([]);
});

it("nothing calls rmSync or cpSync, which fail on a non-ASCII path in some Windows releases of Node", () => {
  const calling = [...readSources(root)].filter(([, content]) => /\b(rm|cp)Sync\(/.test(String(content)));
  expect([readSources(root).has("scripts/bootstrap.js"), calling.map(([name]) => name)]).toEqual([true, []]);
});

it("no page uses a feature of Astro that has an open advisory", () => {
  const pages = [...readSources(root)].filter(([name]) => name.endsWith(".astro"));
  const feature = /define:vars|server:defer|client:|transition:|astro:(assets|transitions)|<[a-z][^<>]*\{\.\.\./;
  expect([pages.length > 0, pages.filter(([, text]) => feature.test(String(text))).map(([name]) => name)]).toEqual([
    true,
    [],
  ]);
});

it("schemas/source exports only schemas and their builders, since no key covers any other value there", () => {
  const exported = Object.values(import.meta.glob("../../schemas/source/*.ts", { eager: true })).flatMap(
    Object.entries,
  );
  const others = exported.filter(([, value]) => !value[Symbol.for("TypeBox.Kind")]).map(([name]) => name);
  expect(others.sort()).toEqual(["document", "nullable", "object"]);
});

it("every published schema is valid JSON Schema", () => {
  for (const name of readdirSync(join(root, "schemas")).filter((file) => file.endsWith(".json")))
    expect(new Ajv().validateSchema(readJson(root, "schemas", name)), name).toBe(true);
});
