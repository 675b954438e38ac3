import type { Point, Table } from "../../../schemas/source/table.ts";

/** What every artifact that derives from a table says first. */
export function originOf({ n, points }: Table): { schemaVersion: 1; n: number; samplers: Point["sampler"][] } {
  return { schemaVersion: 1, n, samplers: [...new Set(points.map(({ sampler }) => sampler))] };
}
