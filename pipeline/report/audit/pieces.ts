// A stored run as pieces that can each be computed again, and compared bit for bit.

import type { AuditedUnit } from "../../../schemas/source/audit.ts";
import type { ChainRecord } from "../../../schemas/source/chain.ts";
import type { Estimate } from "../../../schemas/source/estimate.ts";
import type { Simulation } from "../../../schemas/source/simulate.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { decode, evaluate } from "../../engine/encoding.ts";
import type { Job } from "../../engine/executor.ts";
import { decodeStored, sha256 } from "../../engine/files.ts";
import { jobsOf } from "../../engine/keys.ts";
import type { Stage } from "../../engine/stage.ts";
import { requireValid } from "../../engine/validation.ts";
import type { Run } from "../../files/runs/run.ts";
import { lackingRaw } from "../../files/runs/standing.ts";
import { type BatchResult, combineBatches } from "../../science/estimation/combine.ts";
import type { BatchSpec } from "../../science/estimation/plan.ts";
import { measurePoint } from "../../science/sampling/measure.ts";
import type { ChainSpec } from "../../science/sampling/spec.ts";

export interface Piece extends Omit<AuditedUnit, "matches" | "decided"> {
  /** Another stage whose code it runs, beside its own. */
  alsoRuns?: string;
  /** The heavy work that it needs. None for a derived stage. */
  jobs: Job[];
  /** Takes the jobs' results. */
  matches(results: Buffer[]): boolean | Promise<boolean>;
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const stored = <Value>(run: Run, id: string): Value | undefined => decodeStored(run.artifacts.get(id), id);

/** From the stored inputs. Raw bins that the run has not kept are computed first. */
export function wholeStage(stage: Stage, run: Run, signal: AbortSignal): Piece {
  const [raw, context] = [lackingRaw(stage, run), { shown: [], signal }];
  const storedText = ({ id }: Stage): Buffer | string => run.artifacts.get(id) ?? "";
  return {
    stage: stage.id,
    kind: "stage",
    name: stage.id,
    jobs: jobsOf(raw ?? stage),
    async matches(results) {
      const bins = raw ? await evaluate(raw, storedText, results, context) : "";
      const text = await evaluate(stage, (need) => storedText(need) || bins, raw ? [] : results, context);
      requireValid(stage.schema, text, stage.id);
      return sha256(text) === run.stage(stage.id)?.sha256;
    },
  };
}

/** One piece for each temperature. An archive has no raw bins, so there a chain is known by the point that it gave. */
function chainPieces(stage: Stage, run: Run): Piece[] {
  const tableId = stage.id.replace("simulate", "jackknife");
  const table = stored<Table>(run, tableId);
  const jobs = jobsOf(stage);
  const temperatureOf = ({ params }: Job): number => (params as ChainSpec).temperature;
  const grid = [...new Set(jobs.map(temperatureOf))];
  const storedGrid = (): number[] | undefined => table?.points.map(({ temperature }) => temperature);
  const points = grid.map(
    (wanted, i): Piece => ({
      stage: stage.id,
      kind: "chain",
      name: `${stage.id} at T = ${wanted}`,
      alsoRuns: tableId,
      jobs: jobs.filter((job) => temperatureOf(job) === wanted),
      matches(texts) {
        const results = texts.map(decode<ChainRecord>);
        const raw = stored<Partial<Simulation>>(run, stage.id)?.chains?.filter(
          ({ temperature }) => temperature === wanted,
        );
        return same(measurePoint(results), table?.points[i]) && (!raw || same(raw, results));
      },
    }),
  );
  return [
    {
      stage: stage.id,
      kind: "stage",
      name: `${stage.id}, its list of temperatures`,
      jobs: [],
      matches: () => same(storedGrid(), grid),
    },
    ...points,
  ];
}

function estimatePieces(stage: Stage, run: Run): Piece[] {
  const { map: _, ...estimate } = stored<Estimate>(run, stage.id) ?? ({} as Estimate);
  const batches = jobsOf(stage).map((job, i): Piece => {
    const { first, count } = job.params as BatchSpec;
    return {
      stage: stage.id,
      kind: "populations",
      name: `${stage.id}, populations ${first} to ${first + count - 1}`,
      jobs: [job],
      matches: ([result]) => same({ ...decode<BatchResult>(result), queens: undefined }, estimate.batches[i]),
    };
  });
  const matches = (): boolean =>
    estimate.batches.length === batches.length && same(combineBatches(estimate.n, estimate.batches), estimate);
  return [{ stage: stage.id, kind: "stage", name: `${stage.id}, from its batches`, jobs: [], matches }, ...batches];
}

export function piecesOf(stage: Stage, run: Run, signal: AbortSignal): Piece[] {
  if (["simulate", "dynamics"].includes(stage.kind)) return chainPieces(stage, run);
  if (stage.kind === "estimate") return estimatePieces(stage, run);
  return lackingRaw(stage, run) ? [] : [wholeStage(stage, run, signal)];
}
