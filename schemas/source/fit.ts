import { type Static, Type } from "@sinclair/typebox";
import { document, Measured, nullable, object, Reason, Size, Version } from "./common.ts";

const quality = {
  chi2: Type.Number({ minimum: 0 }),
  dof: Type.Integer({ minimum: 0 }),
  sizes: Type.Array(Size),
};
const Covariance = Type.Array(Type.Array(Type.Number()));
const Curve = Type.Array(object({ n: Type.Number(), gamma: Measured }), {
  description: "The fitted form, for drawing.",
});
const Residuals = Type.Array(object({ n: Size, residual: Measured }), { description: "Data less the fitted form." });

export const PowerLaw = object(
  { gamma: Measured, a: Measured, alpha: Measured, covariance: Covariance, ...quality },
  "γ_N = γ + a·N^−α.",
);
export type PowerLaw = Static<typeof PowerLaw>;

export const Variant = object({
  form: Type.Union([Type.Literal("plain"), Type.Literal("quadratic"), Type.Literal("free-logarithm")]),
  gamma: Measured,
  c: Measured,
  d: Type.Optional(Measured),
  logarithm: Type.Optional(Measured),
  weight: Type.Number({ description: "The Akaike weight." }),
  ...quality,
});
export type Variant = Static<typeof Variant>;

export const Asymptotic = object(
  {
    gamma: Measured,
    c: Measured,
    statisticalError: Type.Number(),
    covariance: Covariance,
    ...quality,
    variants: Type.Array(Variant),
  },
  "γ_N = γ − (½ ln N + c)/N. gamma is a mean over the variants, and its error covers that choice. c is from the variant with d/N². The other fields are those of the first variant.",
);
export type Asymptotic = Static<typeof Asymptotic>;

const law = { gamma: Measured, c: Measured, d: Measured };

export const DirectVariant = object({
  form: Variant.properties.form,
  ...law,
  logarithm: Type.Optional(Measured),
  e: Type.Optional(Measured),
  ...quality,
});
export type DirectVariant = Static<typeof DirectVariant>;

export const Direct = object(
  { ...law, ...quality, variants: Type.Array(DirectVariant) },
  "ln Q = N ln N − γN + ½ ln N + c + d/N, fitted to the estimates. Variants free the ½ or add e/N².",
);
export type Direct = Static<typeof Direct>;

export const FitResults = object({
  powerLaw: nullable(PowerLaw),
  powerLawOnEnergy: nullable(PowerLaw),
  asymptotic: nullable(Asymptotic),
  direct: Type.Optional(nullable(Direct)),
  directReason: Reason,
  peakGrowth: nullable(object({ perDoubling: Measured, ...quality }, "The slope of the peak's height against log₂ N.")),
  reason: Reason,
});
export type FitResults = Static<typeof FitResults>;

const Drawing = nullable(object({ curve: Curve, residuals: Residuals }));
export type Drawing = Static<typeof Drawing>;

export const Fits = document(
  "fit",
  "The limit N → ∞. powerLaw is the paper's fit to the paper's estimator; the others take the best estimator.",
  {
    schemaVersion: Version,
    results: FitResults,
    drawings: object({ powerLaw: Drawing, powerLawOnEnergy: Drawing, asymptotic: Drawing }),
  },
);
export type Fits = Static<typeof Fits>;
