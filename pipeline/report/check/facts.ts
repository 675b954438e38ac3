// What every check is given: the run, and for each board what is due beside what is there.
import { Comparison } from "../../../schemas/source/comparison.ts";
import { Density } from "../../../schemas/source/density.ts";
import { Integral } from "../../../schemas/source/integrate.ts";
import { Law, type LawSeries } from "../../../schemas/source/law.ts";
import { Curves } from "../../../schemas/source/peak.ts";
import type { Settings } from "../../../schemas/source/profile.ts";
import type { Known } from "../../../schemas/source/reference.ts";
import { type SizeSummary, Summary } from "../../../schemas/source/summary.ts";
import { type Point, Table } from "../../../schemas/source/table.ts";
import type { Run } from "../../files/runs/run.ts";
import { solvedLaw } from "../../science/theory/law-terms.ts";
import { boardDue, sizesOf } from "../due.ts";

export interface Board extends ReturnType<typeof boardDue> {
  n: number;
  points: Point[];
  dynamics: Point[];
  results?: SizeSummary;
  integral?: Integral;
  curves?: Curves;
  density?: Density;
}

export interface Facts {
  run: Run;
  profile: Settings | null;
  boards: Board[];
  summary: Summary;
  comparison: Comparison;
  known: Known;
  /** Of the finite-board law: the run's own, or for an earlier release one that is made now. */
  series(): LawSeries;
}

export function factsOf(run: Run, known: Known): Facts {
  const [[summary], [comparison]] = [run.all(Summary, "summary"), run.all(Comparison, "comparison")];
  const boards = sizesOf(run.record).map((n): Board => {
    const own = <Item extends { n: number }>(items: Item[]): Item | undefined => items.find((item) => item.n === n);
    const points = own(run.all(Table, "jackknife", "import"))?.points ?? [];
    return {
      n,
      ...boardDue(run.record, n, points),
      points,
      dynamics: own(run.all(Table, "dynamics"))?.points ?? [],
      results: own(summary.sizes),
      integral: own(run.all(Integral, "integrate")),
      curves: own(run.all(Curves, "peak")),
      density: own(run.all(Density, "density")),
    };
  });
  const series = (): LawSeries => run.all(Law, "law").at(0)?.series ?? solvedLaw();
  return { run, profile: run.record.profile, boards, summary, comparison, known, series };
}
