// A hash of what some code does, and not of how it is written or where it is kept.
//
// esbuild drops comments, layout and unused code. But the order of its output follows the paths of the
// files, and its short names depend on the code that it dropped. So the top-level declarations are
// put in the order in which the entry point reaches them, and each variable becomes a number.
import { type Node, parse } from "acorn";
import { type BuildOptions, build, type Metafile, transform } from "esbuild";
import { analyze, type Variable } from "eslint-scope";
import { sha256 } from "../../pipeline/engine/files.ts";

/** One top-level declaration or statement. */
interface Part {
  /** Its syntax tree, with no names of variables. */
  shape: string;
  /** The top-level variables that it names, in order. */
  uses: Variable[];
  declares: Variable[];
}

/** Fields of a syntax tree that say where or how a node was written. */
const POSITIONS = new Set(["start", "end", "range", "shorthand"]);

function partsOf(code: string): Part[] {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module", ranges: true });
  const manager = analyze(program as never, { ecmaVersion: 2022, sourceType: "module", ignoreEval: true });
  const variables = new Map<unknown, Variable>();
  for (const variable of manager.scopes.toReversed().flatMap((scope) => scope.variables)) {
    for (const node of [...variable.identifiers, ...variable.references.map(({ identifier }) => identifier)])
      variables.set(node, variable);
  }

  function describe(node: Node, more: unknown = null): Part {
    const uses: Variable[] = [];
    const locals = new Map<Variable, number>();
    const tree = JSON.stringify([node, more], (key, item) => {
      if (POSITIONS.has(key)) return undefined;
      if (typeof item === "bigint" || typeof item === "number") return `${typeof item} ${item}`;
      // In `import { a }` the parser uses one node for the variable and for the imported name.
      const variable = key === "imported" || key === "exported" ? undefined : variables.get(item);
      if (!variable || variable.defs.length === 0) return item;
      if (variable.scope.type === "module") return `top ${uses.push(variable)}`;
      if (!locals.has(variable)) locals.set(variable, locals.size);
      return `local ${locals.get(variable)}`;
    });
    const declares = manager.getDeclaredVariables(node as never).filter(({ scope }) => scope.type === "module");
    return { shape: sha256(tree), uses, declares };
  }

  return program.body.flatMap((node) => {
    if (node.type === "VariableDeclaration") return node.declarations.map((declaration) => describe(declaration));
    if (node.type !== "ImportDeclaration" || node.specifiers.length === 0) return [describe(node)];
    return node.specifiers.map((specifier) => describe(specifier, node.source));
  });
}

/** The roots and all that they reach, each with the numbers of the variables that it names. */
function reach(roots: Part[], declaring: Map<Variable, Part[]>): { hash: string; reached: Set<Part> } {
  const reached = new Set(roots);
  const numbers = new Map<Variable, number>();
  const listing: unknown[] = [];
  // A set's loop also visits what is added during it.
  for (const { shape, uses } of reached) {
    for (const variable of uses) {
      if (!numbers.has(variable)) numbers.set(variable, numbers.size);
      for (const part of declaring.get(variable) ?? []) reached.add(part);
    }
    listing.push([shape, uses.map((variable) => numbers.get(variable))]);
  }
  return { hash: sha256(JSON.stringify(listing)), reached };
}

export function hashProgram(code: string): string {
  const parts = partsOf(code);
  const declaring = new Map<Variable, Part[]>();
  for (const part of parts)
    for (const variable of part.declares) declaring.set(variable, [...(declaring.get(variable) ?? []), part]);
  // What declares nothing is the export, or a statement that runs on loading.
  const statements = parts.filter(({ declares }) => declares.length === 0);
  const { hash, reached } = reach(statements, declaring);
  // esbuild keeps an unused declaration if its value might have a side effect. So it counts here too.
  const rest = parts.filter((part) => !reached.has(part)).map((part) => reach([...statements, part], declaring).hash);
  return sha256(JSON.stringify([hash, rest.sort()]));
}

/** The fingerprint of the one entry point that these options bundle, with esbuild's record of what it read. */
export async function fingerprint(options: BuildOptions): Promise<{ hash: string; metafile: Metafile }> {
  const settings = { write: false, metafile: true, minifyIdentifiers: true, legalComments: "none" } as const;
  const { outputFiles, metafile } = await build({ ...options, ...settings });
  // Syntax is minified afterwards. While bundling, that would inline constants or not by their place in a file.
  const { code } = await transform(outputFiles[0].text, { minifySyntax: true, minifyWhitespace: true });
  return { hash: hashProgram(code), metafile };
}
