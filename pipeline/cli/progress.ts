import type { createLogUpdate } from "log-update";
import type { Progress, SessionOptions } from "../api/session.ts";
import type { Outcome } from "../engine/stage.ts";
import { formatDuration } from "../files/numbers.ts";
import { type Flags, optionsOf } from "./options.ts";
import { warn } from "./print.ts";
import { interruption } from "./signals.ts";

const BAR_WIDTH = 24;
/** A log gets a line soon, and then ever more rarely. */
const FIRST_LINE_MS = 2000;
const LONGEST_SILENCE_MS = 300_000;
/** Before this share of the work, or this time, starting the workers would dominate the ETA. */
const [TELLING_SHARE, TELLING_MS] = [0.1, 20_000];

/** A terminal gets a moving bar; a pipe gets a line now and then. Work is in estimated seconds; the clock corrects the estimates. */
class ProgressDisplay implements Progress {
  private total = 0;
  private done = 0;
  private started = performance.now();
  private nextLine = FIRST_LINE_MS;
  private readonly timer = setInterval(() => this.tick(), 200).unref();

  constructor(private readonly live: ReturnType<typeof createLogUpdate> | undefined) {}

  planned(seconds: number): void {
    if (this.total === 0) this.started = performance.now();
    this.total += seconds;
  }

  advanced(seconds: number): void {
    this.done += seconds;
  }

  finished({ stage, ran, header }: Outcome): void {
    if (ran && (!this.live || header.seconds >= 1)) this.note(`done  ${stage.id}  (${formatDuration(header.seconds)})`);
  }

  note(line: string): void {
    this.live?.clear();
    warn(line);
  }

  close(): void {
    clearInterval(this.timer);
    this.live?.clear();
  }

  private tick(): void {
    const elapsed = performance.now() - this.started;
    const share = this.done / this.total;
    if (!(share < 1 - 1e-9)) return void this.live?.clear();
    const canTell = share > 0 && elapsed > (share < TELLING_SHARE ? TELLING_MS : 1000);
    const left = canTell ? formatDuration((elapsed * (1 - share)) / share / 1000) : "…";
    const text = `${Math.floor(100 * share)}%  elapsed ${formatDuration(elapsed / 1000)}  ETA ${left}`;
    if (this.live) this.live(`${"█".repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, "░")} ${text}`);
    else if (elapsed >= this.nextLine) {
      warn(`progress  ${text}`);
      this.nextLine = elapsed + Math.min(LONGEST_SILENCE_MS, Math.max(5000, elapsed / 4));
    }
  }
}

export async function withProgress<Result>(
  action: (progress: Progress) => Promise<Result>,
  inLines = false,
): Promise<Result> {
  // Only a terminal needs this package, which is slow to load.
  const terminal =
    !inLines && process.stderr.isTTY && process.env.TERM !== "dumb" ? await import("log-update") : undefined;
  const display = new ProgressDisplay(terminal?.createLogUpdate(process.stderr, { showCursor: true }));
  try {
    return await action(display);
  } finally {
    display.close();
  }
}

/** For work that reports the share of it that is done. */
export function withShare<Result>(
  action: (report: (share: number) => void) => Promise<Result>,
  inLines = false,
): Promise<Result> {
  return withProgress((progress) => {
    let reached = 0;
    progress.planned(1);
    return action((share) => {
      progress.advanced(share - reached);
      reached = share;
    });
  }, inLines);
}

/** For work that a signal must stop cleanly. */
export function working<Options extends SessionOptions, Result>(
  flags: Flags<Options>,
  work: (options: Options) => Promise<Result>,
): Promise<Result> {
  const signal = interruption();
  return withProgress((progress) => work({ ...optionsOf(flags), signal, progress }));
}
