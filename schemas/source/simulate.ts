import { type Static, Type } from "@sinclair/typebox";
import { ChainRecord } from "./chain.ts";
import { document, object, Size, Version } from "./common.ts";

export const Simulation = document(
  "simulate",
  "The chains of one board, from cold to hot. Replicas share a temperature.",
  {
    schemaVersion: Version,
    n: Size,
    chains: Type.Array(object(ChainRecord.properties), { minItems: 1 }),
  },
);
export type Simulation = Static<typeof Simulation>;
