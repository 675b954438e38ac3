// The finite-size law ln Q(N) = N ln N − γN + ½ ln N + c + d/N, fitted to the estimates alone. D. S. Mejia states
// it through c as a theorem, in preprints that are not refereed (2026; doi:10.5281/zenodo.24248206 and .24476033).
import type { Measured } from "../../../schemas/source/common.ts";
import type { BoardEstimate } from "../../../schemas/source/estimate.ts";
import type { Direct, DirectVariant } from "../../../schemas/source/fit.ts";
import { ln, square } from "../math.ts";
import { fitLinear } from "../statistics/least-squares.ts";

/** The exact counts swing about this law with a period of four. That is 10⁻³ at N = 28, and halves with each period. */
export const SMALLEST_IN_LAW = 40;
export const FEWEST_SIZES = 4;

const FORMS: Record<DirectVariant["form"], (n: number) => number[]> = {
  plain: (n) => [-n, 1, 1 / n],
  "free-logarithm": (n) => [-n, 1, 1 / n, ln(n)],
  quadratic: (n) => [-n, 1, 1 / n, 1 / square(n)],
};

/** As [form, small sizes dropped]. The first is the result, and the others show how stable it is. */
const VARIANTS: [DirectVariant["form"], number][] = [
  ["plain", 0],
  ["plain", 1],
  ["plain", 2],
  ["plain", 3],
  ["free-logarithm", 0],
  ["quadratic", 0],
];

/** The estimates whose errors can be trusted, as ln Q. */
export function trustedEstimates(estimates: readonly BoardEstimate[]): (Measured & { n: number })[] {
  return estimates.flatMap(({ n, logSolutions, flag }) =>
    logSolutions?.error && !flag ? [{ n, value: logSolutions.value, error: logSolutions.error }] : [],
  );
}

/** Null with too few sizes. If the fit misses its data, its errors grow by √(χ²/dof). */
export function fitDirect(estimates: readonly BoardEstimate[]): Direct | null {
  const usable = trustedEstimates(estimates)
    .filter(({ n }) => n >= SMALLEST_IN_LAW)
    .map(({ n, value, error }) => ({ n, value: value - (n + 0.5) * ln(n), error }));
  const variants = VARIANTS.flatMap(([form, dropped]): DirectVariant[] => {
    const points = usable.slice(dropped);
    if (points.length < Math.max(FEWEST_SIZES, FORMS[form](1).length + 1)) return [];
    const { parameters, chi2, dof } = fitLinear(points, ({ n }) => FORMS[form](n));
    const widen = Math.sqrt(Math.max(1, chi2 / dof));
    const [gamma, c, d, fourth] = parameters.map(({ value, error }) => ({ value, error: error * widen }));
    const extra = {
      plain: {},
      "free-logarithm": { logarithm: { ...fourth, value: fourth?.value + 0.5 } },
      quadratic: { e: fourth },
    }[form];
    return [{ form, gamma, c, d, ...extra, chi2, dof, sizes: points.map(({ n }) => n) }];
  });
  if (variants.length === 0) return null;
  const [{ form: _, ...result }] = variants;
  return { ...result, variants };
}
