import type { Measured } from "../../../schemas/source/common.ts";
import type { Asymptotic, Drawing, FitResults, Fits, PowerLaw, Variant } from "../../../schemas/source/fit.ts";
import { exp, ln, log2, pow, square } from "../math.ts";
import { errorAlong, type Fit, fitLinear, fitNonlinear } from "../statistics/least-squares.ts";
import { dot, range, sum, sumOf } from "../statistics/sums.ts";

export interface SizePoint extends Measured {
  n: number;
}

export function bySize<Item extends { n: number }>(
  items: Item[],
  pick: (item: Item) => Measured | null | undefined,
): SizePoint[] {
  return items.flatMap((item) => {
    const measured = pick(item);
    return measured ? [{ n: item.n, ...measured }] : [];
  });
}

/** As in the paper's Sec. V. */
const SMALLEST_FITTED = 32;
/** N = 32 still has the small boards' higher peak, which would hide a growth. */
const SMALLEST_FOR_PEAK = 64;

function quality({ chi2, dof }: Fit, points: readonly SizePoint[]): Pick<Variant, "chi2" | "dof" | "sizes"> {
  return { chi2, dof, sizes: points.map(({ n }) => n) };
}

type Board = { n: number };
const powerLawAt = ([gamma, a, alpha]: number[], { n }: Board): number => gamma + a * pow(n, -alpha);
const powerLawSlopes = ([, a, alpha]: number[], { n }: Board) => [1, pow(n, -alpha), -a * ln(n) * pow(n, -alpha)];

/** γ + a·N^−α, the fit of the paper's Sec. V and Fig. 4(b). Null with fewer than four sizes, or where the data do not fix α. */
export function fitPowerLaw(all: readonly SizePoint[]): PowerLaw | null {
  const points = all.filter(({ n }) => n >= SMALLEST_FITTED);
  if (points.length < 4) return null;
  // At fixed α the fit is linear, so a scan over α finds the lowest minimum to start from.
  const scan = range(2, 150).map((step) => ({
    alpha: step / 50,
    ...fitLinear(points, ({ n }) => [1, pow(n, -step / 50)]),
  }));
  const best = scan.reduce((a, b) => (b.chi2 < a.chi2 ? b : a));
  if (best === scan[0] || best === scan.at(-1)) return null;
  const fit = fitNonlinear(points, powerLawAt, powerLawSlopes, [
    ...best.parameters.map(({ value }) => value),
    best.alpha,
  ]);
  const [gamma, a, alpha] = fit.parameters;
  return { gamma, a, alpha, covariance: fit.covariance, ...quality(fit, points) };
}

/** Each form's columns, for γ_N + ln N/(2N). */
const FORMS: Record<Variant["form"], (n: number) => number[]> = {
  plain: (n) => [1, -1 / n],
  quadratic: (n) => [1, -1 / n, -1 / square(n)],
  "free-logarithm": (n) => [1, -1 / n, -ln(n) / n],
};
const halfLogarithm = (n: number): number => ln(n) / (2 * n);

/** One change at a time, as [form, small sizes dropped]. */
const VARIANTS: [Variant["form"], number][] = [
  ["plain", 0],
  ["plain", 1],
  ["plain", 2],
  ["quadratic", 0],
  ["free-logarithm", 0],
];

/**
 * γ − (½ ln N + c)/N, the first terms of the finite-size law. Its variants drop small sizes, add d/N², or set the ½
 * free, and each gets the weight exp(−χ²/2 − parameters − sizes dropped) of Jay and Neil (Phys. Rev. D 103,
 * 114502, 2021). γ is the weighted mean. Its error is that of the data, passed through the mean, and the scatter
 * of the variants about it. c comes from the variant with d, since it rests on the small boards, where d matters.
 * Null with fewer than three sizes.
 */
