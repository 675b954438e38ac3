import { Solutions } from "../../schemas/source/solutions.ts";
import { defineStage, type Stage, type Task } from "../engine/stage.ts";
import { drawBoards } from "../science/sampling/draw.ts";

/** Some to copy, and one that is large enough to show the density of queens. */
const SIZES = [8, 12, 20, 4096];

export const solutionTask: Task<{ size: number; seed: number }, Solutions["boards"][number]> = {
  name: "solution",
  run({ size, seed }) {
    const boards = drawBoards({ size, queens: size, temperature: 0, seed });
    for (;;) {
      const { value: board } = boards.next();
      if (board) return { n: size, columns: board.sites.map(([, column]: number[]) => column) };
    }
  },
};

export function solutionsStage(seed: number): Stage<Solutions> {
  return defineStage({
    kind: "solutions",
    params: seed,
    schema: Solutions,
    task: solutionTask,
    units: () => SIZES.map((size) => ({ params: { size, seed }, seconds: 0.02 + size / 2e4 })),
    run: (_, { results }) => ({ schemaVersion: 1 as const, boards: results }),
  });
}
