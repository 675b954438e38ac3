import { type Static, type TSchema, Type } from "@sinclair/typebox";
import { document, nullable, object, Sampler, Version } from "./common.ts";
import { WitnessShape } from "./proof.ts";

const Temperature = Type.Number({ minimum: 0.01, maximum: 1e6 });
export const Temperatures = Type.Array(
  Type.Union([Temperature, object({ from: Temperature, to: Temperature, step: Type.Number({ exclusiveMinimum: 0 }) })]),
  {
    minItems: 1,
    maxItems: 5000,
    description: "Temperatures, singly or in even steps.",
  },
);
export type Temperatures = Static<typeof Temperatures>;

const Moves = Type.Number({ minimum: 0, maximum: 1e16 });
const bySize = (description: string, item: TSchema = Moves) =>
  Type.Unsafe<number | Record<string, number>>({
    description,
    anyOf: [
      item,
      {
        type: "object",
        properties: { default: item },
        patternProperties: { "^[0-9]+$": item },
        required: ["default"],
        additionalProperties: false,
      },
    ],
  });

const Thermodynamics = object({
  temperatures: Temperatures,
  sampler: Type.Union([Type.Literal("best"), ...Sampler.anyOf]),
  moves: Type.Optional(
    bySize(
      "Work for each size, in heat-bath moves, shared out to make γ precise. A number, or a map from size to number with a default.",
    ),
  ),
  peakMoves: Type.Optional(bySize("Further work for each size, near the peak of the specific heat.")),
  sweeps: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: 1e15,
      description: "The same sweeps at every temperature, in place of moves and peakMoves.",
    }),
  ),
  thermalize: Type.Optional(
    Type.Integer({ minimum: 0, maximum: 1e15, description: "Sweeps before measuring. By default, some thirty τ." }),
  ),
});
export type Thermodynamics = Static<typeof Thermodynamics>;

const Dynamics = object({
  temperatures: Temperatures,
  movesPerQueen: Type.Number({
    minimum: 1,
    maximum: 1e10,
    description: "Accepted moves for each queen at each temperature, roughly.",
  }),
  moves: Type.Number({
    minimum: 0,
    maximum: 1e14,
    description: "The fewest accepted moves at each temperature, roughly.",
  }),
});
export type Dynamics = Static<typeof Dynamics>;

const Estimates = object({
  sizes: Type.Array(Type.Integer({ minimum: 1, maximum: 65536 }), { minItems: 1, maxItems: 200 }),
  error: bySize(
    "About this error in ln Q. A number, or a map from size to number with a default.",
    Type.Number({ minimum: 1e-6, maximum: 1e3 }),
  ),
});
export type Estimates = Static<typeof Estimates>;

const Filling = object(
  {
    size: Type.Integer({ minimum: 32, maximum: 65536 }),
    densities: Type.Array(Type.Number({ minimum: 0.1, maximum: 3 }), { minItems: 1, maxItems: 50 }),
    temperatures: Temperatures,
    moves: Type.Number({ minimum: 1e5, maximum: 1e14, description: "For each chain." }),
  },
  "The chains that test the theory over the plane of temperature and density.",
);
export type Filling = Static<typeof Filling>;

const upTo = (maximum: number) =>
  Type.Integer({ minimum: 0, maximum, description: "Count N = 1 up to this; 0 for none." });
const Counts = object({ rows: upTo(16), colours: upTo(22), mps: upTo(9), network: upTo(12) });

const fields = {
  name: Type.String({ minLength: 1, maxLength: 200 }),
  description: Type.String({ maxLength: 2000 }),
  seed: Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER }),
  sizes: Type.Array(Type.Integer({ minimum: 2, maximum: 65536 }), { minItems: 1, maxItems: 200 }),
  replicas: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: 100,
      description: "Independent chains at each point, each with the whole budget.",
    }),
  ),
  witness: Type.Optional(WitnessShape),
  density: Type.Integer({
    minimum: 0,
    maximum: 8,
    description: "Enumerate the density of states for simulated sizes up to this.",
  }),
};

/** A profile with every field filled in. */
export const Settings = object({
  ...fields,
  thermodynamics: Thermodynamics,
  dynamics: nullable(Dynamics),
  counts: Counts,
  estimates: Type.Optional(nullable(Estimates)),
  plane: Type.Optional(nullable(Filling)),
});
export type Settings = Static<typeof Settings>;

export const Profile = document(
  "profile",
  "What to compute, and with how much work. Missing fields come from the profile that it extends.",
  {
    $schema: Type.Optional(Type.String()),
    schemaVersion: Type.Optional(Version),
    extends: Type.Optional(
      Type.Union([Type.Literal("smoke"), Type.Literal("standard"), Type.Literal("full"), Type.Literal("paper")], {
        default: "standard",
      }),
    ),
    ...Type.Partial(object(fields)).properties,
    thermodynamics: Type.Optional(Type.Partial(Thermodynamics)),
    dynamics: Type.Optional(nullable(Type.Partial(Dynamics))),
    counts: Type.Optional(Type.Partial(Counts)),
    estimates: Type.Optional(nullable(Type.Partial(Estimates))),
    plane: Type.Optional(nullable(Type.Partial(Filling))),
  },
);
export type Profile = Static<typeof Profile>;