export function fitAsymptotic(all: readonly SizePoint[]): Asymptotic | null {
  const usable = all
    .filter(({ n }) => n >= SMALLEST_FITTED)
    .map(({ n, value, error }) => ({ n, value: value + halfLogarithm(n), error }));
  const tried = VARIANTS.flatMap(([form, dropped]) => {
    const points = usable.slice(dropped);
    // With three sizes the forms with three parameters pass through every point. They still show how far γ can move.
    if (points.length < 3) return [];
    const fit = fitLinear(points, ({ n }) => FORMS[form](n));
    return [{ form, fit, points, penalty: fit.chi2 / 2 + fit.parameters.length + dropped }];
  });
  if (tried.length === 0) return null;
  const least = Math.min(...tried.map(({ penalty }) => penalty));
  const odds = tried.map(({ penalty }) => exp(least - penalty));
  const weights = odds.map((each) => each / sum(odds));
  const variants = tried.map(({ form, fit, points }, i): Variant => {
    const [gamma, c, third] = fit.parameters;
    const extra = {
      plain: {},
      quadratic: { d: third },
      "free-logarithm": { logarithm: { ...third, value: third?.value + 0.5 } },
    }[form];
    return { form, gamma, c, ...extra, weight: weights[i], ...quality(fit, points) };
  });
  const [plain] = tried;
  const { chi2, dof } = tried.reduce((a, b) => (b.penalty < a.penalty ? b : a)).fit;
  // If even the best variant misses its data by more than chance would, the errors grow by that excess.
  const misfit = dof > 0 ? Math.max(1, (chi2 - 2 * Math.sqrt(2 * dof)) / dof) : 1;
  const value = sumOf(variants, ({ weight, gamma }) => weight * gamma.value);
  // The variants share their data, so each point's error passes through all of them at once.
  const effects = usable.map((point) =>
    sumOf(tried, ({ form, fit, points }, i) =>
      points.includes(point) ? weights[i] * (dot(fit.covariance[0], FORMS[form](point.n)) / point.error) : 0,
    ),
  );
  const scatter = sumOf(variants, ({ weight, gamma }) => weight * square(gamma.value - value));
  const [{ c }] = variants.filter(({ form }) => form === "quadratic");
  return {
    gamma: { value, error: Math.sqrt(misfit * dot(effects, effects) + scatter) },
    c: { value: c.value, error: Math.sqrt(misfit) * c.error },
    statisticalError: plain.fit.parameters[0].error,
    covariance: plain.fit.covariance,
    ...quality(plain.fit, plain.points),
    variants,
  };
}

/**
 * A logarithmic divergence would show as a steady rise with each doubling. A finite peak also nears
 * its limit as 1/N, so that term is fitted too if there are enough sizes. This tests the paper's Sec. IV C.
 */
export function fitPeakGrowth(heights: readonly SizePoint[]): FitResults["peakGrowth"] {
  const points = heights.filter(({ n }) => n >= SMALLEST_FOR_PEAK);
  if (points.length < 3) return null;
  const fit = fitLinear(points, ({ n }) => [1, log2(n), ...(points.length > 3 ? [1 / n] : [])]);
  return { perDoubling: fit.parameters[1], ...quality(fit, points) };
}

/** A fitted curve with its band, and the points' residuals. `formAt` gives the value and its gradient. */
function draw(
  { covariance }: Pick<Fit, "covariance">,
  all: SizePoint[],
  formAt: (board: Board) => [number, number[]],
): Drawing {
  const points = all.filter(({ n }) => n >= SMALLEST_FITTED);
  const [first, last] = [0.85 * points[0].n, 1.5 * points[points.length - 1].n];
  const curve = range(0, 48).map((step) => {
    const n = first * pow(last / first, step / 48);
    const [value, gradient] = formAt({ n });
    return { n, gamma: { value, error: errorAlong(gradient, covariance) } };
  });
  const residuals = points.map(({ n, value, error }) => ({ n, residual: { value: value - formAt({ n })[0], error } }));
  return { curve, residuals };
}

function drawPowerLaw(fit: PowerLaw, points: SizePoint[]): Drawing {
  const parameters = [fit.gamma.value, fit.a.value, fit.alpha.value];
  return draw(fit, points, (board) => [powerLawAt(parameters, board), powerLawSlopes(parameters, board)]);
}

function drawAsymptotic(fit: Asymptotic, points: SizePoint[]): Drawing {
  const [{ gamma, c }] = fit.variants;
  return draw(fit, points, ({ n }) => [gamma.value - c.value / n - halfLogarithm(n), FORMS.plain(n)]);
}

export function fitFiniteSize(gammas: SizePoint[], trapezoids: SizePoint[], peakHeights: SizePoint[]): Fits {
  const [powerLaw, powerLawOnEnergy] = [fitPowerLaw(trapezoids), fitPowerLaw(gammas)];
  const asymptotic = fitAsymptotic(gammas);
  const peakGrowth = fitPeakGrowth(peakHeights);
  const reasons = [
    !(powerLaw && powerLawOnEnergy) &&
      `a power law needs four sizes from N = ${SMALLEST_FITTED}, precise enough to fix its exponent`,
    !asymptotic && `the asymptotic fit needs three sizes from N = ${SMALLEST_FITTED}`,
    !peakGrowth && `the peak's growth needs three sizes from N = ${SMALLEST_FOR_PEAK}`,
  ].filter(Boolean);
  const reason = reasons.length > 0 ? { reason: reasons.join("; ") } : {};
  return {
    schemaVersion: 1,
    results: { powerLaw, powerLawOnEnergy, asymptotic, peakGrowth, ...reason },
    drawings: {
      powerLaw: powerLaw && drawPowerLaw(powerLaw, trapezoids),
      powerLawOnEnergy: powerLawOnEnergy && drawPowerLaw(powerLawOnEnergy, gammas),
      asymptotic: asymptotic && drawAsymptotic(asymptotic, gammas),
    },
  };
}
