import { type Static, Type } from "@sinclair/typebox";
import { Count, document, Measured, nullable, object, Size } from "./common.ts";
import { RuleExcess } from "./comparison.ts";
import { Temperatures } from "./profile.ts";

const [text, number] = [Type.String(), Type.Number()];
const Interval = Type.Array(number, { minItems: 2, maxItems: 2 });

export const Known = document("known", "data/known.json: published values.", {
  note: text,
  gamma: object({ source: text, lower: number, upper: number }),
  counts: object({
    source: text,
    solutions: Type.Array(Count, { description: "Q(1), Q(2), …." }),
    recent: Type.Array(object({ n: Size, source: text }), { description: "The counts that have another source." }),
  }),
  law: object(
    { source: text, c: number, d: number, dError: number, dSource: text },
    "ln Q = N ln N − γN + ½ ln N + c + d/N + …. The source gives the form through c.",
  ),
  openClaims: Type.Array(text, {
    description: "The claims that our own published run leaves open. A test holds them to it.",
  }),
});
export type Known = Static<typeof Known>;

export const Paper = document("paper", "data/paper.json: the paper's printed values.", {
  note: text,
  title: text,
  authors: text,
  year: number,
  repository: text,
  arxiv: text,
  journal: Type.Optional(Type.String({ description: "As other projects cite it. We have not seen that version." })),
  temperatures: Temperatures,
  coreHours: number,
  entropies: Type.Array(object({ n: Size, entropy: number, gamma: nullable(number), error: number, deviation: text })),
  peaks: Type.Array(object({ n: Size, temperature: number, specificHeat: number, error: number })),
  gamma: Measured,
  powerLaw: object({ gamma: Measured, alpha: Measured }),
  text: object({
    percentOffAt32: number,
    percentOffAt1024: number,
    percentOffExactEntropy: number,
    diagonalCost: number,
    solutions: Type.Array(object({ n: Size, solutions: Count })),
    peakHeight: number,
    peakTemperature: number,
    peakSpread: number,
    logarithmicGrowth: number,
    acceptanceAtOne: Interval,
    frozenAcceptance: number,
    longestTau: number,
    tauAtPeak: Interval,
    tauWhenHot: Interval,
    tauPeakTemperatures: Interval,
    sweeps: number,
    coldCutoff: number,
    hotCutoff: number,
    percentBeyondCutoff: number,
    nonzeroElements: number,
  }),
});
export type Paper = Static<typeof Paper>;

export const Authors = document("authors", "data/authors.json: figures about the authors' own data and program.", {
  note: text,
  recorded: object(
    { source: text, coreHours: number, peakCoreHours: number, sweepsPerSample: number, mostLags: number },
    "As their repository records them.",
  ),
  computed: object(
    {
      sizes: Type.Array(object({ n: Size, gamma: Measured, gammaTrapezoid: Measured })),
      powerLaw: object({ gamma: Measured, alpha: Measured }),
      headline: object(
        { n: Size, ruleExcess: RuleExcess, outliers: Type.Array(object({ temperature: number, sigma: number })) },
        "Their largest board against the finite-board law. The outliers are the energies over 3σ from it.",
      ),
      smallestPeak: Measured,
      acceptanceWhenFrozen: Interval,
      tau: Interval,
      frozenPoints: number,
      hottest: number,
    },
    "From their tables, by this pipeline. A test computes them again.",
  ),
});
export type Authors = Static<typeof Authors>;

export interface Reference {
  authors: Authors;
  known: Known;
  paper: Paper;
}
