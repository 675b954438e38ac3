// The stored run of smoke that `check` compares with, and that --accept replaces.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Acceptance, type Check, PassedChecks } from "../../schemas/source/check.ts";
import type { Manifest } from "../../schemas/source/manifest.ts";
import type { Settings } from "../../schemas/source/profile.ts";
import { readIfPresent } from "../engine/files.ts";
import { InputError } from "../errors.ts";
import { formatSome } from "../files/numbers.ts";
import { archiveRun } from "../files/runs/archive.ts";
import { jsonFile } from "../files/runs/exports.ts";
import { MANIFEST, PASSED_CHECKS } from "../files/runs/layout.ts";
import { openRun, type Run } from "../files/runs/run.ts";
import { parseStored } from "../files/runs/stored.ts";
import { isCheckout, packageRoot, release } from "../paths.ts";
import { isNamedBy, lossesOf, lostChecks } from "../report/check/accept.ts";
import { baselineCheck, compareWithBaseline } from "../report/check/baseline.ts";
import { verdict } from "../report/check/plan.ts";
import { isBefore } from "../report/due.ts";
import { changesBetween } from "../report/moves.ts";
import { resolveProfile } from "./profile.ts";

function isSmokeAtDefaultSeed({ record: { profile } }: Run): boolean {
  const work = ({ name: _, description: __, ...rest }: Settings): object => rest;
  return profile !== null && isDeepStrictEqual(work(profile), work(resolveProfile({ profile: "smoke" })));
}

export class Baseline {
  private readonly folder: string;

  /** By default the committed one. */
  constructor(private readonly given?: string) {
    this.folder = given ?? join(packageRoot, "data/baseline");
  }

  private open(): Run<Manifest> | undefined {
    return existsSync(join(this.folder, MANIFEST)) ? openRun(this.folder) : undefined;
  }

  /** Undefined for a baseline of a release before 0.5.0, and for a damaged one. */
  private passedChecks(): string[] | undefined {
    const path = join(this.folder, PASSED_CHECKS);
    const bytes = readIfPresent(path);
    return bytes && parseStored(PassedChecks, bytes, path).ids;
  }

  requireCandidate(run: Run): void {
    if (!isSmokeAtDefaultSeed(run) || isBefore(run.record.release, release()))
      throw new InputError(
        "only smoke at the default seed, from this release, can be the baseline; run queens reproduce --profile smoke first",
      );
    if (!this.given && !isCheckout())
      throw new InputError("--accept would write into the installation; name a folder of your own with --baseline");
  }

  /** `checks` are the run's other checks. */
  check(run: Run, checks: Check[]): Check {
    const undecided = (due: string): Check => baselineCheck({ due, found: null });
    const lacking = (what: string): Check =>
      baselineCheck({ found: verdict(false, `${what} is missing from ${this.folder}; restore it, or pass --accept`) });
    if (!isSmokeAtDefaultSeed(run)) return undecided("only a run of smoke with its own seed has a baseline");
    const [baseline, passedBefore] = [this.open(), this.passedChecks()];
    if (!baseline) return lacking("the baseline");
    if (isBefore(run.record.release, baseline.record.release))
      return undecided(`this run is of release ${run.record.release}, and the baseline of ${baseline.record.release}`);
    if (!passedBefore && !isBefore(baseline.record.release, "0.5.0")) return lacking(PASSED_CHECKS);
    return compareWithBaseline(run, baseline, checks, passedBefore);
  }

  /** Stores the run, unless a check failed or something is lost that `lose` does not name. */
  async accept(run: Run<Manifest>, [files, ...checks]: Check[], lose: string[]): Promise<Acceptance> {
    const [old, passedBefore = []] = [this.open(), this.passedChecks()];
    const losses = lossesOf(run, old, lostChecks(checks, passedBefore)).map((loss) => ({
      ...loss,
      named: lose.some((name) => isNamedBy(name, loss.id)),
    }));
    const stray = lose.find((name) => !losses.some(({ id }) => isNamedBy(name, id)));
    if (stray)
      throw new InputError(`--lose ${stray}: this run has not lost that; --accept alone lists what it has lost`);
    const ids = checks.filter(({ outcome }) => outcome === "passed").map(({ id }) => id);
    const added = ids.filter((id) => !passedBefore.includes(id));
    const changes = [
      ...(old ? changesBetween(old, run) : []),
      ...(added.length > 0 ? [{ id: "checks", detail: `new: ${formatSome(added)}` }] : []),
    ];
    const accepted =
      files.passed && checks.every((check) => check.passed || check.absent) && losses.every(({ named }) => named);
    const list: PassedChecks = { schemaVersion: 1, ids };
    if (accepted) await archiveRun(run, this.folder, (stored) => new Map([...stored, [PASSED_CHECKS, jsonFile(list)]]));
    return { accepted, changes, losses };
  }
}
