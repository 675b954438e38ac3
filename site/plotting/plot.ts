// What a plot is. The build and the browser both draw it from this, so it is plain data.

export interface Key {
  name: string;
  colour: string;
  /** A symbol of looks.ts, or "solid" or "dashed" for a line. */
  shape: string;
  hollow?: boolean;
  /** The dashes of its line, if it has one. None make a solid line. */
  dash?: number[];
  /** Hidden until the reader switches it on. */
  off?: boolean;
  /** It explains a mark, and is no series to switch. */
  fixed?: boolean;
}

/** Always the run's own numbers. Whatever moves a mark for the eye stays out of them. */
export interface Datum {
  x: number;
  y: number | null | undefined;
  error?: number | null;
  /** Drawn hollow. */
  doubtful?: boolean;
  /** The board, where no axis gives it. */
  n?: number;
}

export interface Series extends Key {
  /** A line carries its error as a band, and points as bars. */
  marks: "line" | "points" | "joined";
  data: Datum[];
  /** Another series, whose switch hides this one too. */
  of?: string;
  /** Pixels to the right, so that bars do not hide each other. */
  shift?: number;
}

export type Interval = [number, number];

export interface Axis {
  title: string | null;
  log?: "powers" | "plain";
  domain?: Interval;
  ticks?: number[];
  /** Names for the ticks 0, 1, 2, …. */
  names?: string[];
  /** Its labels count in units of ten to this power. */
  power?: number;
}

export interface Plot {
  x: Axis;
  y: Axis;
  series: Series[];
  /** Coloured cells under the series, between these corners. */
  cells?: { drawnX: number; drawnY: number; x2: number; y2: number; colour: string }[];
  /** The errors lie along x. */
  sideways?: boolean;
  /** Some of its own series again, in a corner. Both need linear axes with set domains. */
  inset?: Plot;
}

/** One datum, as a row of a spec's data. */
export interface Row extends Datum {
  series: string;
  of?: string;
  marks: Series["marks"];
  y: number;
  hollow?: boolean;
  shift?: number;
  /** Where it is drawn, if that is in an inset or at the frame. */
  place?: { x: number; y: number; error?: number };
  /** 1 above the scale, and −1 below it. */
  beyond?: number;
}

export interface View {
  hidden: string[];
  zoom: number;
  centre?: { x: number; y: number };
}

export const firstView = ({ series }: Plot): View => ({
  hidden: series.filter(({ off }) => off).map(({ name }) => name),
  zoom: 1,
});

export const nameOf = ({ series, of }: Row): string => (of ? `${series}, ${of}` : series);

/** Only what a scale can show: no null, and on a log axis nothing at or below zero. */
export function rowsOf({ x, y, series }: Plot): Row[] {
  const [from, to] = x.domain ?? [-Infinity, Infinity];
  return series.flatMap(({ name, of, marks, hollow, shift, data }) => {
    const shown = data.filter(
      (datum): datum is Datum & { y: number } =>
        typeof datum.y === "number" && (!y.log || datum.y > 0) && (!x.log || datum.x > 0),
    );
    // One point beyond each end carries a line to the frame.
    const reach = marks === "line" ? 1 : 0;
    return shown
      .filter((datum, i) => (shown[i + reach] ?? datum).x >= from && (shown[i - reach] ?? datum).x <= to)
      .map((datum) => ({ series: name, of, marks, ...datum, hollow: datum.doubtful || hollow || undefined, shift }));
  });
}
