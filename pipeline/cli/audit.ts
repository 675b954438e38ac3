import type { Command } from "commander";
import type { Audit, AuditedUnit } from "../../schemas/source/audit.ts";
import type { AuditOptions } from "../api/audit.ts";
import { number, verb } from "./options.ts";
import { align, print, warn } from "./print.ts";
import { withProgress } from "./progress.ts";
import { interruption } from "./signals.ts";

const MOST_LISTED = 10;
const KINDS: Record<AuditedUnit["kind"], string> = {
  file: "stored files",
  key: "cache keys",
  chain: "points, from their chains",
  populations: "batches of populations",
  stage: "whole stages",
};

function otherCodeText({ commit, release }: NonNullable<Audit["otherCode"]>): string {
  const [, hash, dirty] = /^([0-9a-f]+)(-dirty)?$/.exec(commit ?? "") ?? [];
  if (!hash)
    return `this run came from other code, and records no commit; audit it with release ${JSON.stringify(release)}`;
  return `this run came from other code; to get that code, run git checkout ${hash}${dirty ? " (it also had edits that were never committed)" : ""}`;
}

function auditText({ passed, units, share, seed }: Audit): string {
  const rows = Object.entries(KINDS).flatMap(([kind, label]) => {
    const ofKind = units.filter((unit) => unit.kind === kind);
    const equal = ofKind.filter(({ matches }) => matches).length;
    return ofKind.length > 0 ? [[label, String(equal), String(ofKind.length - equal)]] : [];
  });
  const different = units.filter(({ matches }) => !matches).map(({ name }) => `differs: ${name}`);
  const outcome = passed
    ? "Passed: every bit matched."
    : passed === null
      ? "Not decided, since the code has changed."
      : "FAILED.";
  return [
    align([["compared", "equal", "different"], ...rows], [0]),
    ...(different.length > 0
      ? [
          different.slice(0, MOST_LISTED).join("\n") +
            (different.length > MOST_LISTED ? "\n…; --json lists them all" : ""),
        ]
      : []),
    `${outcome} This covered ${Number((100 * share).toPrecision(share > 0.99 ? 3 : 2))}% of the run's work. --seed ${seed} repeats the sample, and --seconds enlarges it.`,
  ].join("\n\n");
}

export function addAudit(program: Command): void {
  verb(program, "audit", "compute a random sample of a run again, and compare the bits")
    .argument("[dir]", "the run or its archive (default: the published one)")
    .option("--seed <k>", "the seed of the sample (default: a new one each time)", number)
    .option("--seconds <s>", "the work to sample, in rough seconds of one core (default: 40)", number)
    .option("--workers <w>", "worker threads (default: one for each core)", number)
    .action(async (folder: string | undefined, { json, ...flags }: AuditOptions & { json?: boolean }) => {
      const signal = interruption();
      const { audit } = await import("../api/audit.ts");
      const report = await withProgress((progress) => audit(folder, { ...flags, signal, progress }));
      print(json, report, () => auditText(report));
      if (report.otherCode) warn(`warning: ${otherCodeText(report.otherCode)}`);
      if (report.passed === false) process.exitCode = 1;
    });
}
