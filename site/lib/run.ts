// The run that this site shows. Pages read results from here, and compute none.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { artifactPath, kindOf } from "../../pipeline/files/runs/layout.ts";
import { kawasakiTables } from "../../pipeline/report/kawasaki.ts";
import { bestGamma } from "../../pipeline/report/known.ts";
import type { Claims } from "../../schemas/source/claims.ts";
import type { Comparison } from "../../schemas/source/comparison.ts";
import type { MethodCounts } from "../../schemas/source/count.ts";
import type { Density } from "../../schemas/source/density.ts";
import type { Fits } from "../../schemas/source/fit.ts";
import type { Host, Provenance, StageRecord } from "../../schemas/source/manifest.ts";
import type { Curves } from "../../schemas/source/peak.ts";
import type { Fillings, Plane } from "../../schemas/source/plane.ts";
import type { Authors, Known, Paper } from "../../schemas/source/reference.ts";
import type { Sheets } from "../../schemas/source/sheets.ts";
import type { Solutions } from "../../schemas/source/solutions.ts";
import type { Summary } from "../../schemas/source/summary.ts";
import type { Table } from "../../schemas/source/table.ts";
import type { Tensors } from "../../schemas/source/tensors.ts";
import type { Theory } from "../../schemas/source/theory.ts";

const folder = process.env.QUEENS_PUBLIC;
if (!folder) throw new Error("the site needs a run; start it with npm run dev or queens site");
const pathOf = (name: string): string => join(folder, name);

const read = <Value>(name: string): Value => JSON.parse(readFileSync(pathOf(`data/${name}`), "utf8"));

export const provenance = read<Provenance & { host: Host }>("provenance.json");

export function stagesOf(kinds: string[]): StageRecord[] {
  return provenance.stages.filter(({ id }) => kinds.includes(kindOf(id)));
}

/** A run of an earlier release comes with some artifacts in today's form too. */
const newest = (name: string): string => (existsSync(pathOf(`data/migrated/${name}`)) ? `migrated/${name}` : name);
/** The artifacts of these kinds of stage, in the order of the graph. */
export const all = <Value>(...kinds: string[]): Value[] =>
  stagesOf(kinds).map(({ id }) => read<Value>(newest(artifactPath(id))));

export const claimsFile = `data/${newest(artifactPath("claims"))}`;
export const code = read<{ address?: string }>("code.json");
export const known = read<Known>("known.json");
export const paper = read<Paper>("paper.json");
export const authors = read<Authors>("authors.json");
export const [summary] = all<Summary>("summary");
export const knownGamma: number = bestGamma(summary, known);
export const [fit] = all<Fits>("fit");
export const [theory] = all<Theory>("theory");
export const [tensors] = all<Tensors>("tensors");
export const [comparison] = all<Comparison>("comparison");
export const [{ claims, report }] = all<Required<Claims>>("claims");
export const [{ tables: sheets }] = all<Sheets>("tables");
export const tables = all<Table>("jackknife", "import");
export const curves = all<Curves>("peak");
export const densities = all<Density>("density");
export const [plane, fillings] = [all<Plane>("plane").at(0), all<Fillings>("fillings").at(0)];
export const solutions = all<Solutions>("solutions").at(0)?.boards ?? [];
export const methodCounts = all<MethodCounts>("count");
export const dynamics: Table[] = kawasakiTables(all<Table>("dynamics"), tables);
export const sizes: number[] = summary.sizes.map(({ n }) => n);
/** As a sentence names them. Two are named after people. */
export const samplers: string[] = [...new Set(summary.sizes.flatMap((size) => size.samplers))].map((name) =>
  name.replace("metro", "Metro").replace("gibbs", "Gibbs"),
);

export const coreSeconds: number = provenance.stages.reduce((total, stage) => total + stage.seconds, 0);

/** The served files under a folder, as links. */
export function filesIn(prefix: string): string[] {
  const names = readdirSync(pathOf(prefix), { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(pathOf(join(prefix, name))).isFile(),
  );
  return names
    .map((name) => `${prefix}/${name.replaceAll(sep, "/")}`)
    .sort(new Intl.Collator("en", { numeric: true }).compare);
}
