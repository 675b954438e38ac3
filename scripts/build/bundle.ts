// Bundles the program, and each stage and task by itself to fingerprint it. Both read the same bytes.
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { fingerprint } from "./fingerprint.ts";
import { kernelModule } from "./kernels.ts";
import { CHECKOUT, SOURCES } from "./places.ts";

export class Bundler {
  /** The files of packages that went into the program, by path from the checkout. */
  readonly packageFiles = new Map<string, Buffer>();
  readonly options: BuildOptions;

  constructor(private readonly kernels: Map<string, Buffer>) {
    const { dependencies } = JSON.parse(readFileSync(join(SOURCES, "package.json"), "utf8"));
    this.options = {
      absWorkingDir: SOURCES,
      bundle: true,
      format: "esm",
      platform: "node",
      target: "node20",
      logLevel: "silent",
      // The packages that compute results are devDependencies, so they are bundled. The code that an
      // installation runs is then the code that was fingerprinted, whatever versions npm picks for it.
      external: Object.keys(dependencies),
      plugins: [this.reader()],
    };
  }

  private reader(): Plugin {
    const packages = realpathSync(join(CHECKOUT, "node_modules"));
    return {
      name: "reader",
      setup: ({ onResolve, onLoad, resolve }) => {
        onResolve({ filter: /^#kernels\// }, ({ path }) => ({ path: basename(path), namespace: "kernel" }));
        onLoad({ filter: /./, namespace: "kernel" }, ({ path }) => {
          const bytes = this.kernels.get(path);
          return bytes ? { contents: kernelModule(bytes) } : { errors: [{ text: `there is no kernel ${path}` }] };
        });
        // These only define functions, but do not say so. One that is imported and not used can go.
        onResolve({ filter: /^(@stdlib\/|ml-)/ }, async ({ path, kind, resolveDir, pluginData }) => {
          if (kind !== "import-statement" || pluginData) return undefined;
          return { ...(await resolve(path, { kind, resolveDir, pluginData: true })), sideEffects: false };
        });
        onLoad({ filter: /[\\/]node_modules[\\/]/ }, ({ path }) => {
          if (path.startsWith(SOURCES)) return undefined;
          const name = join("node_modules", relative(packages, path)).replaceAll(sep, "/");
          const contents = this.packageFiles.get(name) ?? readFileSync(path);
          this.packageFiles.set(name, contents);
          return { contents, loader: "default" };
        });
      },
    };
  }

  async writeProgram(folder: string): Promise<void> {
    const entryPoints = {
      cli: "pipeline/cli/main.ts",
      index: "pipeline/index.ts",
      thread: "pipeline/stages/workers/thread.ts",
      "slurm-task": "pipeline/stages/workers/slurm-task.ts",
    };
    await build({ ...this.options, entryPoints, outdir: folder, splitting: true, legalComments: "eof" });
  }

  /** A hash for each export of pipeline/stages/ that is named NAMEStage or NAMETask, as stages/NAME or tasks/NAME. */
  async fingerprintStages(): Promise<Record<string, string>> {
    const folder = join(SOURCES, "pipeline/stages");
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
    const roots = files.sort().flatMap((file) => {
      const exports = readFileSync(join(folder, file), "utf8").matchAll(
        /^export (?:function|const) (\w+)(Stage|Task)\b/gm,
      );
      return [...exports].map(([, name, group]) => ({
        module: `${group.toLowerCase()}s/${name}`,
        contents: `export { ${name}${group} as default } from ${JSON.stringify(join(folder, file))};`,
      }));
    });
    // A schema has a field of its own in the key.
    const withoutSchemas: Plugin = {
      name: "without-schemas",
      setup: ({ onResolve }) =>
        onResolve({ filter: /schemas\/source\// }, () => ({ path: "schemas", external: true, sideEffects: false })),
    };
    const options = { ...this.options, plugins: [withoutSchemas, this.reader()] };
    const hashes = roots.map(async ({ module, contents }) => [
      module,
      await fingerprint({ ...options, stdin: { contents, resolveDir: SOURCES } }),
    ]);
    return Object.fromEntries(await Promise.all(hashes));
  }
}
