import type { Command } from "commander";
import type { ReproduceOptions } from "../api/reproduce.ts";
import { verb, withProfile } from "./options.ts";
import { print } from "./print.ts";

export function addGraph(program: Command): void {
  withProfile(verb(program, "graph", "print the graph of stages as Mermaid")).action(
    async (flags: ReproduceOptions & { json?: boolean }) => {
      const result = (await import("../api/plan.ts")).graph(flags);
      print(flags.json, result, () => result.mermaid);
    },
  );
}
