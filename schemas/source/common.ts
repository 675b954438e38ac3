import {
  type Static,
  type TNull,
  type TObject,
  type TProperties,
  type TSchema,
  type TUnion,
  Type,
} from "@sinclair/typebox";

export function object<P extends TProperties>(properties: P, description?: string): TObject<P> {
  return Type.Object(properties, { additionalProperties: false, description });
}

/** A schema that is published as schemas/<name>.schema.json. */
export function document<P extends TProperties>(name: string, description: string, properties: P): TObject<P> {
  return Type.Object(properties, {
    $schema: "http://json-schema.org/draft-07/schema#",
    $id: `${name}.schema.json`,
    description,
    additionalProperties: false,
  });
}

export function nullable<S extends TSchema>(schema: S): TUnion<[S, TNull]> {
  return Type.Union([schema, Type.Null()]);
}

export const Version = Type.Literal(1, { description: "The version of this format." });
export const Positive = Type.Number({ exclusiveMinimum: 0 });
export const Size = Type.Integer({ minimum: 1, description: "The side of the board, N." });
export const Count = Type.String({ pattern: "^(0|[1-9][0-9]*)$", description: "An exact count, in decimal." });
export const Reason = Type.Optional(Type.String({ description: "Why something beside it is null or flagged." }));

export const Measured = object({ value: Type.Number(), error: Positive }, "A value and one standard deviation.");
export type Measured = Static<typeof Measured>;

export const Observed = object(
  { value: Type.Number(), error: nullable(Positive), reason: Reason },
  "A value and one standard deviation, which is null where the data cannot give one.",
);
export type Observed = Static<typeof Observed>;

export const Outcome = Type.Union([Type.Literal("passed"), Type.Literal("failed"), Type.Literal("not decided")]);
export type Outcome = Static<typeof Outcome>;

/** The loops of the lattice kernel. Each needs a row in pipeline/science/sampling/samplers.ts. */
export const Execution = Type.Union([
  Type.Literal("metropolis"),
  Type.Literal("rejection-free"),
  Type.Literal("heat-bath"),
  Type.Literal("gibbs"),
]);
export type Execution = Static<typeof Execution>;

export const Sampler = Type.Union([Type.Literal("kawasaki"), ...Execution.anyOf]);
export type Sampler = Static<typeof Sampler>;
