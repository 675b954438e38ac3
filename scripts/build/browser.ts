import { build, transform } from "esbuild";
import { remembered, SOURCES } from "./places.ts";

/** The one file of ours in the large bundle. */
const WITH_VEGA = "site/lib/compile.ts";

async function bundle(entry: string, globalName?: string): Promise<string> {
  const options = { bundle: true, format: "iife", target: "es2022", write: false, logLevel: "silent" } as const;
  const { outputFiles } = await build({ ...options, globalName, absWorkingDir: SOURCES, entryPoints: [entry] });
  // As for a fingerprint, minifying is a second step, so that no comment or name changes the result.
  // A package's path is in the bundle, and must not say where the checkout is.
  const text = outputFiles[0].text.replaceAll(/"[^"\n]*node_modules\//g, '"');
  return (await transform(text, { minify: true })).code;
}

/** It seldom changes, so it is kept between builds. */
async function bundleVega(sources: Map<string, Buffer>): Promise<string> {
  const { code } = await transform(sources.get(WITH_VEGA) ?? "", { loader: "ts", minifyWhitespace: true });
  return remembered(`${code}${sources.get("package-lock.json")}`, () => bundle(WITH_VEGA, "queensVega"));
}

/** By their paths in the site. */
export async function browserScripts(
  sources: Map<string, Buffer>,
  kernels: Promise<Map<string, Buffer>>,
): Promise<Map<string, string>> {
  const [vega, figures, board, worker] = await Promise.all([
    bundleVega(sources),
    ...["figures", "live-board", "board-worker"].map((name) => bundle(`site/scripts/${name}.ts`)),
  ]);
  const kernel = (await kernels).get("lattice") as Buffer;
  return new Map<string, string>([
    ["assets/vega.js", vega],
    ["assets/figures.js", figures],
    ["assets/live-board.js", board],
    // The worker stays code and not a string, so that the site's fingerprint can see past its names.
    [
      "assets/lattice.js",
      `queensLattice={worker:"("+function(){${worker}}+")()",kernel:"${kernel.toString("base64")}"};\n`,
    ],
  ]);
}
