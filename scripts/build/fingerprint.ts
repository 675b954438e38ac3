// A hash of some code as esbuild bundles it, with no comments, no layout and nothing unused.
// The order of the declarations stays, since it can change a result.
import { type Node, parse } from "acorn";
import { simple } from "acorn-walk";
import { type BuildOptions, build, type Metafile, transform } from "esbuild";
import { sha256 } from "../../pipeline/engine/files.ts";
import { SENTENCE } from "../../pipeline/engine/keys.ts";

const treeOf = (code: string): Node => parse(code, { ecmaVersion: "latest", sourceType: "module" });

export async function hashOfCode(text: string): Promise<string> {
  const { code } = await transform(text, { minify: true, treeShaking: true, format: "esm" });
  // The minifier picks its short names by the letters of the long ones. So they count only by their order of appearance.
  const numbers = new Map<string, number>();
  function plain(this: { computed?: boolean }, field: string, item: { type?: string; name?: string } | null): unknown {
    if (["start", "end", "shorthand"].includes(field) || typeof item === "bigint") return undefined;
    if (item?.type !== "Identifier" || !item.name) return item;
    const isVariable = this.computed || !["key", "property", "imported", "exported"].includes(field);
    if (isVariable && item.name.length <= 2 && !numbers.has(item.name)) numbers.set(item.name, numbers.size);
    return (isVariable ? numbers.get(item.name) : undefined) ?? item.name;
  }
  return sha256(JSON.stringify(treeOf(code), plain));
}

export const bundle = (options: BuildOptions) =>
  build({ ...options, write: false, metafile: true, legalComments: "none" });

/** The fingerprint of the one entry point that these options bundle, with esbuild's record of what it read. */
export async function fingerprint(options: BuildOptions): Promise<{ hash: string; metafile: Metafile }> {
  const { outputFiles, metafile } = await bundle(options);
  return { hash: await hashOfCode(outputFiles[0].text), metafile };
}

/** The text, with one constant in the place of each of these expressions. It is a template, since a tag may stand before it. */
function without(text: string, expressions: Node[]): string {
  let [kept, reached] = ["", 0];
  for (const { start, end } of expressions.toSorted((a, b) => a.start - b.start || b.end - a.end))
    if (start >= reached) [kept, reached] = [`${kept}${text.slice(reached, start)}\`…\``, end];
  return kept + text.slice(reached);
}

/**
 * For the code of a stage or a task. `hash` leaves out what can reach no result: the message of a thrown error,
 * and a forecast, which is any property named `seconds`. `wordless` leaves out all other sentences too.
 */
export async function hashesOfResults(text: string): Promise<{ hash: string; wordless: string }> {
  const [idle, sentences]: Node[][] = [[], []];
  simple(treeOf(text), {
    ThrowStatement: ({ argument }) => argument.type === "NewExpression" && idle.push(...argument.arguments),
    Property: ({ key, value, shorthand }) =>
      key.type === "Identifier" && key.name === "seconds" && !shorthand && idle.push(value),
    Literal: (node) => typeof node.value === "string" && SENTENCE.test(node.value) && sentences.push(node),
    TemplateLiteral: (node) => node.quasis.some(({ value }) => SENTENCE.test(value.raw)) && sentences.push(node),
  });
  const [hash, wordless] = await Promise.all(
    [idle, [...idle, ...sentences]].map((dropped) => hashOfCode(without(text, dropped))),
  );
  return { hash, wordless };
}
