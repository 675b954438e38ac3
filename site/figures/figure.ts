import type { TopLevelSpec } from "vega-lite";
import type { Key, Plot } from "../plotting/plot.ts";

export interface Picture {
  spec: TopLevelSpec;
  keys: Key[];
}

export interface Panel extends Picture {
  id: string;
  /** What a reader who cannot see it needs to know. */
  description: string;
  /** For its SVG and PDF files, if they differ from the page. */
  print?: Picture;
  /** What it shows, for its CSV file. */
  records: object[];
  /** With it, a reader can read values, switch series and zoom. */
  plot?: Plot;
}

export interface Figure {
  id: string;
  title: string;
  /** With TeX between dollar signs. It speaks only of what is drawn. */
  caption: string;
  /** The kinds of stage whose artifacts it draws. */
  sources: string[];
  /** Null where the run has nothing to draw. */
  panels: (Panel | null)[];
  /** What such a run lacks. */
  needs?: string;
}

/** Whether it draws the series of this name. */
export const draws = (panel: Panel | null, name: string): boolean =>
  panel?.keys.some((key) => key.name === name) ?? false;
