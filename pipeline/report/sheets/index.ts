import type { Reference } from "../../../schemas/source/reference.ts";
import type { Sheet } from "../../../schemas/source/sheets.ts";
import type { Shown } from "./cells.ts";
import { countsSheet, estimatesSheet } from "./counts.ts";
import { fitSheets } from "./fits.ts";
import { errorsSheet, tableOne, tableThree, tableTwo } from "./paper.ts";
import { boardsSheet, energiesSheet, intervalSheet } from "./theory.ts";

export function allSheets(shown: Shown, reference: Reference): Sheet[] {
  const [fits, variants, direct] = fitSheets(shown.summary, reference);
  return [
    ...[tableOne, tableTwo, tableThree].map((sheet) => sheet(shown, reference)),
    fits,
    variants,
    ...[errorsSheet, energiesSheet, countsSheet, estimatesSheet].map((sheet) => sheet(shown, reference)),
    direct,
    boardsSheet(shown),
    intervalSheet(shown, reference),
  ];
}
