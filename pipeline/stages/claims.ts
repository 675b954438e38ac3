import { Claims } from "../../schemas/source/claims.ts";
import type { Reference } from "../../schemas/source/reference.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { collapseClaims } from "../report/claims/collapse.ts";
import { dynamicsClaims } from "../report/claims/dynamics.ts";
import { entropyClaims } from "../report/claims/entropy.ts";
import { heatClaims } from "../report/claims/heat.ts";
import { integrationClaims } from "../report/claims/integration.ts";
import { networkClaims } from "../report/claims/network.ts";
import type { Evidence } from "../report/claims/verdict.ts";

const TOPICS = [entropyClaims, integrationClaims, heatClaims, collapseClaims, dynamicsClaims, networkClaims];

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
      claims: TOPICS.flatMap((judge) => judge(evidence, reference)),
    }),
  });
}
