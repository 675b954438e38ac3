// What Slurm's states and reasons mean for a task. No list of them is ever whole, so whatever is not known to be
// ordinary is shown to the user.
const ENDED = [
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "REVOKED",
  "TIMEOUT",
];
/** Reasons that no other job's end can remove. squeue prints free text in the place of a code where there is some. */
const HOPELESS = [
  /^(Partition(TimeLimit|Config)|BadConstraints|InvalidQOS|DependencyNeverSatisfied|InvalidAccount|MaxMemPerLimit|(Account|QOS)NotAllowed|QOSMin)/,
  /^(QOS|Assoc)Max\w*Per(Job|Node)/,
  /(permitted to|can't) use this partition/,
];
/** A bad node leaves a task held for good. That task is lost, and the others are not. */
const FAILED_TO_LAUNCH = /^(JobHoldMaxRequeue|launch failed)|requeued[ _]held$/;
/** Someone may have set these on purpose, so they are shown and not worked around. */
const HELD = /^(REQUEUE_HOLD|RESV_DEL_HOLD|SPECIAL_EXIT|JobHeld)/;
const IN_TURN = ["Priority", "Resources", "JobArrayTaskLimit"];
/** Other reasons that end by themselves, as other jobs end or a set time comes. A used-up allocation is not one. */
const ENDS_BY_ITSELF = [
  /^(Licenses|Dependency$|BeginTime|Reservation$|SUSPENDED|STOPPED|CONFIGURING)/,
  /^(QOS|Assoc)(?!.*(Wall|(?<!Run)Minutes))/,
  /reserved for/i,
];
/** Every task passes through these, so they matter only if they last. */
const PASSING = ["CONFIGURING", "COMPLETING", "None", "Prolog", "Cleaning"];

export interface TaskState {
  name: string;
  /** As scancel takes it. */
  id: string;
  state: string;
  /** Suspended and held tasks are live too. */
  live: boolean;
  /** Slurm's own words, for a live task that does not run. */
  words?: string;
  /** Whether to tell the user once, at intervals, or only if it lasts for an interval. */
  concern?: "turn" | "stuck" | "passing";
  /** It runs, waits its turn or is held on purpose. Only such a task is worth a wait of any length. */
  isOnItsWay: boolean;
  held: boolean;
  hopeless: boolean;
  failedToLaunch: boolean;
}

export function taskState(name: string, id: string, state: string, reason: string): TaskState {
  const live = !ENDED.includes(state);
  const waits = live && state !== "RUNNING";
  const isPending = state === "PENDING";
  const gist = isPending ? reason || "None" : state;
  const concern = IN_TURN.includes(gist) ? "turn" : PASSING.includes(gist) ? "passing" : "stuck";
  const hopeless = isPending && HOPELESS.some((pattern) => pattern.test(reason));
  const failedToLaunch = waits && FAILED_TO_LAUNCH.test(reason);
  const held = waits && HELD.test(gist);
  const isPatient = !waits || held || concern === "turn" || ENDS_BY_ITSELF.some((pattern) => pattern.test(gist));
  return {
    name,
    id,
    state,
    live,
    ...(waits ? { concern, words: isPending || ["", "None"].includes(reason) ? gist : `${reason} (${state})` } : {}),
    isOnItsWay: live && isPatient && !hopeless && !failedToLaunch,
    held,
    hopeless,
    failedToLaunch,
  };
}

/** Tells the user why tasks do not run. */
export class Reminders {
  private readonly due = new Map<string, number>();

  constructor(
    private readonly intervalMs: number,
    private readonly note: (line: string) => void,
  ) {}

  look(tasks: TaskState[], now = Date.now()): void {
    const groups = new Map<string, Set<TaskState>>();
    for (const task of tasks) if (task.words) groups.set(task.words, (groups.get(task.words) ?? new Set()).add(task));
    for (const [words, time] of this.due) if (!groups.has(words) && time < Infinity) this.due.delete(words);
    for (const [words, group] of groups) {
      const [{ concern, held, id }] = group;
      const time = this.due.get(words) ?? (concern === "passing" ? now + this.intervalMs : now);
      this.due.set(words, time > now ? time : concern === "turn" ? Infinity : now + this.intervalMs);
      if (time > now) continue;
      const remedy = held
        ? `scontrol release ${id} lets it start, and scancel ${id} has it submitted again`
        : `scontrol show job ${id} says more`;
      const who = group.size === 1 ? "One task waits" : `${group.size} tasks wait`;
      this.note(`${who}, and Slurm's reason is: ${words}${concern === "turn" ? "" : `; ${remedy}`}`);
    }
  }
}
