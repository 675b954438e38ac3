import { constants } from "node:os";
import { isatty } from "node:tty";
import { DETACH } from "../engine/executor.ts";

const ECHO_MS = 500;

let firstAt: number | undefined;
let received: NodeJS.Signals | undefined;

/** Ctrl-C cancels all work. SIGTERM and SIGHUP stop this process and leave cluster jobs running. A second signal ends it within seconds. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  // With no terminal to lose, as under nohup, bin/queens.js ignores a hang-up.
  const onTerminal = isatty(1) || isatty(2);
  for (const name of ["SIGINT", "SIGTERM", ...(onTerminal ? (["SIGHUP"] as const) : [])] as const) {
    process.on(name, () => {
      // npm passes a terminal's Ctrl-C on, so one key press can arrive twice.
      firstAt ??= performance.now();
      if (performance.now() - firstAt > ECHO_MS) setTimeout(() => process.exit(interruptedStatus()), 2000);
      received ??= name;
      controller.abort(name === "SIGINT" ? name : DETACH);
    });
  }
  // A file size limit should fail the write, with a message, and not end the process.
  if (process.platform !== "win32") process.on("SIGXFSZ", () => {});
  return controller.signal;
}

/** The shell's convention, 128 and the signal's number. Undefined if none came. */
export function interruptedStatus(): number | undefined {
  return received && 128 + constants.signals[received];
}
