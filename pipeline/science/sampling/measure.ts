import type { ChainRecord } from "../../../schemas/source/chain.ts";
import type { Observed } from "../../../schemas/source/common.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { square } from "../math.ts";
import { binCount, correlation, type JackknifeEstimate, jackknife, shortBinFactor } from "../statistics/jackknife.ts";
import { mergeBins, sum } from "../statistics/sums.ts";

const FEWEST_TAUS = 100;
const FEWEST_WARM_UP_TAUS = 5;
const FEWEST_MOVES = 100;
const MOST_OVERLAP = 0.35;

function diagnose(record: ChainRecord): Pick<Point, "flag" | "reason"> {
  const { tau, sweeps, thermalize } = record;
  const underSampled = (reason: string) => ({ flag: "under-sampled", reason }) as const;
  if (!tau || record.bins.energySquared.every((squares) => squares === 0))
    return { flag: "frozen", reason: "the energy never changed, so its error and τ are unknown" };
  const against = `against τ ≈ ${Number(tau.value.toPrecision(2))} sweeps`;
  if (sum(record.bins.accepted) < FEWEST_MOVES) return underSampled(`fewer than ${FEWEST_MOVES} moves were accepted`);
  if (sweeps < FEWEST_TAUS * tau.value || sweeps < 10 * record.window)
    return underSampled(`the run is short ${against}`);
  if (record.overlap > MOST_OVERLAP)
    return underSampled("the queens kept returning to the same sites, so the errors and τ are lower bounds");
  if (thermalize < FEWEST_WARM_UP_TAUS * tau.value) return underSampled(`the thermalization is short ${against}`);
  return { flag: null };
}

/** The jackknife of one chain: energy and specific heat for each queen, acceptance, τ and a flag. */
export function measureChain(record: ChainRecord): Point {
  const { bins, queens, temperature, sweeps, tau } = record;
  const count = binCount(bins.weight.length, sweeps, tau?.value ?? 0, record.window);
  const widen = shortBinFactor(sweeps / count, tau?.value ?? 0);
  const moments = [bins.weight, bins.energy, bins.energySquared].map((series) => mergeBins(series, count));
  const energy = jackknife(moments, ([weight, first]) => (record.shift + first / weight) / queens);
  const variance = jackknife(moments, ([weight, first, second]) => (second / weight - square(first / weight)) / queens);
  const attempts = sweeps * queens;
  const accepted = mergeBins(bins.accepted, count);
  const acceptance = jackknife([accepted.map(() => attempts / count), accepted], ([tried, moves]) => moves / tried);

  const observed = ({ value, error }: JackknifeEstimate, divisor: number): Observed => {
    const scaled = (error * widen) / divisor / divisor;
    if (tau && scaled > 0) return { value: value / divisor / divisor, error: scaled };
    const reason = tau && error > 0 ? "it is too small for a double" : "it did not vary between bins";
    return { value: value / divisor / divisor, error: null, reason };
  };
  return {
    temperature,
    sampler: record.sampler,
    ...(record.sampledAt === temperature ? {} : { sampledAt: record.sampledAt }),
    sweeps,
    thermalize: record.thermalize,
    bins: count,
    energy: observed(energy, 1),
    specificHeat: observed(variance, temperature),
    ...(tau && energy.error > 0 && variance.error > 0 ? { correlation: correlation(energy, variance) } : {}),
    // A count is never known to better than one.
    acceptance: { value: sum(accepted) / attempts, error: Math.max(acceptance.error * widen, 1 / attempts) },
    tau,
    ...diagnose(record),
  };
}
