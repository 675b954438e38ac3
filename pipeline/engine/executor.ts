import type { Unit } from "./stage.ts";

/** Abort with this reason to stop the command and leave its cluster jobs running. */
export const DETACH = "detach";

export interface Job extends Unit {
  /** The name of its task. */
  task: string;
  key: string;
}

/** Somewhere to run units. Results travel through the cache, so every executor gives the same bytes. */
export interface Executor {
  /** Settles once the job's result is in the cache. */
  run(job: Job, report: (fraction: number) => void): Promise<void>;
  /** Stops whatever still runs. `detach` leaves it running, where it can outlive this process. */
  close(detach: boolean): Promise<void>;
}
