import { type Static, Type } from "@sinclair/typebox";
import { document, object, Size, Version } from "./common.ts";

export const Validation = document("validate", "The physics checks that a simulation passed.", {
  schemaVersion: Version,
  n: Size,
  chainsRecounted: Type.Integer(),
  hottest: object({
    temperature: Type.Number(),
    energy: Type.Number(),
    expected: Type.Number(),
    tolerance: Type.Number(),
  }),
});
export type Validation = Static<typeof Validation>;
