import { Tensors } from "../../schemas/source/tensors.ts";
import { defineStage, type Stage } from "../engine/stage.ts";
import { configurations } from "../science/counting/network.ts";
import { survivors, TRIPLES } from "../science/counting/row-operator.ts";
import { mpoElements, queensLines, queensNetwork, tensorB, tensorC, VECTORS } from "../science/counting/tensors.ts";
import { pow } from "../science/math.ts";

/** The board of Fig. 1. */
const BOARD = 8;
const NILPOTENCY_SIZES = [1, 2, 3, 4, 5];

export function tensorsStage(): Stage<Tensors> {
  return defineStage({
    kind: "tensors",
    schema: Tensors,
    seconds: 0.2,
    run: () => ({
      schemaVersion: 1 as const,
      a: mpoElements(),
      vectors: VECTORS,
      lines: queensLines(),
      b: tensorB(),
      c: tensorC(),
      board: {
        n: BOARD,
        solutions: configurations(queensNetwork(tensorB()), BOARD).map((sites) => sites.map((site) => site % BOARD)),
      },
      nilpotency: NILPOTENCY_SIZES.map((n) => ({
        n,
        basisStates: pow(TRIPLES, n),
        survivors: survivors(queensNetwork(), n),
      })),
    }),
  });
}
