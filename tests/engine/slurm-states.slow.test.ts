// Slurm's words, as its source prints them, through stand-ins for its commands.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { SlurmExecutor } from "../../pipeline/engine/slurm.ts";
import { Reminders, taskState } from "../../pipeline/engine/slurm-states.ts";
import { Store } from "../../pipeline/engine/store.ts";
import { scratch, until } from "../support/cli.ts";
import { posix } from "../support/machine.ts";

it.each([
  ["PENDING", "Priority", 1],
  ["PENDING", "a reason that no release has printed yet", 3],
  ["SPECIAL_EXIT", "job requeued in held state", 3],
  ["RESV_DEL_HOLD", "Reservation night was deleted", 3],
  ["SUSPENDED", "None", 3],
  ["COMPLETING", "None", 2],
  ["RUNNING", "None", 0],
])("a task that is %s for %s is shown %i times in two intervals", (state, reason, times) => {
  const said = [];
  const reminders = new Reminders(10, (line) => said.push(line));
  for (let now = 0; now <= 20; now++) reminders.look([taskState("job", "7_0", state, reason)], now);
  expect(said).toEqual(new Array(times).fill(expect.stringContaining(reason === "None" ? state : reason)));
});

describe.skipIf(!posix)("with stand-in commands, which need a POSIX shell", () => {
  afterEach(() => vi.unstubAllEnvs());

  /** One unit on a cluster whose squeue prints this state and reason for every job. */
  function runOn({
    state = "PENDING",
    reason = "Priority",
    partition = "main",
    squeue = "",
    sbatch = "",
    limits = "",
    stallSeconds = 3600,
  }) {
    const folder = scratch();
    const scripts = {
      scontrol: `echo MaxArraySize = 10; ${limits}`,
      scancel: 'echo "$*" >>cancelled',
      sbatch: `echo >>${folder}/submissions; ${sbatch}\necho "$2" | cut -d= -f2 >>${folder}/jobs`,
      squeue: `${squeue}\ncase "$*" in *%P*) echo ${partition} normal; exit;; esac
        for job in $(cat ${folder}/jobs); do echo "$job 0 ${state} 7_0 ${reason}"; done`,
    };
    mkdirSync(join(folder, "bin"));
    writeFileSync(join(folder, "jobs"), "");
    for (const [name, text] of Object.entries(scripts))
      writeFileSync(join(folder, "bin", name), `#!/bin/sh\ncd ${folder}\n${text}\n`, { mode: 0o755 });
    vi.stubEnv("PATH", `${join(folder, "bin")}${delimiter}${process.env.PATH}`);
    const [store, said, key] = [new Store(join(folder, "cache")), [], "a".repeat(64)];
    const executor = new SlurmExecutor(
      store,
      { pollSeconds: 0.002, retries: 1, lateSeconds: 0, stallSeconds },
      (line) => said.push(line),
    );
    const done = executor.run({ task: "t", params: null, seconds: 1, key }).finally(() => executor.close(false));
    const submissions = () => readFileSync(join(folder, "submissions")).length;
    async function finishOnceSaid(text, times = 1) {
      await Promise.race([done, until(() => said.filter((line) => line.includes(text)).length >= times, text)]);
      store.write("units", key, { module: "m", code: "c", seconds: 1 }, "1");
      await done;
      return submissions();
    }
    return { done, finishOnceSaid, folder };
  }

  it("free text that rules out the only partition stops the run", () =>
    expect(
      runOn({ reason: "Job's QOS not permitted to use this partition (main allows a,b not c)" }).done,
    ).rejects.toThrow(/never start .* QOS not permitted/));

  it("a hopeless reason from one of several partitions is shown, and the run goes on", async () =>
    expect(
      await runOn({ reason: "PartitionTimeLimit", partition: "short,long" }).finishOnceSaid("PartitionTimeLimit", 2),
    ).toBe(1));

  it("a hold is shown again and again, with the way to end it", async () =>
    expect(
      await runOn({ state: "REQUEUE_HOLD", reason: "job requeued in held state" }).finishOnceSaid(
        "scontrol release 7_0",
        2,
      ),
    ).toBe(1));

  it.each(["user env retrieval failed requeued held", "launch failure limit exceeded requeued held"])(
    "a task with the reason %s is lost, and submitted again",
    async (reason) => {
      const { done, folder } = runOn({ reason });
      await expect(done).rejects.toThrow("ended 2 times");
      // By its id, and so before the run's end, where it would have held a place under MaxSubmitJobs.
      expect(readFileSync(join(folder, "cancelled"), "utf8")).toMatch(/^7_0\n/);
    },
  );

  it.each(["MaxMemPerLimit", "InvalidAccount"])("the reason %s stops the run, though squeue fails once", (reason) => {
    const squeue = 'case "$*" in *%P*) [ -e asked ] || { touch asked; exit 1; };; esac';
    return expect(runOn({ reason, squeue }).done).rejects.toThrow(new RegExp(`never start .* ${reason}`));
  });

  const refusing = (text) => `echo "sbatch: error: ${text}" >&2; exit 1`;
  it.each([
    [{ reason: "a reason that no release has printed yet" }, "no release has printed"],
    [{ reason: "AssocGrpCPUMinutesLimit" }, "AssocGrpCPUMinutesLimit"],
    [{ reason: "PartitionTimeLimit", partition: "short,long" }, "PartitionTimeLimit"],
    [{ state: "FAILED", reason: "None", limits: "echo MaxJobCount = 1; echo MinJobAge = 0" }, "MinJobAge"],
    [{ sbatch: refusing("QOSMaxSubmitJobPerUserLimit") }, "QOSMaxSubmit"],
    [{ sbatch: refusing("Socket timed out") }, "timed out"],
    [{ squeue: "exit 1" }, "stopped answering"],
  ])("with %j nothing can move, so it stops and says why", (cluster, cause) =>
    expect(runOn({ ...cluster, stallSeconds: 0.5 }).done).rejects.toThrow(new RegExp(`no task has run .*${cause}`)),
  );

  it.each([
    "JobHeldUser",
    "QOSMaxJobsPerUserLimit",
    "AssocGrpCPURunMinutesLimit",
    "ReqNodeNotAvail, Reserved for maintenance",
  ])("a task that waits for %s may wait for any time", async (reason) =>
    expect(await runOn({ reason, stallSeconds: 0.1 }).finishOnceSaid(reason, 3)).toBe(1),
  );

  it("in a federation it asks its own cluster, and so submits nothing twice", async () => {
    const squeue = 'case "$*" in *--local*) ;; *) exit 0;; esac';
    expect(await runOn({ squeue, reason: "Licenses" }).finishOnceSaid("Licenses", 2)).toBe(1);
  });

  it("a controller in standby is a silence, and the work is submitted again", async () => {
    const sbatch =
      '[ $(wc -l <submissions) = 1 ] && { echo "sbatch: error: Batch job submission failed: Slurm backup controller in standby mode" >&2; exit 1; }';
    expect(await runOn({ sbatch }).finishOnceSaid("Submitted")).toBe(2);
  });
});
