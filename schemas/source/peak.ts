import { type Static, Type } from "@sinclair/typebox";
import { document, Measured, nullable, object, Positive, Reason, Size, Version } from "./common.ts";
import { Samplers } from "./table.ts";

export const Peak = object({ temperature: Measured, specificHeat: Measured });
export type Peak = Static<typeof Peak>;

const Quartic = {
  peakQuartic: Type.Optional(
    nullable({ ...Peak, description: "By the paper's method: a quartic from T = 0.2 to 0.3." }),
  ),
  quarticReason: Reason,
};

export const Curves = document(
  "peak",
  "Smooth E/N, Cv/N and S/N − ln N from one fit to energies and variances, and the peak of Cv/N.",
  {
    schemaVersion: Version,
    n: Size,
    samplers: Samplers,
    peak: nullable(Peak),
    ...Quartic,
    fit: nullable(object({ chi2: Type.Number(), dof: Type.Integer() })),
    points: Type.Array(
      object({ temperature: Positive, energy: Measured, specificHeat: Measured, entropy: nullable(Measured) }),
    ),
    reason: Reason,
  },
);
export type Curves = Static<typeof Curves>;
