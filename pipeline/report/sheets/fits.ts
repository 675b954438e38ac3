// The fits for N → ∞, each with its variants.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import type { Cell, Sheet } from "../../../schemas/source/sheets.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import { sentences } from "../../files/prose.ts";
import { bestGamma } from "../known.ts";
import { ON_PAPERS_SIZES, papersFit } from "../printed.ts";
import { type Column, measuredCell, numberCell, printedCell, sheetOf, sigmaCell } from "./cells.ts";

type Parameter = "gamma" | "alpha" | "c" | "d" | "logarithm";

/** A fit, or a value from elsewhere, whose `cells` say how it is printed. */
interface Row extends Partial<Record<Parameter, Measured>> {
  form: string;
  data?: string;
  sizes?: number[];
  chi2?: number;
  dof?: number;
  weight?: number;
  cells?: Partial<Record<Parameter, Cell>>;
}

const parameter = (name: string, label: string, field: Parameter): Column<Row> => [
  name,
  label,
  (row) => row.cells?.[field] ?? measuredCell(row[field]),
];
const FORM: Column<Row> = ["form", "Form", ({ form }) => form];
const SIZES: Column<Row> = ["N", "$N$", ({ sizes }) => sizes && `${sizes[0]} to ${sizes.at(-1)}`];
const QUALITY: Column<Row> = [
  "χ²/dof",
  "$\\chi^2/\\mathrm{dof}$",
  ({ chi2, dof }) => (chi2 === undefined ? null : `${chi2.toFixed(1)}/${dof}`),
];
const [GAMMA, C] = [parameter("γ∞", "$\\gamma_\\infty$", "gamma"), parameter("c", "$c$", "c")];
const OF_VARIANTS = [
  FORM,
  SIZES,
  GAMMA,
  C,
  parameter("d", "$d$", "d"),
  parameter("ln N", "Coefficient of $\\ln N$", "logarithm"),
  QUALITY,
];

function variantRows(variants: Row[] | undefined, nextTerm: string): Row[] {
  const names: Record<string, string> = {
    quadratic: `with $${nextTerm}/N^2$`,
    "free-logarithm": "$\\frac{1}{2}$ set free",
  };
  return (variants ?? []).map((variant) => ({ ...variant, form: names[variant.form] ?? variant.form }));
}

export function fitSheets(summary: Summary, { paper, known }: Reference): Sheet[] {
  const [{ fits, theory }, { gamma, alpha }] = [summary, paper.powerLaw];
  const fromKnown: Column<Row> = [
    "Δ/σ from known",
    "$\\Delta/\\sigma$ from known",
    (row) => sigmaCell(row.gamma, bestGamma(summary, known)),
  ];
  const fitted = (form: string, data: string, fit: Omit<Row, "form"> | null): Row[] =>
    fit ? [{ ...fit, form, data }] : [];
  const refit = papersFit(
    summary,
    paper.entropies.map(({ n }) => n),
  );
  const limits = [
    ...fitted("asymptotic", "energy", fits.asymptotic),
    ...fitted("power law", "energy", fits.powerLawOnEnergy),
    ...fitted("power law", "paper's rule", fits.powerLaw),
    ...fitted("power law", ON_PAPERS_SIZES, refit?.sizes.length === fits.powerLaw?.sizes.length ? null : refit),
    ...fitted("power law", "as printed", {
      gamma,
      sizes: paper.entropies.filter((row) => row.gamma !== null).map(({ n }) => n),
      cells: { gamma: printedCell(gamma.value, gamma.error, 3), alpha: printedCell(alpha.value, alpha.error, 2) },
    }),
  ];
  const references: Row[] = [
    {
      form: "our theory",
      cells: { gamma: numberCell(theory.gamma.value, 8), c: numberCell(theory.constantTerm?.value, 7) },
    },
    { form: "Mejia", cells: { c: numberCell(known.law.c, 5) } },
    { form: "converted by us", cells: { d: printedCell(known.law.d, known.law.dError, 4) } },
  ];
  return [
    sheetOf(
      {
        id: "fits",
        title: "The limit",
        caption: sentences(
          fits.asymptotic &&
            "The asymptotic form is $\\gamma - (\\frac{1}{2}\\ln N + c)/N$, and the $\\chi^2$ is its own. Its limit is a mean over its variants, so that its error covers the choice of model. Its $c$ is from the variant with $d/N^2$.",
          "The power law is the paper's $\\gamma + aN^{-\\alpha}$.",
        ),
      },
      limits,
      FORM,
      ["data", "Data", ({ data }) => data],
      SIZES,
      GAMMA,
      parameter("α", "$\\alpha$", "alpha"),
      C,
      QUALITY,
      fromKnown,
    ),
    sheetOf(
      {
        id: "variants",
        title: "Stability of the asymptotic fit",
        caption:
          "The form keeps only the first terms of the finite-size law, so it is varied: small boards are dropped, a term is added, or the coefficient of $\\ln N$ is fitted. The weights are Akaike's.",
      },
      variantRows(fits.asymptotic?.variants, "d"),
      ...OF_VARIANTS,
      ["weight", "Weight", ({ weight }) => numberCell(weight, 2)],
      fromKnown,
    ),
    sheetOf(
      {
        id: "direct",
        title: "The finite-size law, fitted to the estimates",
        caption:
          "The first row is the result. The next ones drop small boards, fit the coefficient of $\\ln N$, or add a term. The last three are not fits, and enter none. Mejia gives no $d$: the last row is our conversion of the $1/N$ term in those preprints.",
      },
      fits.direct ? [...variantRows(fits.direct.variants, "e"), ...references] : [],
      ...OF_VARIANTS,
      fromKnown,
    ),
  ];
}
