import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { Origin } from "../../schemas/source/manifest.ts";
import { type Estimates, Profile, type Settings, type Temperatures } from "../../schemas/source/profile.ts";
import { schemaErrors } from "../engine/validation.ts";
import { InputError, refuseNewer } from "../errors.ts";
import { explain, parseJson, suggest } from "../files/profile.ts";
import { packageRoot } from "../paths.ts";
import { forSize } from "../science/sampling/effort.ts";
import { expandGrid, MOST_TEMPERATURES } from "../science/sampling/grid.ts";
import { MAX_SIZE } from "../science/sampling/lattice.ts";
import {
  readUserFile,
  requireAffordable,
  requireInteger,
  requireList,
  requireReplicas,
  requireSeed,
} from "./arguments.ts";

export const BUILT_IN_PROFILES = ["smoke", "standard", "full", "paper"];
const MOST_BYTES = 1_000_000;
const LARGEST_LIGHT = 4096;
const LIGHT_GAMMA_ERROR = 4e-4;

export interface ProfileChoice {
  /** A built-in profile's name, a file's path, or the profile itself. */
  profile?: string | Profile;
  sizes?: number[];
  seed?: number;
  /** Independent chains at each point. */
  replicas?: number;
}

function validated(document: unknown, source: string): Profile {
  refuseNewer(document, source);
  const errors = schemaErrors(Profile, document);
  if (errors.length > 0) throw new InputError(`${source}: ${explain(errors)}`);
  return document as Profile;
}

function readProfile(nameOrPath: string): Profile {
  const path = BUILT_IN_PROFILES.includes(nameOrPath)
    ? join(packageRoot, "pipeline/profiles", `${nameOrPath}.json`)
    : nameOrPath;
  if (!existsSync(path))
    throw new InputError(
      `there is no profile or file named ${JSON.stringify(nameOrPath)}; ${suggest(nameOrPath, BUILT_IN_PROFILES)}`,
    );
  return { name: basename(path, ".json"), ...validated(parseJson(readUserFile(path, MOST_BYTES), path), path) };
}

/** Sections merge key by key. A budget in moves and one in sweeps exclude each other, so either displaces the other. */
function extend(
  base: Settings,
  {
    $schema: _,
    schemaVersion: __,
    extends: ___,
    thermodynamics = {},
    dynamics,
    counts,
    estimates,
    plane,
    ...fields
  }: Profile,
  standard: Settings,
): Settings {
  const { moves, peakMoves, sweeps, ...common } = base.thermodynamics;
  const inherited = thermodynamics.sweeps
    ? {}
    : sweeps && thermodynamics.moves === undefined && thermodynamics.peakMoves === undefined
      ? { sweeps }
      : { moves, peakMoves };
  const baseDynamics = dynamics ? (base.dynamics ?? standard.dynamics) : base.dynamics;
  const baseEstimates = estimates ? (base.estimates ?? standard.estimates) : base.estimates;
  const basePlane = plane ? (base.plane ?? standard.plane) : base.plane;
  const merged = {
    ...base,
    description: "",
    ...fields,
    thermodynamics: { ...common, ...inherited, ...thermodynamics },
    dynamics: dynamics === null ? null : baseDynamics && { ...baseDynamics, ...dynamics },
    counts: { ...base.counts, ...counts },
    estimates: estimates === null ? null : baseEstimates && { ...baseEstimates, ...estimates },
    plane: plane === null ? null : basePlane && { ...basePlane, ...plane },
  };
  // Drops the keys that are undefined.
  return JSON.parse(JSON.stringify(merged));
}

function fillIn(profile: Profile): Settings {
  const { schemaVersion: _, ...standard } = readProfile("standard") as Settings & Profile;
  const base = profile.extends && profile.extends !== "standard" ? fillIn(readProfile(profile.extends)) : standard;
  return extend(base, profile, standard);
}

function checkGrid(entries: Temperatures, place: string): void {
  const backward = entries.find((entry) => typeof entry !== "number" && entry.to < entry.from);
  if (backward)
    throw new InputError(`${place} has the range ${JSON.stringify(backward)}, which runs backward; swap from and to`);
  const steps = entries.reduce(
    (total: number, entry) => total + (typeof entry === "number" ? 1 : (entry.to - entry.from) / entry.step),
    0,
  );
  if (steps > MOST_TEMPERATURES || expandGrid(entries).length > MOST_TEMPERATURES)
    throw new InputError(`${place} has more than ${MOST_TEMPERATURES} temperatures; take wider steps`);
}

