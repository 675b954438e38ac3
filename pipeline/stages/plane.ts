import { type Fillings, type Ground, type Isochore, Plane } from "../../schemas/source/plane.ts";
import { defineStage, type Stage, type Task } from "../engine/stage.ts";
import { lawAt } from "../science/theory/any-density.ts";
import { groundAt, isochoreAt, planeDensities, reversalsOf } from "../science/theory/plane.ts";

export const isochoreTask: Task<number, { isochore: Isochore; ground: Ground | null }> = {
  name: "isochore",
  run: (density) => ({ isochore: isochoreAt(density), ground: groundAt(density) }),
};

/** It takes only the places of the chains, and none of their results. */
export function planeStage(fillings: Stage<Fillings>): Stage<Plane> {
  return defineStage({
    kind: "plane",
    needs: { fillings },
    schema: Plane,
    task: isochoreTask,
    units: () => planeDensities().map((params) => ({ params, seconds: 0.04 })),
    run({ fillings: { n, boards } }, { results }) {
      const isochores = results.map(({ isochore }) => isochore);
      const tested = boards.flatMap(({ queens, points }) =>
        points.map(({ temperature }) => {
          const state = lawAt(n, queens / n, temperature);
          const [energy, specificHeat] = (["energy", "specificHeat"] as const).map((name) =>
            "fault" in state ? null : { value: state[name], remainder: state.remainder[name] },
          );
          return { queens, temperature, energy, specificHeat };
        }),
      );
      const ground = results.flatMap((result) => result.ground ?? []);
      return { schemaVersion: 1 as const, isochores, reversals: reversalsOf(isochores), ground, tested };
    },
  });
}
