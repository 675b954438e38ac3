import { spawnSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { copyCheckout } from "../support/checkout.ts";
import { edit, readJson } from "../support/cli.ts";
import { root } from "../support/machine.ts";

/** From the top. A folder may import from any lower level, and not from the other folder of its own. */
const LEVELS = [["cli"], ["api"], ["bench"], ["stages"], ["report"], ["files"], ["engine", "science"]];
const levelOf = (folder) => LEVELS.findIndex((level) => level.includes(folder));

const sources = readdirSync(join(root, "pipeline"), { recursive: true })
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
  const strays = sources.flatMap(({ file, folder, imports }) =>
    imports
      .flatMap((target) => /^pipeline\/(\w+)\//.exec(target)?.[1] ?? [])
      .filter((other) => other !== folder && levelOf(other) <= levelOf(folder))
      .map((other) => `${file} imports from ${other}`),
  );
  expect([strays, filesWhere(({ folder }) => levelOf(folder) < 0)]).toEqual([[], []]);
});

it("the science touches no file and no process, and never sees a printed or known value", () => {
  const forbidden = /^(zx|node:(?!crypto))|reference|paths/;
  expect(
    filesWhere(({ folder, imports }) => folder === "science" && imports.some((target) => forbidden.test(target))),
  ).toEqual([]);
  expect(filesWhere(({ folder, text }) => folder === "science" && /1\.94\d|1\.859/.test(text))).toEqual([]);
});

it("every verb does its work through api/", () => {
  const verbs = sources.filter(({ folder, text }) => folder === "cli" && text.includes(".action("));
  const loaded = verbs.map(({ text }) =>
    [...text.matchAll(/import\("([^"]+)"/g)].map(([, target]) => target.split("/")[1]),
  );
  expect(new Set(loaded.map((folders) => [...new Set(folders)].join()))).toEqual(new Set(["api"]));
});

it("only one file writes files, and only zx starts processes", () => {
  expect(filesWhere(({ text }) => /\b(writeFile|appendFile|createWriteStream)/.test(text))).toEqual([
    "engine/files.ts",
  ]);
  expect(filesWhere(({ imports }) => imports.includes("node:child_process"))).toEqual([]);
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

it("a sampler with no row does not compile, and Math's own exp or ** does not pass the linter", () => {
  const cwd = copyCheckout();
  const run = (tool, ...args) => spawnSync(join(root, "node_modules/.bin", tool), args, { cwd, encoding: "utf8" });
  edit(
    join(cwd, "schemas/source/common.ts"),
    'Type.Literal("heat-bath"),',
    'Type.Literal("heat-bath"), Type.Literal("swap"),',
  );
  const flags = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--types",
    "node",
    "--module",
    "nodenext",
    "--allowImportingTsExtensions",
  ];
  expect(run("tsc", ...flags, "pipeline/science/sampling/samplers.ts").stdout).toMatch(
    /samplers.ts.*'swap' is missing/,
  );

  appendFileSync(
    join(cwd, "pipeline/science/statistics/sums.ts"),
    "export const a = Math.exp(1);\nexport const b = a ** 3;\n",
  );
  const { status, stderr } = run(
    "biome",
    "lint",
    "--vcs-enabled=false",
    "--colors=off",
    "pipeline/science/statistics/sums.ts",
  );
  expect([status, stderr.match(/×.*science\/math\.ts/g)?.length]).toEqual([1, 2]);
});
