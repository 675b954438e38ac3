import { type Static, Type } from "@sinclair/typebox";
import { document, Version } from "./common.ts";

export const Site = document("site", "The built site, as the cache holds it.", {
  schemaVersion: Version,
  files: Type.Record(Type.String(), Type.String({ description: "In base 64." })),
});
export type Site = Static<typeof Site>;
