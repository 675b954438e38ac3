// summary.json only copies from the other artifacts, in every release. So this holds whatever code made the run.
import { isDeepStrictEqual } from "node:util";
import type { Summary } from "../../../schemas/source/summary.ts";
import type { Table } from "../../../schemas/source/table.ts";
import type { Run } from "../../files/runs/run.ts";
import { exactGamma } from "../../science/counting/methods.ts";
import { sizesOf } from "../due.ts";

type Fields = Record<string, unknown>;
const OF_ESTIMATE = ["logSolutions", "gamma", "solutions", "populations", "flag"];

/** The places at which the stored summary departs from the stored artifacts. */
export function summaryDepartures(run: Run): string[] {
  const stored = <Value = Fields>(id: string): Value => JSON.parse(run.artifacts.get(id)?.toString() ?? "{}");
  const { sizes, estimates = [], fits, counts, theory, bounds = {} } = stored<Summary>("summary");
  const copied = (place: string, copy: object, source: Fields, names: string[]): [string, unknown, unknown][] =>
    names.map((name) => [`${place}.${name}`, (copy as Fields)[name], source[name]]);
  const pairs: [place: string, copy: unknown, source: unknown][] = [
    ["sizes", sizes.map(({ n }) => n), sizesOf(run.record)],
    ["estimates", estimates.map(({ n }) => n), run.record.profile?.estimates?.sizes ?? []],
    ["fits", fits, stored("fit").results],
    ["counts", counts, stored("counts").counts],
    ...copied("bounds", bounds, stored("bounds"), ["lower", "upper", "width"]),
    ...copied("theory", theory, stored("theory"), ["gamma", "constantTerm", "peak"]),
    ...estimates.flatMap((each) => copied(`estimates[N=${each.n}]`, each, stored(`estimate:${each.n}`), OF_ESTIMATE)),
    ...sizes.flatMap((size): [string, unknown, unknown][] => {
      const { n } = size;
      const place = `sizes[N=${n}]`;
      const { points } = stored<Table>(`${run.record.profile ? "jackknife" : "import"}:${n}`);
      const flagged = points.flatMap(({ flag, temperature }) => (flag ? temperature : []));
      const exact = exactGamma(n, counts.find((count) => count.n === n)?.solutions ?? "0");
      return [
        ...copied(place, size, stored(`integrate:${n}`), ["gamma", "gammaErrors", "gammaTrapezoid", "samplers"]),
        ...copied(place, size, stored(`peak:${n}`), ["peak", "peakQuartic"]),
        [`${place}.flaggedTemperatures`, size.flaggedTemperatures, flagged],
        // The first release took its logarithms from Node, whose last bit may differ.
        [`${place}.gammaExact`, size.gammaExact?.toFixed(12), exact?.toFixed(12)],
      ];
    }),
  ];
  return pairs.flatMap(([place, copy, source]) => (isDeepStrictEqual(copy, source) ? [] : place));
}