const inOrder = (sizes: number[]): number[] => [...new Set(sizes)].sort((a, b) => a - b);

/** Just enough to check γ_N at the run's own sizes, for a small part of what their chains cost. */
function lightEstimates(sizes: number[]): Estimates | null {
  const shared = sizes.filter((n) => n <= LARGEST_LIGHT);
  const errors = shared.map((n) => [n, Number((LIGHT_GAMMA_ERROR * n).toPrecision(2))]);
  return shared.length > 0 ? { sizes: shared, error: { ...Object.fromEntries(errors), default: 1 } } : null;
}

function checkedEstimates({ sizes, error }: Estimates, source: string): Estimates {
  for (const n of sizes) requireAffordable(`${source}: estimates.error`, n, forSize(error, n));
  return { sizes: inOrder(sizes), error };
}

export function resolveProfile({ profile = "standard", sizes, seed, replicas }: ProfileChoice): Settings {
  const source = typeof profile === "string" ? profile : "the profile";
  const given = typeof profile === "string" ? readProfile(profile) : { name: "custom", ...validated(profile, source) };
  const { sweeps, moves, peakMoves } = given.thermodynamics ?? {};
  if (sweeps && (moves !== undefined || peakMoves !== undefined))
    throw new InputError(`${source}: thermodynamics gives both sweeps and moves; keep one kind of budget`);
  const settings = fillIn(given);
  checkGrid(settings.thermodynamics.temperatures, `${source}: thermodynamics.temperatures`);
  if (settings.dynamics) checkGrid(settings.dynamics.temperatures, `${source}: dynamics.temperatures`);
  const chosen = inOrder(requireList("the list of sizes", sizes ?? settings.sizes, "number"));
  if (chosen.length === 0) throw new InputError("no size is given; give at least one, such as --sizes 8,16");
  for (const n of chosen) {
    const why =
      n === 1
        ? "has a single placement, so there is nothing to integrate"
        : "has no solution, so its ground-state entropy ln Q(N) does not exist";
    if ([1, 2, 3].includes(n)) throw new InputError(`N = ${n} ${why}; use sizes from 4, or queens simulate`);
    requireInteger("a size", n, 4, MAX_SIZE);
  }
  // A profile that was cut down, and says nothing of estimates or the plane, must not pay for those of the whole one.
  const builtIn = typeof profile === "string" && BUILT_IN_PROFILES.includes(profile);
  const ownEstimates = !builtIn && given.estimates !== undefined;
  const ownWork = !builtIn && (given.sizes !== undefined || given.thermodynamics !== undefined);
  const isCut = ownWork || chosen.join() !== inOrder(settings.sizes).join();
  if (settings.estimates && !ownEstimates && isCut) settings.estimates = lightEstimates(chosen);
  if (isCut && (builtIn || given.plane === undefined)) settings.plane = null;
  if (settings.plane) checkGrid(settings.plane.temperatures, `${source}: plane.temperatures`);
  if (settings.estimates) settings.estimates = checkedEstimates(settings.estimates, source);
  if (replicas !== undefined) settings.replicas = requireReplicas(replicas);
  return { ...settings, sizes: chosen, seed: requireSeed(seed ?? settings.seed) };
}

/** The settings, with the arguments that repeat the run. */
export function originOf({ profile = "standard", sizes, seed, replicas }: ProfileChoice, settings: Settings): Origin {
  const command = [
    ...["reproduce", "--profile", typeof profile === "string" ? basename(profile) : "profile.json"],
    ...(sizes ? ["--sizes", settings.sizes.join()] : []),
    ...(seed === undefined ? [] : ["--seed", String(seed)]),
    ...(replicas === undefined ? [] : ["--replicas", String(replicas)]),
  ];
  return { profile: settings, files: [], command };
}

/** A profile's name is the user's text, and only its harmless characters reach a path. */
export function defaultOutput({ name }: Settings): string {
  const harmless = name.replaceAll(/[^\p{L}\p{N}_-]+/gu, "-").replaceAll(/^-|-$/g, "");
  return join("data/runs", harmless.slice(0, 60) || "run");
}
