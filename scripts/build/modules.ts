// The stages and tasks that the sources export, and the fingerprint of each.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { sha256 } from "../../pipeline/engine/files.ts";
import { SENTENCE } from "../../pipeline/engine/keys.ts";
import { bundle, hashesOfResults } from "./fingerprint.ts";
import { remembered, SOURCES } from "./places.ts";

/** An export of pipeline/stages/ that is named NAMEStage or NAMETask. */
interface Module {
  name: string;
  group: "Stage" | "Task";
  file: string;
}

const pathOf = (file: string): string => JSON.stringify(join(SOURCES, file));

function findModules(): Module[] {
  const files = readdirSync(join(SOURCES, "pipeline/stages"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join("pipeline/stages", file));
  return files.sort().flatMap((file) => {
    const exports = readFileSync(join(SOURCES, file), "utf8").matchAll(
      /^export (?:function|const) (\w+)(Stage|Task)\b/gm,
    );
    return [...exports].map(([, name, group]) => ({ name, group: group as Module["group"], file }));
  });
}

/** "#tasks" stands for all tasks, by name. With no list to edit, a worker runs just the export that was fingerprinted. */
export const tasksPlugin: Plugin = {
  name: "tasks",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^#tasks$/ }, () => ({ path: "tasks", namespace: "tasks" }));
    onLoad({ filter: /./, namespace: "tasks" }, () => {
      const tasks = findModules().filter(({ group }) => group === "Task");
      const imports = tasks.map(({ name, file }) => `import { ${name}Task } from ${pathOf(file)};`);
      const entries = tasks.map(({ name }) => `${name}: ${name}Task`);
      return { contents: `${imports.join("\n")}\nexport default { ${entries.join(", ")} };`, resolveDir: SOURCES };
    });
  },
};

/** A schema has a field of its own in the key. Ajv counts by its main entry. */
export const withoutSchemas: Plugin = {
  name: "without-schemas",
  setup: ({ onResolve }) =>
    onResolve({ filter: /schemas\/source\/|^ajv\// }, () => ({ path: "apart", external: true, sideEffects: false })),
};

/** The code in the engine that each group's results pass through. */
const AROUND = { Stage: "evaluate", Task: "evaluateUnit" };

/** All that decides the hashes, but for the code that is hashed. */
const HASHER = ["scripts/build/fingerprint.ts", "package-lock.json"]
  .map((file) => sha256(readFileSync(join(SOURCES, file))))
  .join(SENTENCE.source);

/** Parsing takes a third of a build, and an edit changes the code of few stages. */
async function fingerprintResults(options: BuildOptions): ReturnType<typeof hashesOfResults> {
  const [{ text }] = (await bundle(options)).outputFiles;
  return JSON.parse(await remembered(HASHER + text, async () => JSON.stringify(await hashesOfResults(text))));
}

/** By stages/NAME, wordless/NAME and tasks/NAME. `graph` covers all that decides any key, and is for the audit. */
export async function fingerprintModules(options: BuildOptions): Promise<Record<string, string>> {
  const codeOf = (...parts: [exported: string, file: string][]) => {
    const contents = parts.map(([exported, file]) => `export ${exported} from ${pathOf(file)};`).join("\n");
    return fingerprintResults({ ...options, stdin: { contents, resolveDir: SOURCES } });
  };
  const whole = async (...files: string[]): Promise<string> =>
    (await codeOf(...files.map((file, i): [string, string] => [`* as part${i}`, file]))).hash;
  const modules = findModules().map(async ({ name, group, file }) => {
    const around: [string, string] = [`{ ${AROUND[group]} }`, "pipeline/engine/encoding.ts"];
    const { hash, wordless } = await codeOf(around, [`{ ${name}${group} as default }`, file]);
    return group === "Task"
      ? { [`tasks/${name}`]: hash }
      : { [`stages/${name}`]: hash, [`wordless/${name}`]: wordless };
  });
  const [validation, exports, graph, ...hashes] = await Promise.all([
    whole("pipeline/engine/validation.ts", "scripts/build/validators.ts"),
    whole("pipeline/files/runs/exports.ts"),
    whole("pipeline/stages/graph.ts", "pipeline/engine/keys.ts"),
    ...modules,
  ]);
  const parts = Object.assign({ validation, exports }, ...hashes);
  return { ...parts, graph: sha256(graph + JSON.stringify(parts)) };
}
