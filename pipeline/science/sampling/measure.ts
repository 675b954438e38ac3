import type { ChainRecord } from "../../../schemas/source/chain.ts";
import type { Measured, Observed } from "../../../schemas/source/common.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { hypot, square } from "../math.ts";
import { binCount, correlation, type JackknifeEstimate, jackknife, shortBinFactor } from "../statistics/jackknife.ts";
import { varianceRatioTail } from "../statistics/scores.ts";
import { mean, mergeBins, sampleVariance, sum } from "../statistics/sums.ts";
import { QUENCHES } from "./traps.ts";

export const FEWEST_TAUS = 100;
const FEWEST_WARM_UP_TAUS = 5;
const FEWEST_MOVES = 100;
const MOST_OVERLAP = 0.35;

/** A run has some 3000 points, so honest replicas raise a false flag in one run out of thirty. */
const DISAGREEMENT_CHANCE = 1e-5;

type Diagnosis = Pick<Point, "flag" | "reason">;
const underSampled = (reason: string): Diagnosis => ({ flag: "under-sampled", reason });

/** With K excitations of random length, the count below is about K/2. Under this, the mean is too skewed for its error. */
const FEWEST_COUNTED = 12;

/**
 * A quantity that rests at one value, and leaves it K times, has a mean that is about √(K/2) of its errors from that
 * value. The lowest or the highest bin shows where it rests. A quantity that never rests lies far from both.
 */
export function fewExcitations(binMeans: number[], { value, error }: Measured): string | undefined {
  const distance = Math.min(value - Math.min(...binMeans), Math.max(...binMeans) - value);
  const counted = square(distance / error);
  return counted < FEWEST_COUNTED
    ? `it saw only about ${Math.max(1, Math.round(2 * counted))} independent excitations, so its value may be far off; run longer`
    : undefined;
}

function diagnoseChain(record: ChainRecord): Diagnosis {
  const { tau, sweeps, thermalize } = record;
  if (!tau || record.bins.energySquared.every((squares) => squares === 0))
    return { flag: "frozen", reason: "the energy never changed, so its error and τ are unknown" };
  const against = `against τ ≈ ${Number(tau.value.toPrecision(2))} sweeps`;
  if (sum(record.bins.accepted) < FEWEST_MOVES) return underSampled(`fewer than ${FEWEST_MOVES} moves were accepted`);
  if (sweeps < FEWEST_TAUS * tau.value || sweeps < 10 * record.window)
    return underSampled(`the run is short ${against}`);
  // More queens than rows crowd into the corners and stay there, in equilibrium too.
  if (record.overlap > MOST_OVERLAP && record.queens <= record.n)
    return underSampled("the queens kept returning to the same sites, so the errors and τ are lower bounds");
  if (thermalize < FEWEST_WARM_UP_TAUS * tau.value) return underSampled(`the thermalization is short ${against}`);
  if (record.trapped)
    return underSampled(
      `${record.trapped} of ${QUENCHES} replicas from quenched boards stayed in a trap that this chain is too short to visit, so its energy may be too low`,
    );
  return { flag: null };
}

function diagnose(replicas: readonly ChainRecord[]): Diagnosis {
  const flagged = replicas.map(diagnoseChain).filter(({ flag }) => flag);
  const frozen = flagged.filter(({ flag }) => flag === "frozen").length;
  if (frozen > 0 && frozen < replicas.length)
    return underSampled(`the energy never changed in ${frozen} of the ${replicas.length} replicas`);
  return flagged[0] ?? { flag: null };
}

/** The sums of 1, E and E² in each of `count` bins, with E taken about `shift`. */
function momentsOf({ bins, shift: own }: ChainRecord, count: number, shift: number): number[][] {
  const [weight, first, second] = [bins.weight, bins.energy, bins.energySquared].map((series) =>
    mergeBins(series, count),
  );
  const step = own - shift;
  return [
    weight,
    first.map((total, bin) => total + step * weight[bin]),
    second.map((total, bin) => total + step * (2 * first[bin] + step * weight[bin])),
  ];
}

/** The variance between the replicas' means, over what their own bins predict (a one-way analysis of variance). */
function scatterRatio(binMeans: number[][]): number {
  const count = binMeans[0].length;
  return (count * sampleVariance(binMeans.map(mean))) / mean(binMeans.map(sampleVariance));
}

