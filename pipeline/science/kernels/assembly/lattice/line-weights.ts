// How the heat-bath and the Gibbs sampler draw a line: with weight 1 if it is empty, and x if not.
// Two weights instead of one for each count keep the draw free of branches.
import { COLUMNS, orderLines, ROWS } from "./empty-lines";
import { ANY_LINE_THRESHOLDS, BOLTZMANN, SIZE } from "./layout";
import { breakTie, thresholdOf } from "./random";

/** The weights are a mixture: any line with this probability, else one of the empty lines. */
function anyLineProbability(empty: u32): f64 {
  if (empty === 0) return 1;
  const x = load<f64>(BOLTZMANN);
  const any = f64(load<u32>(SIZE)) * x;
  return any / (any + f64(empty) * (1 - x));
}

/** Call it after any other sampler, and after a change of temperature. */
export function weighLines(): void {
  orderLines(ROWS);
  orderLines(COLUMNS);
  for (let empty: u32 = 0; empty <= load<u32>(SIZE); empty++) {
    store<u32>(empty << 2, thresholdOf(anyLineProbability(empty)), ANY_LINE_THRESHOLDS);
  }
}

/** @inline */
export function anyLineThreshold(empty: u32): u32 {
  return load<u32>(empty << 2, ANY_LINE_THRESHOLDS);
}

/** Whether to draw from all lines, given a uniform 31-bit `kind`. */
export function takesAnyLine(empty: u32, kind: u32): bool {
  const threshold = anyLineThreshold(empty);
  return kind < threshold || (kind === threshold && breakTie(anyLineProbability(empty)));
}
