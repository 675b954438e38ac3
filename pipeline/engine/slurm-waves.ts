// How many tasks to keep in the queue. Without sacctmgr the limits of an account cannot be read, and other
// users' jobs count against MaxJobCount. So the room is learnt from refusals.
import { type Answer, type Limits, refusal } from "./slurm-commands.ts";

/** After a refusal, so many polls pass before more is tried. */
const POLLS_BEFORE_GROWTH = 10;
/** Of MaxJobCount, with our ended tasks. Other users must still be able to submit. */
const MOST_OF_ALL_JOBS = 0.75;
const MOST_POLICY_REFUSALS = 5;

export class Waves {
  private ceiling: number;
  private calmPolls = 0;
  private ended = 0;
  /** Refusals of a single task with none of ours in the queue. */
  private refusals = 0;

  constructor(private readonly limits: Limits) {
    // Half is left for other users, and for ended jobs that Slurm still remembers.
    this.ceiling = Math.max(1, Math.floor(limits.jobs / 2));
  }

  /** Call once for each poll that has tasks to submit, with the number of our ended tasks that Slurm still lists. */
  startPoll(ended = 0): void {
    this.ended = ended;
    const grown = ++this.calmPolls > POLLS_BEFORE_GROWTH ? Math.ceil(1.25 * this.ceiling) : this.ceiling;
    this.ceiling = Math.max(1, Math.min(grown, Math.floor(this.limits.jobs / 2)));
  }

  /** The size of the next array, with so many tasks already in the queue. */
  room(queued: number): number {
    return Math.max(
      0,
      Math.min(
        this.limits.array,
        this.ceiling - queued,
        Math.ceil(MOST_OF_ALL_JOBS * this.limits.jobs) - this.ended - queued,
      ),
    );
  }

  learn({ kind, text }: Answer, size: number, queued: number): void {
    if (kind === "accepted") this.refusals = 0;
    if (kind !== "full" && kind !== "policy") return;
    this.ceiling = queued + Math.floor(size / 2);
    this.calmPolls = 0;
    if (this.ceiling === 0 && kind === "policy" && ++this.refusals >= MOST_POLICY_REFUSALS) throw refusal(text);
  }
}