function meanTau(replicas: readonly ChainRecord[]): Measured | null {
  const taus = replicas.flatMap(({ tau }) => tau ?? []);
  if (taus.length === 0) return null;
  return { value: mean(taus.map(({ value }) => value)), error: hypot(...taus.map(({ error }) => error)) / taus.length };
}

/**
 * The jackknife of one point, over the bins of all its replicas: ⟨E⟩/N, the acceptance, τ, a flag, and
 * Cv/N = (⟨E²⟩ − ⟨E⟩²)/(T²N), as in the paper's Sec. IV C.
 */
export function measurePoint(replicas: readonly ChainRecord[]): Point {
  const [{ bins, queens, temperature, sweeps, shift, sampler, sampledAt }] = replicas;
  const tau = meanTau(replicas);
  const count = binCount(
    bins.weight.length,
    sweeps,
    tau?.value ?? 0,
    Math.max(...replicas.map(({ window }) => window)),
  );
  const shortBins = shortBinFactor(sweeps / count, tau?.value ?? 0);
  const byReplica = replicas.map((record) => momentsOf(record, count, shift));
  const moments = [0, 1, 2].map((power) => byReplica.flatMap((own) => own[power]));
  const energy = jackknife(moments, ([weight, first]) => (shift + first / weight) / queens);
  const variance = jackknife(moments, ([weight, first, second]) => (second / weight - square(first / weight)) / queens);
  const attempts = sweeps * queens * replicas.length;
  const accepted = replicas.flatMap((record) => mergeBins(record.bins.accepted, count));
  const acceptance = jackknife(
    [accepted.map(() => attempts / accepted.length), accepted],
    ([tried, moves]) => moves / tried,
  );

  const binMeans = byReplica.map(([weight, first]) => first.map((total, bin) => total / weight[bin]));
  const ratio = scatterRatio(binMeans) / square(shortBins);
  const disagree =
    Number.isFinite(ratio) &&
    varianceRatioTail(ratio, replicas.length - 1, replicas.length * (count - 1)) < DISAGREEMENT_CHANCE;
  // Then the replicas' own scatter is the only honest error.
  const widen = disagree ? shortBins * Math.sqrt(ratio) : shortBins;

  const observed = ({ value, error }: JackknifeEstimate, divisor: number): Observed => {
    const scaled = (error * widen) / divisor / divisor;
    if (tau && scaled > 0) return { value: value / divisor / divisor, error: scaled };
    const reason = tau && error > 0 ? "it is too small for a double" : "it did not vary between bins";
    return { value: value / divisor / divisor, error: null, reason };
  };
  const finest = replicas.flatMap((record) => {
    const [weight, first] = momentsOf(record, bins.weight.length, shift);
    return first.flatMap((total, bin) => (weight[bin] > 0 ? (shift + total / weight[bin]) / queens : []));
  });
  const few = fewExcitations(finest, energy);
  const own = diagnose(replicas);
  const thermalize = Math.min(...replicas.map((replica) => replica.thermalize));
  return {
    temperature,
    sampler,
    ...(sampledAt === temperature ? {} : { sampledAt }),
    ...(replicas.length > 1 ? { replicas: replicas.length } : {}),
    sweeps: sweeps * replicas.length,
    // A frozen chain skips ahead to the end of its clock, and then its warm-up has no length.
    thermalize: thermalize * replicas[0].queens < Number.MAX_SAFE_INTEGER / 2 ? thermalize : null,
    bins: count * replicas.length,
    energy: observed(energy, 1),
    specificHeat: observed(variance, temperature),
    ...(tau && energy.error > 0 && variance.error > 0 ? { correlation: correlation(energy, variance) } : {}),
    // A count is never known to better than one.
    acceptance: { value: sum(accepted) / attempts, error: Math.max(acceptance.error * widen, 1 / attempts) },
    tau,
    ...(disagree
      ? underSampled(
          `the replicas disagree: their energies scatter ${Math.sqrt(ratio).toFixed(1)} times as far as their errors allow`,
        )
      : few && !own.flag
        ? underSampled(few)
        : own),
  };
}

/** One point for each temperature, from that temperature's chains. */
export function measureTable(n: number, chains: readonly ChainRecord[]): Table {
  const temperatures = [...new Set(chains.map(({ temperature }) => temperature))];
  const points = temperatures.map((wanted) => measurePoint(chains.filter(({ temperature }) => temperature === wanted)));
  return { schemaVersion: 1, n, points };
}
