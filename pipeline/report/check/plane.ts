// The chains at other densities against the theory, the plane against the infinite board, and the drawn solutions.
import { Fillings, Plane } from "../../../schemas/source/plane.ts";
import { Solutions } from "../../../schemas/source/solutions.ts";
import { expandGrid } from "../../science/sampling/grid.ts";
import { fillingScores } from "../compare/fillings.ts";
import type { Due } from "../due.ts";
import type { Facts } from "./facts.ts";
import { type Planned, verdict } from "./plan.ts";
import { FEWEST_SCATTERED, scatter } from "./scores.ts";

/** From this temperature up, the finite-board law holds at any density, and a chain of so many sweeps is sound up to ρ = 2. */
const [WARM, AMPLE_SWEEPS] = [0.3, 7500];

const isSolution = ({ n, columns }: Solutions["boards"][number]): boolean =>
  columns.length === n &&
  columns.every((column) => column < n) &&
  [0, 1, -1].every((slope) => new Set(columns.map((column, row) => column + slope * row)).size === n);

export function planPlane({ run, profile, summary }: Facts): Planned[] {
  const budget = profile?.plane;
  if (!budget) return [{ id: "plane", name: "the plane of T and ρ", due: "its profile has no plane", found: null }];
  const [[fillings], [plane], [solutions]] = [
    run.all(Fillings, "fillings"),
    run.all(Plane, "plane"),
    run.all(Solutions, "solutions"),
  ];
  const warm = expandGrid(budget.temperatures).filter((temperature) => temperature >= WARM);
  const chains = [...new Set(budget.densities.map((density) => Math.round(density * budget.size)))].flatMap((queens) =>
    (["energy", "specificHeat"] as const).map((quantity): Planned => {
      const scores =
        fillings && plane ? fillingScores(fillings, plane, quantity).filter((each) => each.queens === queens) : [];
      const due: Due =
        (warm.length >= FEWEST_SCATTERED && budget.moves / queens >= AMPLE_SWEEPS && queens <= 2 * budget.size) ||
        `it needs three temperatures from ${WARM}, with ${AMPLE_SWEEPS} sweeps each, and ρ ≤ 2`;
      return {
        id: `filling-${quantity === "energy" ? "energy" : "heat"}:${queens}`,
        name: `${quantity === "energy" ? "E" : "Cv"}(T) against the finite-board law, ${queens} queens at N = ${budget.size}`,
        due,
        found: scatter(
          scores.map(({ score }) => score),
          scores.map(({ bare }) => bare),
        ),
      };
    }),
  );
  const [top, known] = [plane?.isochores.find(({ density }) => density === 1)?.peaks.specificHeat, summary.theory.peak];
  return [
    ...chains,
    {
      id: "plane-peak",
      name: "the plane at density 1 against the infinite board",
      found:
        top &&
        verdict(
          Math.abs(top.temperature - known.temperature) < 1e-3 &&
            Math.abs(top.specificHeat - known.specificHeat) < 1e-3,
          `a peak of ${top.specificHeat} at T = ${top.temperature}`,
        ),
    },
    {
      id: "solutions",
      name: "the drawn solutions, by a recount",
      found:
        solutions?.boards.length > 0
          ? verdict(solutions.boards.every(isSolution), `${solutions.boards.length} boards`)
          : null,
    },
  ];
}
