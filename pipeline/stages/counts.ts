import { Counts, type MethodCounts } from "../../schemas/source/count.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { reconcile } from "../exact/methods.ts";

export function countsStage(byMethod: Stage<MethodCounts>[]): Stage<Counts> {
  return defineStage({
    kind: "counts",
    needs: { byMethod },
    schema: Counts,
    run: (inputs) => ({ schemaVersion: 1 as const, counts: reconcile(inputs.byMethod) }),
  });
}
