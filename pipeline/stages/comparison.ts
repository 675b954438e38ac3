import { Comparison } from "../../schemas/source/comparison.ts";
import type { Curves } from "../../schemas/source/peak.ts";
import type { Known } from "../../schemas/source/reference.ts";
import type { Summary } from "../../schemas/source/summary.ts";
import type { Theory } from "../../schemas/source/theory.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { compareEnergies, compareEntropies } from "../report/comparison.ts";

export function comparisonStage(
  needs: { summary: Stage<Summary>; curves: Stage<Curves>[]; theory: Stage<Theory> },
  known: Known,
): Stage<Comparison> {
  return defineStage({
    kind: "comparison",
    params: known,
    needs,
    schema: Comparison,
    run: ({ summary, curves, theory }) => ({
      schemaVersion: 1 as const,
      entropies: compareEntropies(summary, known),
      energies: compareEnergies(curves, theory),
    }),
  });
}
