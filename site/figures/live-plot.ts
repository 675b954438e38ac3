import type { Figure } from "./figure.ts";
import { plotPanel } from "./plot.ts";
import { infiniteBoard, LABELS, smooth, TEMPERATURE } from "./series.ts";

export const liveCurves: Figure = {
  id: "live",
  title: "The live board’s curves",
  caption: "",
  sources: ["peak", "theory"],
  panels: [
    plotPanel("live", "The computed energy against temperature, with a ring at the live board’s running mean.", {
      x: { ...TEMPERATURE, domain: [0.043, 12] },
      y: { title: LABELS.energy, domain: [-0.06, 1.75] },
      series: [...smooth("energy"), infiniteBoard("energy")],
    }),
  ],
};
