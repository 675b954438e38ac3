// The proof and the two theories, against each other and against published values and closed forms.
import { isDeepStrictEqual } from "node:util";
import type { Check } from "../../../schemas/source/check.ts";
import type { Witness } from "../../../schemas/source/proof.ts";
import { ln, pow } from "../../science/math.ts";
import { prove, Unproved } from "../../science/proof/checker.ts";
import { FiniteBoard } from "../../science/theory/finite-board.ts";
import { energyAtInfinity, entropyAtInfinity } from "../../science/thermodynamics/high-temperature.ts";
import { bestGamma } from "../known.ts";
import type { Facts } from "./facts.ts";
import { absent, decided, type Subject } from "./outcome.ts";

/** For the default witness. */
const PROMISED_WIDTH = 1e-20;
/** So large a board that the law's remainder is far below the tolerances here. */
const HUGE = 65536;

const subject = (id: string, name: string): Subject => ({ id, group: "truth", name });

/** Runs mostly share their witness, and to check one takes seconds. */
const proofs = new Map<string, unknown>();

function provedBy(witness: Witness): unknown {
  const key = JSON.stringify(witness);
  try {
    if (!proofs.has(key)) proofs.set(key, prove(witness));
    return proofs.get(key);
  } catch (error) {
    if (error instanceof Unproved) return error.message;
    throw error;
  }
}

/** Constant a and u, or two cells of a, that each break one condition of the proof and no earlier one. */
const UNSOUND: [a: number[], u: number, condition: string][] = [
  [[1, 0.99], 1, "a(1 − x)"],
  [[-1], 1, "must be positive"],
  [[1], -1, "must be positive"],
  [[0.84], 1, "below min q"],
  [[1], 1, "below min u"],
  [[0.975], 1, "below min u"],
];

/** No sound witness would show that the checker has lost a condition. */
function checkerCheck(): Check {
  const cell = (value: number): string[] => [String(BigInt(value * pow(2, 60)))];
  const missed = UNSOUND.find(
    ([a, u, condition]) =>
      !String(provedBy({ schemaVersion: 1, a: a.map(cell), u: a.map(() => cell(u)) })).includes(condition),
  );
  return decided(
    subject("proof-checker", "the checker against unsound witnesses"),
    !missed,
    missed
      ? `it does not refuse a = ${missed[0]} and u = ${missed[1]} as it should`
      : `it refuses all ${UNSOUND.length}`,
  );
}

function proofChecks({ summary, known, witness, profile, since }: Facts): Check[] {
  const abouts = [
    subject("proof", "the interval against its witness"),
    subject("proof-known", "the proved interval inside the published one"),
    subject("proof-theory", "the theory's γ against the proved interval"),
  ];
  const { bounds, theory } = summary;
  if (!bounds || !witness) return abouts.map((about) => absent(about, since("0.5.0"), "the run proved no interval"));
  const [proved, lower, upper] = [provedBy(witness), Number(bounds.lower), Number(bounds.upper)];
  const isNarrow = !profile || profile.witness !== undefined || Number(bounds.width) <= PROMISED_WIDTH;
  const miss = Math.max(0, lower - theory.gamma.value, theory.gamma.value - upper);
  // A witness that the profile made small may give an interval that only overlaps the published one.
  const fits =
    bestGamma(summary, known) >= known.gamma.lower &&
    bestGamma(summary, known) <= known.gamma.upper &&
    lower <= known.gamma.upper &&
    upper >= known.gamma.lower;
  return [
    isDeepStrictEqual(proved, bounds)
      ? decided(abouts[0], isNarrow, `it proves a width of ${Number(bounds.width).toPrecision(2)}`)
      : decided(abouts[0], false, typeof proved === "string" ? proved : "the witness proves another interval"),
    decided(abouts[1], fits, `[${bounds.lower}, ${bounds.upper}] against [${known.gamma.lower}, ${known.gamma.upper}]`),
    decided(
      abouts[2],
      miss <= 3 * theory.gamma.error,
      `off by ${miss.toExponential(1)}, with a numerical error of ${theory.gamma.error.toExponential(1)}`,
    ),
  ];
}

/** The law and the infinite board come from separate sums, so each tests the other. */
function lawChecks({ summary: { theory }, known, series }: Facts): Check[] {
  const board = new FiniteBoard(series(), HUGE);
  const [cold, hot, { peak }] = [board.at(0), board.at(Infinity), board];
  const limit = (id: string, name: string, ...pairs: [found: number, wanted: number, tolerance: number][]): Check =>
    decided(
      subject(id, name),
      pairs.every(([found, wanted, tolerance]) => Math.abs(found - wanted) <= tolerance),
      pairs.map(([found, wanted]) => `${found.toFixed(7)} against ${wanted.toFixed(7)}`).join("; "),
    );
  const constant = cold.logPartition - (HUGE + 0.5) * ln(HUGE) + HUGE * theory.gamma.value;
  return [
    limit("law-cold", "the law at T = 0 against the theory's γ and the published c", [constant, known.law.c, 1e-4]),
    limit(
      "law-hot",
      "the law at T = ∞ against the closed forms",
      [hot.energy, energyAtInfinity(HUGE), 1e-8],
      [hot.entropy, entropyAtInfinity(HUGE) - ln(HUGE), 1e-8],
    ),
    limit(
      "law-peak",
      "the law's peak against the infinite board's",
      [peak.specificHeat, theory.peak.specificHeat, 1e-5],
      [peak.temperature, theory.peak.temperature, 1e-5],
    ),
  ];
}

export function checkTheories(facts: Facts): Check[] {
  return [...proofChecks(facts), checkerCheck(), ...lawChecks(facts)];
}
