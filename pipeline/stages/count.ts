import { type Method, MethodCounts, type Tally } from "../../schemas/source/count.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { addParts } from "../exact/methods.ts";
import { countUnits } from "../tasks/count.ts";

export function countStage(method: Method, sizes: number[]): Stage<MethodCounts> {
  return defineStage({
    kind: "count",
    of: method,
    params: sizes,
    schema: MethodCounts,
    units: () => sizes.flatMap((n) => countUnits(method, n)),
    run: (_, { results }) => ({
      schemaVersion: 1 as const,
      method,
      counts: sizes.map((n) => addParts((results as Tally[]).filter((part) => part.n === n))),
    }),
  });
}
