import { type Static, Type } from "@sinclair/typebox";
import { document, Measured, nullable, object, Positive, Reason, Size, Version } from "./common.ts";
import { Samplers } from "./table.ts";

export const Peak = object({ temperature: Measured, specificHeat: Measured });
export type Peak = Static<typeof Peak>;

export const Curves = document(
  "peak",
  "Smooth E/N, Cv/N and S/N − ln N from one fit to energies and variances, and the peak of Cv/N. peakQuartic is by the paper's method.",
  {
    schemaVersion: Version,
    n: Size,
    samplers: Samplers,
    peak: nullable(Peak),
    peakQuartic: Type.Optional(nullable(Peak)),
    quarticReason: Reason,
    fit: nullable(object({ chi2: Type.Number(), dof: Type.Integer() })),
    points: Type.Array(
      object({ temperature: Positive, energy: Measured, specificHeat: Measured, entropy: nullable(Measured) }),
    ),
    reason: Reason,
  },
);
export type Curves = Static<typeof Curves>;
