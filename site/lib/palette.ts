// Paul Tol's colour-blind-safe colours. Figures are drawn in the light ones, and CSS swaps in the dark.
import { BOARD_SYMBOLS } from "../plotting/looks.ts";

export const INK = "#1d1c1a";
export const MUTED = "#6b675f";
export const GRID = "#e6e2d9";
export const PAPER = "#fdfcf8";
export const SQUARE = "#d8d0bd";
export const BLUE = "#0077bb";
export const RED = "#cc3311";
export const GREEN = "#117733";
export const PURPLE = "#aa4499";
export const ORANGE = "#ee7733";

/** From the smallest board to the largest, in the order of the spectrum. */
const SPECTRUM = ["#882255", RED, ORANGE, "#ddaa33", "#999933", GREEN, "#44aa99", "#33bbee", BLUE, "#332288", PURPLE];

const DARK: Record<string, string> = {
  [INK]: "#ebe8e1",
  [MUTED]: "#aaa59b",
  [GRID]: "#34363b",
  [PAPER]: "#17181b",
  [SQUARE]: "#474a52",
  [BLUE]: "#4a9fe0",
  [RED]: "#f2705a",
  [GREEN]: "#3fae63",
  [PURPLE]: "#d571c4",
  "#332288": "#9384f2",
  "#882255": "#d9577f",
};

/** A run's sizes are spread over the spectrum by their rank. Neighbours differ in shape too. */
export function styleOf(n: number, sizes: number[]): { colour: string; shape: string } {
  const rank = sizes.indexOf(n);
  const colour = sizes.length > 1 ? SPECTRUM[Math.round((rank * (SPECTRUM.length - 1)) / (sizes.length - 1))] : BLUE;
  return { colour, shape: BOARD_SYMBOLS[rank % BOARD_SYMBOLS.length] };
}

export function darkFigureCss(): string {
  const rules = Object.entries(DARK).flatMap(([light, dark]) =>
    ["fill", "stroke"].map((paint) => `svg [${paint}="${light}"]{${paint}:${dark}}`),
  );
  return `@media screen and (prefers-color-scheme: dark){${rules.join("")}}`;
}
