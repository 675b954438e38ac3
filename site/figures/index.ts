import { countPlots } from "./count-plots.ts";
import { curvePlots } from "./curve-plots.ts";
import { diagrams } from "./diagrams.ts";
import { estimatePlots } from "./estimate-plots.ts";
import type { Figure, Panel } from "./figure.ts";
import { graph } from "./graph.ts";
import { lawPlots } from "./law-plots.ts";
import { limitPlots } from "./limit-plots.ts";
import { liveCurves } from "./live-plot.ts";
import { paperPlots } from "./paper-plots.ts";
import { planePlots } from "./plane-plots.ts";

export const figures: Figure[] = [
  ...[...diagrams, ...paperPlots].sort((a, b) => a.id.localeCompare(b.id)),
  ...curvePlots,
  ...lawPlots,
  ...limitPlots,
  ...estimatePlots,
  ...countPlots,
  ...planePlots,
  liveCurves,
  graph,
];

/** One static route for each panel that this run can draw. */
export function panelRoutes(): { params: { id: string }; props: { panel: Panel } }[] {
  return figures.flatMap(({ panels }) =>
    panels.flatMap((panel) => (panel ? [{ params: { id: panel.id }, props: { panel } }] : [])),
  );
}
