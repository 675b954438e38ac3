import { type Static, Type } from "@sinclair/typebox";
import { document, object, Version } from "./common.ts";

const Prose = Type.String({
  description: "Text with TeX between dollar signs. It never holds anything that a user wrote.",
});

export const Cell = object({ text: Prose, value: Type.Optional(Type.Number()), error: Type.Optional(Type.Number()) });
export type Cell = Static<typeof Cell>;

export const Sheet = object({
  id: Type.String(),
  title: Type.String(),
  caption: Prose,
  columns: Type.Array(
    object({
      name: Type.String({ description: "For terminals and CSV." }),
      label: Prose,
      group: Type.Optional(Prose),
      unit: Type.Optional(Type.String({ description: "Of its values, if not 1." })),
    }),
  ),
  rows: Type.Array(Type.Array(Cell)),
});
export type Sheet = Static<typeof Sheet>;

export const Sheets = document("tables", "The tables of the paper and the site, ours beside the printed values.", {
  schemaVersion: Version,
  tables: Type.Array(Sheet),
});
export type Sheets = Static<typeof Sheets>;
