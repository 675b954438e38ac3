// Every figure and table: its page, the stages behind it, and whether this run has it.
import { figures } from "../figures/index.ts";
import { sheets } from "./run.ts";

export interface Exhibit {
  id: string;
  title: string;
  address: string;
  /** The kinds of stage that computed its numbers. */
  sources: string[];
  isPresent: boolean;
}

export const SUBJECTS = [
  { page: "fits", title: "From each board to the limit", ids: "errors by-energy by-rule fits variants" },
  {
    page: "counting",
    title: "Counting the solutions",
    ids: "estimates map law direct counting growth counts solution",
  },
  {
    page: "theory",
    title: "A theory of every board",
    ids: "infinite energies entropy law-energy law-heat boards peak-height",
  },
  { page: "proof", title: "A proof of γ’s digits", ids: "interval" },
  { page: "plane", title: "Other densities", ids: "plane shares ground fillings" },
];
const PAGES = [
  ...SUBJECTS,
  { page: "live", ids: "live" },
  { page: "index", ids: "approach limits" },
  { page: "paper", ids: "fig-1 fig-2 fig-3 fig-4 fig-5 fig-6 table-1 table-2 table-3" },
];

/** A sheet is made from the summary, which only gathers these. */
const SHEET_SOURCES: Record<string, string> = {
  "table-1": "integrate fit",
  "table-2": "peak theory",
  "table-3": "integrate count",
  errors: "integrate",
  fits: "integrate fit",
  variants: "integrate fit",
  direct: "estimate fit theory",
  estimates: "estimate theory comparison",
  counts: "count integrate",
  energies: "peak theory comparison",
  boards: "law integrate peak comparison",
  interval: "bounds theory fit",
};

export const exhibits: Exhibit[] = [
  ...figures.map(({ id, title, sources, panels }) => ({ id, title, sources, isPresent: panels.some(Boolean) })),
  ...sheets.map(({ id, title, rows }) => ({
    id,
    title,
    sources: [...(SHEET_SOURCES[id]?.split(" ") ?? []), "tables"],
    isPresent: rows.length > 0,
  })),
].map((exhibit) => {
  const page = PAGES.find(({ ids }) => ids.split(" ").includes(exhibit.id))?.page ?? "provenance";
  return { ...exhibit, address: `${page}.html#${exhibit.id}` };
});

/** The claims whose numbers each exhibit shows. */
const CLAIMS: Record<string, string> = {
  "fig-2":
    "acceptance-at-one acceptance-monotonic acceptance-frozen acceptance-collapse tau-longest tau-peaks tau-at-peak tau-hot",
  "fig-3": "hot-energy five-thirds energy-collapse",
  "fig-5": "nonzero-elements",
  "fig-6": "nilpotent",
  "table-1": "diagonal-cost",
  "table-2": "peak-height peak-temperature peak-spread no-divergence peak-8 table-2 table-2-positions",
  "table-3": "gamma-1024 gamma-1024-close finite-size-dominates table-3 gamma-32-off gamma-monotonic exact-entropy",
  approach: "limit-curve collapse",
  fits: "power-law-limit power-law-exponent thermodynamic-route",
  errors: "hot-cutoff cold-cutoff trapezoid-bias",
  direct: "diagonal-cost",
  counts: "count-8 count-16",
  growth: "bond-growth",
};

export function evidenceOf(claim: string): Exhibit[] {
  return exhibits.filter(({ id, isPresent }) => isPresent && CLAIMS[id]?.split(" ").includes(claim));
}
