import { type Static, Type } from "@sinclair/typebox";
import { document, Measured, nullable, object, Reason, Size, Version } from "./common.ts";
import { Samplers } from "./table.ts";

export const GammaErrors = object(
  {
    statistical: Type.Number({ minimum: 0 }),
    quadrature: Type.Number({ minimum: 0 }),
    tail: Type.Number({ minimum: 0 }),
  },
  "The parts of the error of gamma, which add in quadrature.",
);

export const Integral = document("integrate", "γ_N = ln N − ln Q(N)/N by two estimators.", {
  schemaVersion: Version,
  n: Size,
  samplers: Samplers,
  entropyAtInfinity: Type.Number(),
  energyAtInfinity: Type.Number(),
  gamma: nullable(Measured),
  gammaErrors: nullable(GammaErrors),
  gammaTrapezoid: nullable(Measured),
  fault: Type.Optional(Type.String({ description: "Set if the points cannot be those of the gas in equilibrium." })),
  reason: Reason,
});
export type Integral = Static<typeof Integral>;
