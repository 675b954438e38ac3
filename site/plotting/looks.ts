// Symbols and dashes, and their samples in a key.
import type { Key } from "./plot.ts";

/** Paths within ±1. */
export const SYMBOLS: Record<string, string> = {
  circle: "M-1,0A1,1,0,1,0,1,0A1,1,0,1,0,-1,0Z",
  square: "M-.9,-.9H.9V.9H-.9Z",
  "triangle-up": "M-1.1,.85L0,-1.1L1.1,.85Z",
  diamond: "M-1.15,0L0,-1.15L1.15,0L0,1.15Z",
  "triangle-down": "M-1.1,-.85L0,1.1L1.1,-.85Z",
  plus: "M-1.2,-.25H-.25V-1.2H.25V-.25H1.2V.25H.25V1.2H-.25V.25H-1.2Z",
  "triangle-left": "M.85,-1.1L-1.1,0L.85,1.1Z",
  bowtie: "M-1,-1L1,1V-1L-1,1Z",
  "triangle-right": "M-.85,-1.1L1.1,0L-.85,1.1Z",
  hourglass: "M-1,-1H1L-1,1H1Z",
  star: "M0,-1.3L.3,-.4H1.25L.5,.15L.75,1.05L0,.5L-.75,1.05L-.5,.15L-1.25,-.4H-.3Z",
};
export const BOARD_SYMBOLS: string[] = Object.keys(SYMBOLS);

export const [UP, DOWN] = [1, -1].map((up) => `M0,${-1.6 * up}L1,${-0.2 * up}H.15V${1.6 * up}H-.15V${-0.2 * up}H-1Z`);

/** A short stroke in the direction of a line of the board. */
export const strokeAlong = (right: number, down: number): string =>
  `M${-1.3 * right},${-1.3 * down}L${1.3 * right},${1.3 * down}`;

export const DASHED = [5, 3];
/** On paper, each further curve of a plot takes the next of these. */
export const OTHER_DASHES = [
  [1.5, 2],
  [9, 2.5],
  [7, 2, 1.5, 2],
  [3, 1.5],
  [7, 2, 1.5, 2, 1.5, 2],
  [1.5, 5],
  [14, 2, 4, 2],
  [4, 7],
  [1.5, 1.5, 1.5, 6],
  [12, 6],
  [4, 2, 4, 8],
  [14, 2, 1.5, 2, 1.5, 2, 1.5, 2],
];

/** As SVG, about the origin. */
export function swatchOf({ colour, shape, hollow, dash }: Key, width: number): string {
  const path = SYMBOLS[shape] ?? (shape.startsWith("M") ? shape : undefined);
  const pattern = dash ?? (path ? undefined : shape === "dashed" ? DASHED : []);
  const dashes = pattern?.length ? ` stroke-dasharray="${pattern}"` : "";
  const weight = path?.endsWith("Z") ? 0.25 : 0.6;
  return [
    pattern && `<path d="M${-width / 2},0h${width}" stroke="${colour}" stroke-width="1.6"${dashes}/>`,
    path &&
      `<path d="${path}" transform="scale(4)" fill="${hollow ? "none" : colour}" stroke="${colour}" stroke-width="${weight}"/>`,
  ].join("");
}
