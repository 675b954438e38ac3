import { Claims } from "../../schemas/source/claims.ts";
import type { Reference } from "../../schemas/source/reference.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { dynamicsClaims } from "../report/claims/dynamics.ts";
import { entropyClaims } from "../report/claims/entropy.ts";
import { heatClaims } from "../report/claims/heat.ts";
import { networkClaims } from "../report/claims/network.ts";
import type { Evidence } from "../report/claims/verdict.ts";

type StagesFor<Values> = {
  [Name in keyof Values]: Values[Name] extends (infer Item)[] ? Stage<Item>[] : Stage<Values[Name]>;
};

export function claimsStage(needs: StagesFor<Evidence>, reference: Reference): Stage<Claims> {
  return defineStage({
    kind: "claims",
    params: reference,
    needs,
    schema: Claims,
    run: (evidence) => ({
      schemaVersion: 1 as const,
      claims: [entropyClaims, heatClaims, dynamicsClaims, networkClaims].flatMap((judge) => judge(evidence, reference)),
    }),
  });
}
