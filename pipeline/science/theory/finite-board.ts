// The finite-board law: a board of any side N, at any temperature, with no free parameter.
//
//   ln Z = N ln N + N φ(β) + ½ ln N + C(β) + 2 ln[e^−y I₀(y)],  y = N σ²(β),  C = c + ln 2πσ².
//
// φ is the Bethe free entropy and c the sum of its loops. σ² is the variance of the number of queens on a row.
// The last term is the chance that the rows hold N queens in all, and the same for the columns. The law is
// derived and not proved. It tests the simulations, so no estimate may use it.
import type { BoardState, Law, LawBoard, LawSeries } from "../../../schemas/source/law.ts";
import { exp, ln, pow, square } from "../math.ts";
import { legendre } from "../statistics/legendre.ts";
import { highestOf } from "../statistics/maximum.ts";
import { dot, range } from "../statistics/sums.ts";
import { curveTemperatures } from "../thermodynamics/curve-grid.ts";

/** From this side on, the remainder is below the errors of our longest runs. */
export const SMALLEST_TESTED = 100;
/** Smaller boards swing about the law, and their remainder is wider. */
export const SMALLEST_BOUNDED = 32;

/** A value with its first and second derivatives. */
type Jet = [value: number, slope: number, bend: number];

/** ln[e^−y I₀(y)], by the power series or the asymptotic one (Abramowitz and Stegun, 9.6.10 and 9.7.1). */
export function logBessel(y: number): Jet {
  let [total, first, second] = [1, 0, 0];
  if (y < 25) {
    // Each term is kept divided by y², so that y = 0 needs no special case.
    for (let k = 1, term = 1 / 4; term > 1e-18 * total; k++, term *= square(y / (2 * k))) {
      total += term * y * y;
      first += 2 * k * term * y;
      second += 2 * k * (2 * k - 1) * term;
    }
    return [ln(total) - y, first / total - 1, second / total - square(first / total)];
  }
  for (let k = 1, term = 1 / (8 * y); term > 1e-18; k++, term *= square(2 * k - 1) / (8 * k * y)) {
    total += term;
    first -= (k * term) / y;
    second += (k * (k + 1) * term) / (y * y);
  }
  const [value, slope, bend] = logGaussian(y);
  return [value + ln(total), slope + first / total, bend + second / total - square(first / total)];
}

/**
 * What the law leaves out of each quantity, at most. These bounds are not derived: they cover what the exact curves,
 * the exact counts and the simulations show. On a frozen board the remainder falls as ε, and E/N as ε², so there
 * the law is right only to within this amount and not in proportion.
 */
export function remainderOf(n: number, temperature: number): BoardState {
  // Past this β every term below is 0.
  const beta = Math.min(1 / temperature, 1500);
  const [hot, warm] = [exp(-8 * beta), Math.min(1, 2.5 * n * exp(-beta / 2))];
  const small = Math.max(1, SMALLEST_BOUNDED / n);
  const energy = (small * (0.5 * warm + 4 * hot)) / square(n);
  const logPartition = (pow(small, 2.5) * (0.3 + 1.2 * warm)) / n;
  return {
    energy,
    specificHeat: (small * square(beta) * (0.8 * warm + 50 * hot)) / square(n),
    entropy: logPartition / n + beta * energy,
    logPartition,
  };
}

/** The same for the peak, from N = 32. */
export function peakRemainderOf(n: number): LawBoard["peak"] {
  return { temperature: 6 / square(n), specificHeat: 8 / square(n) };
}

/** What ln[e^−y I₀(y)] tends to at large y, where the number of queens on all rows is Gaussian. */
export function logGaussian(y: number): Jet {
  return [-ln(2 * Math.PI * y) / 2, -1 / (2 * y), 1 / (2 * y * y)];
}

export class FiniteBoard {
  constructor(
    private readonly series: LawSeries,
    readonly n: number,
    /** Another form of the last term, to show what that term does. */
    private readonly logChance = logBessel,
  ) {}

  /** T may be 0 or ∞. */
  at(temperature: number): BoardState {
    const { n, series } = this;
    const beta = 1 / temperature;
    const epsilon = exp(-beta / 2);
    const basis = legendre(series.constant.length, 2 * epsilon - 1);
    const [phi, constant, variance] = [series.freeEntropy, series.constant, series.rowVariance].map(
      (coefficients): Jet => [
        dot(coefficients, basis[0]),
        2 * dot(coefficients, basis[1]),
        4 * dot(coefficients, basis[2]),
      ],
    );
    // All derivatives here are in ε.
    const y = [epsilon * variance[0], variance[0] + epsilon * variance[1], 2 * variance[1] + epsilon * variance[2]].map(
      (part) => n * part,
    );
    const bessel = this.logChance(y[0]);
    const logPartition = (n + 0.5) * ln(n) + n * phi[0] + constant[0] + 2 * bessel[0];
    if (epsilon === 0) return { energy: 0, specificHeat: 0, entropy: logPartition / n - ln(n), logPartition };
    const slope = phi[1] + (constant[1] + 2 * bessel[1] * y[1]) / n;
    const bend = phi[2] + (constant[2] + 2 * bessel[2] * square(y[1]) + 2 * bessel[1] * y[2]) / n;
    const energy = (epsilon * slope) / 2;
    return {
      energy,
      specificHeat: (square(beta) * epsilon * (slope + epsilon * bend)) / 4,
      entropy: logPartition / n - ln(n) + beta * energy,
      logPartition,
    };
  }

  /** γ_N. */
  get gamma(): number {
    return -this.at(0).entropy;
  }

  /** The c of ln Q = N ln N − γN + ½ ln N + c. */
  get constantTerm(): number {
    return dot(this.series.constant, legendre(this.series.constant.length, -1)[0]);
  }

  /** It has one maximum in this range. */
  get peak(): LawBoard["peak"] {
    const temperature = highestOf((trial) => this.at(trial).specificHeat, [0.15, 0.6], 1e-8);
    return { temperature, specificHeat: this.at(temperature).specificHeat };
  }

  describe(): LawBoard {
    const points = curveTemperatures().map((temperature) => ({ temperature, ...this.at(temperature) }));
    return { n: this.n, gamma: this.gamma, peak: this.peak, points };
  }
}

/** The peak from N = 16 to 8192, in steps of an eighth of a doubling. */
export function peaksBySize(series: LawSeries): Law["peaks"] {
  return range(0, 72)
    .map((step) => Math.round(16 * pow(2, step / 8)))
    .map((n) => ({
      n,
      ...new FiniteBoard(series, n).peak,
      gaussian: new FiniteBoard(series, n, logGaussian).peak.specificHeat,
    }));
}
