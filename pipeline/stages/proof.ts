// The witness, and the interval for γ that it proves. One unit makes both, so that a worker does the exact arithmetic.
import { Bounds, type Proof, Witness, type WitnessShape } from "../../schemas/source/proof.ts";
import { defineStage, type Stage, type Task } from "../engine/stage.ts";
import { pow } from "../science/math.ts";
import { prove } from "../science/proof/checker.ts";
import { findWitness } from "../science/proof/solver.ts";

export const proofTask: Task<WitnessShape, { witness: Witness; proof: Proof }> = {
  name: "proof",
  run(shape) {
    const witness = findWitness(shape);
    return { witness, proof: prove(witness) };
  },
};

function proving({ cells, degree }: WitnessShape) {
  const params = { cells, degree };
  return {
    params,
    task: proofTask,
    units: () => [{ params, seconds: 0.2 + 1.2 * pow(cells / 8, 2) * pow(degree / 12, 3) }],
  };
}

export function witnessStage(shape: WitnessShape): Stage<Witness> {
  return defineStage({
    kind: "witness",
    schema: Witness,
    ...proving(shape),
    run: (_, { results }) => results[0].witness,
  });
}

export function boundsStage(shape: WitnessShape, witness: Stage<Witness>): Stage<Bounds> {
  return defineStage({
    kind: "bounds",
    needs: { witness },
    schema: Bounds,
    ...proving(shape),
    run: (_, { results }) => ({ schemaVersion: 1 as const, ...results[0].proof, ...shape }),
  });
}
