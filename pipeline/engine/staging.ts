// Changes to a folder, made all or not at all. The new files are first written into a staging folder, then a journal
// lists the steps, and only then is anything renamed. A writer that fails before its journal has changed nothing.
// One that fails after it leaves the rest to the next writer.
import { randomBytes } from "node:crypto";
import { constants, existsSync, lstatSync, readFileSync } from "node:fs";
import { access, mkdir, unlink, writeFile } from "node:fs/promises";
import { dirname, join, resolve, sep } from "node:path";
import { errorCode, fileFault, RunError, refuseNewer } from "../errors.ts";
import { makeFolder, namesIn, removeTree, renameWhenFree, writeAtomically } from "./files.ts";

const STAGING = /^\.queens-[0-9a-f]{16}\.staging$/;
const JOURNAL = "journal.json";

/** The changes take effect in the order of the calls. Both are asynchronous, so that a lock is refreshed however slow the disk is. */
export interface Writer {
  write(name: string, content: Buffer): Promise<void>;
  remove(name: string): Promise<void>;
}

/** The file of step k waits in the staging folder under the name k. */
type Step = [verb: "write" | "remove", name: string];

function stagingsIn(folder: string): string[] {
  return namesIn(folder).flatMap((name) => (STAGING.test(name) ? join(folder, name) : []));
}

export function isHalfWritten(folder: string): boolean {
  return stagingsIn(folder).some((path) => existsSync(join(path, JOURNAL)));
}

export class Staging implements Writer {
  readonly path: string;
  private readonly steps: Step[] = [];
  private isHalfDone = false;

  /** `requireLock` throws once another writer has taken over. */
  constructor(
    private readonly folder: string,
    private readonly requireLock: () => void,
  ) {
    this.path = join(folder, `.queens-${randomBytes(8).toString("hex")}.staging`);
  }

  private async attempt(verb: string, path: string, work: () => Promise<unknown>): Promise<void> {
    this.requireLock();
    const fault = await work().then(
      () => undefined,
      (error: unknown) => error,
    );
    this.requireLock();
    if (fault) throw new RunError(fileFault(verb, path, fault));
  }

  /** Takes over what earlier writers left, and completes it. */
  async open(): Promise<void> {
    for (const other of stagingsIn(this.folder)) {
      await this.attempt("write to", this.folder, () => renameWhenFree(other, this.path));
      if (existsSync(join(this.path, JOURNAL))) await this.apply();
      await this.close();
    }
    await this.attempt("write to", this.folder, () => mkdir(this.path));
  }

  write(name: string, content: Buffer): Promise<void> {
    const [path, staged] = [join(this.folder, name), join(this.path, String(this.steps.push(["write", name]) - 1))];
    return this.attempt("write", path, async () => {
      await writeFile(staged, content);
      // What would stop the rename must show now.
      makeFolder(dirname(path));
      await access(dirname(path), constants.W_OK);
      if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory())
        throw Object.assign(new Error(), { code: "EISDIR" });
    });
  }

  async remove(name: string): Promise<void> {
    this.steps.push(["remove", name]);
  }

  async commit(): Promise<void> {
    if (this.steps.length === 0) return;
    const draft = join(this.path, "draft");
    await this.attempt("write to", this.folder, async () => {
      await writeFile(draft, JSON.stringify({ schemaVersion: 1, steps: this.steps }));
      await renameWhenFree(draft, join(this.path, JOURNAL));
    });
    await this.apply();
  }

  private async apply(): Promise<void> {
    this.isHalfDone = true;
    const journal: { steps: Step[] } = JSON.parse(readFileSync(join(this.path, JOURNAL), "utf8"));
    refuseNewer(journal, join(this.path, JOURNAL));
    const staged = (step: number): string => join(this.path, String(step));
    // Everything up to the last file that has left the staging folder is done.
    const done = journal.steps.findLastIndex(([verb], step) => verb === "write" && !existsSync(staged(step)));
    for (const [step, [verb, name]] of journal.steps.entries()) {
      const path = resolve(this.folder, name);
      if (step > done && path.startsWith(resolve(this.folder) + sep))
        await this.attempt(verb, path, () => (verb === "write" ? put(staged(step), path) : take(path, staged(step))));
    }
    this.isHalfDone = false;
  }

  async close(): Promise<void> {
    if (this.isHalfDone) return;
    // The journal goes first: without it, what is left means nothing.
    await removeTree(join(this.path, JOURNAL));
    await removeTree(this.path);
  }
}

/** A subfolder may be a link to another disk, which no rename reaches. There only the test of the lock guards a change. */
async function put(staged: string, path: string): Promise<void> {
  await renameWhenFree(staged, path).catch((error) => {
    if (errorCode(error) !== "EXDEV") throw error;
    writeAtomically(path, readFileSync(staged));
    return unlink(staged);
  });
}

async function take(path: string, staged: string): Promise<void> {
  // We write only files, so a folder of that name is the user's.
  if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() !== false) return;
  await renameWhenFree(path, staged).catch((error) =>
    errorCode(error) === "EXDEV" ? unlink(path) : Promise.reject(error),
  );
}
