import type { Measured } from "../../schemas/source/common.ts";
import { Fits } from "../../schemas/source/fit.ts";
import type { Integral } from "../../schemas/source/integrate.ts";
import type { Curves } from "../../schemas/source/peak.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { fitFiniteSize, type SizePoint } from "../thermodynamics/finite-size.ts";

function bySize<Item extends { n: number }>(
  items: Item[],
  pick: (item: Item) => Measured | null | undefined,
): SizePoint[] {
  return items.flatMap((item) => {
    const measured = pick(item);
    return measured ? [{ n: item.n, ...measured }] : [];
  });
}

export function fitStage(integrals: Stage<Integral>[], curves: Stage<Curves>[]): Stage<Fits> {
  return defineStage({
    kind: "fit",
    needs: { integrals, curves },
    schema: Fits,
    run: (inputs) =>
      fitFiniteSize(
        bySize(inputs.integrals, ({ gamma }) => gamma),
        bySize(inputs.integrals, ({ gammaTrapezoid }) => gammaTrapezoid),
        bySize(inputs.curves, ({ peak }) => peak?.specificHeat),
      ),
  });
}
