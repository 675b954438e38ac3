// The site's sources go into the build, with a fingerprint of their own. Astro runs on them later.

import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build, type Plugin, transform } from "esbuild";
import { sha256 } from "../../pipeline/engine/files.ts";
import type { Bundler } from "./bundle.ts";
import { fingerprint, hashOfCode } from "./fingerprint.ts";
import { remembered, SOURCES } from "./places.ts";

/** Its file is read and not imported, so no bundle shows it. */
const PDF_FONT = "@fontsource/stix-two-math";

type Contents = Map<string, Buffer | string>;

/** The lock file fixes its version. */
const COMPILER = sha256(readFileSync(join(SOURCES, "package-lock.json")));

async function compileComponent(source: string): Promise<string> {
  const { code, scripts, css } = await (await import("@astrojs/compiler")).transform(source, {
    filename: "component.astro",
    internalURL: "astro/compiler-runtime",
    resolvePath: async (specifier) => specifier,
  });
  const extras = [scripts.map((script) => (script.type === "inline" ? script.code : script.src)), css];
  return `${code}\nglobalThis.extras = ${JSON.stringify(extras)};`;
}

/** Reads components and style sheets as code, so that their comments and layout drop out too. */
const components: Plugin = {
  name: "components",
  setup({ onLoad }) {
    onLoad({ filter: /\.astro$/ }, async ({ path }) => {
      const source = readFileSync(path, "utf8");
      return { contents: await remembered(`${COMPILER} ${source}`, () => compileComponent(source)), loader: "ts" };
    });
    onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path), { loader: "css", minifyWhitespace: true });
      return { contents: `globalThis.styles = ${JSON.stringify(code)};`, loader: "js" };
    });
  },
};

/** For a reader of the proof. As .ts, a server would send them as video. */
export function checkerFiles(sources: Map<string, Buffer>): Contents {
  return new Map(
    ["checker", "interval", "polynomial"].map((name) => [
      `checker/${name}.ts.txt`,
      `\uFEFF${sources.get(`pipeline/science/proof/${name}.ts`)}`,
    ]),
  );
}

/** `assets` are served beside the pages. */
export async function gatherSite(
  sources: Map<string, Buffer>,
  bundler: Bundler,
  assets: Contents,
): Promise<{ files: Contents; packages: string[]; fingerprint: string }> {
  // A page's path is its address, so these paths count.
  const entries = [...sources.keys()].filter((name) => /^(site\/pages\/|astro\.config)/.test(name)).sort();
  const modules = entries.map(
    (name) => `export * as ${JSON.stringify(name)} from ${JSON.stringify(join(SOURCES, name))};`,
  );
  const stdin = { contents: modules.join("\n"), resolveDir: SOURCES };
  const { hash, metafile } = await fingerprint({ ...bundler.fingerprinting(components), stdin });
  const specifiers = Object.values(metafile.outputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  const packages = specifiers.flatMap((path) => /^(@[^/]+\/)?[\w-]+(?=\/|$)/.exec(path)?.[0] ?? []);
  const own = [...sources].filter(([name]) => name in metafile.inputs && !name.startsWith("pipeline/"));
  // The pipeline's modules that pages import are bundled, since an installation lacks the packages that they use.
  const imported = own.flatMap(([name]) => metafile.inputs[name].imports.map(({ path }) => path));
  const entryPoints = [...new Set(imported)].filter((path) => path.startsWith("pipeline/"));
  const shared = await build({
    ...bundler.options,
    entryPoints,
    outdir: ".",
    outbase: ".",
    write: false,
    splitting: true,
    chunkNames: "pipeline/[hash]",
  });
  const files: Contents = new Map([
    ...own,
    ...shared.outputFiles.map(({ path, text }): [string, string] => [
      // What several of them share is a chunk, which they import under its own name.
      relative(SOURCES, path).replace(/(?<![A-Z\d]{8}\.)js$/, "ts"),
      text,
    ]),
    ...[...assets].map(([name, content]): [string, Buffer | string] => [`public/${name}`, content]),
    ["package.json", '{ "type": "module" }\n'],
  ]);
  // Our own scripts count as code. Vega's is too large to parse in every build.
  const assetHashes = await Promise.all(
    [...assets].map(async ([name, content]) => [
      name,
      /(?<!vega)\.js$/.test(name) ? await hashOfCode(String(content)) : sha256(content),
    ]),
  );
  return {
    files,
    packages: [...new Set([...packages, PDF_FONT])].sort(),
    fingerprint: sha256(JSON.stringify([hash, assetHashes])),
  };
}
