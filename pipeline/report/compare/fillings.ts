import type { Fillings, Plane } from "../../../schemas/source/plane.ts";
import { pointScore } from "../check/scores.ts";

/** The normal score of each sound chain against the finite-board law, with and without that law's remainder. */
export function fillingScores(
  { boards }: Fillings,
  { tested }: Plane,
  quantity: "energy" | "specificHeat",
): { queens: number; temperature: number; score: number; bare: number }[] {
  return boards.flatMap(({ queens, points }) =>
    points.flatMap((point) => {
      const { temperature } = point;
      const truth = tested.find((each) => each.queens === queens && each.temperature === temperature)?.[quantity];
      if (!truth) return [];
      const [[score], [bare]] = [truth.remainder, 0].map((error) =>
        pointScore(point, quantity, { value: truth.value, error }),
      );
      return score === undefined ? [] : { queens, temperature, score, bare };
    }),
  );
}
