// An output folder may hold the user's own files. A ledger lists ours, and nothing else is ever
// replaced or removed.

import { existsSync, lstatSync, readdirSync, realpathSync, rmdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { Ledger } from "../../../schemas/source/manifest.ts";
import { readIfPresent, removeFile, requireWritable, TEMPORARY_FILE } from "../../engine/files.ts";
import { asOnlyWriter, type Patience } from "../../engine/lock.ts";
import { isHalfWritten, type Writer } from "../../engine/staging.ts";
import { InputError } from "../../errors.ts";
import { jsonFile } from "./exports.ts";
import { type Files, MANIFEST } from "./layout.ts";
import { ATTRIBUTES, ATTRIBUTES_TEXT } from "./line-ends.ts";
import { parseStored } from "./stored.ts";
import { unlistedFiles } from "./unlisted.ts";

const LEDGER = ".queens-files.json";
const ledgerOf = (files: string[]): Buffer => jsonFile({ schemaVersion: 1, files });

export class OutputFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  private ours(): Set<string> {
    const bytes = readIfPresent(join(this.path, LEDGER));
    const files = bytes ? parseStored(Ledger, bytes, join(this.path, LEDGER)).files : unlistedFiles(this.path);
    return new Set(files.filter((name) => !isAbsolute(name) && resolve(this.path, name).startsWith(this.path + sep)));
  }

  /** Whether the folder already has this file, byte for byte. */
  private async holds(name: string, content: Buffer): Promise<boolean> {
    return (await readFile(join(this.path, name)).catch(() => undefined))?.equals(content) ?? false;
  }

  /** Fails if the folder cannot be written, or if one of these names is taken by a file that is not ours. */
  claim(names: Iterable<string>): void {
    const ours = this.ours();
    const foreign = [...names].find((name) => !ours.has(name) && existsSync(join(this.path, name)));
    if (foreign)
      throw new InputError(
        `${join(this.path, foreign)} was not written by queens, which will not replace it; move it, or choose another --out`,
      );
    requireWritable(this.path);
  }

  /** Fails if writing here could replace or remove one of these files, by whatever path or link it was named. */
  protect(inputs: string[]): void {
    const real = (path: string): string[] =>
      statSync(path, { throwIfNoEntry: false })?.isFile() ? [realpathSync.native(path)] : [];
    const ours = new Set([...this.ours()].flatMap((name) => real(join(this.path, name))));
    const input = inputs.find((path) => real(path).some((target) => ours.has(target)));
    if (input)
      throw new InputError(
        `${input} is part of the run in ${this.path}, which this command would replace; choose another --out`,
      );
  }

  /**
   * Writes the `files` that differ, and removes those of ours that are neither among them nor to `keep`.
   * `plan` is called under the folder's lock, so what it reads there cannot change before the writing.
   */
  async update(plan: () => { files: Files; keep(name: string): boolean }, patience?: Patience): Promise<void> {
    requireWritable(this.path);
    let all: string[] = [];
    const change = async (writer: Writer): Promise<void> => {
      const { files, keep } = plan();
      if (this.ours().has(ATTRIBUTES) || !existsSync(join(this.path, ATTRIBUTES)))
        files.set(ATTRIBUTES, ATTRIBUTES_TEXT);
      const changed: Files = new Map();
      for (const [name, content] of files) if (!(await this.holds(name, content))) changed.set(name, content);
      this.claim(changed.keys());
      all = [...new Set([...this.ours(), ...files.keys()])].sort();
      const stale = all.filter((name) => !files.has(name) && !keep(name));
      // A file is listed before it is written and unlisted after it is deleted, so that a crash leaves none of ours unlisted.
      const listing = ledgerOf(all);
      if (!(await this.holds(LEDGER, listing))) await writer.write(LEDGER, listing);
      // The old manifest goes first and the new one comes last, so that a half-written folder never passes for a run.
      const manifest = changed.get(MANIFEST);
      if (manifest) await writer.remove(MANIFEST);
      for (const [name, content] of changed) if (name !== MANIFEST) await writer.write(name, content);
      for (const name of stale) await writer.remove(name);
      if (manifest) await writer.write(MANIFEST, manifest);
      if (stale.length > 0) await writer.write(LEDGER, ledgerOf(all.filter((name) => !stale.includes(name))));
    };
    await asOnlyWriter(this.path, change, patience, () => this.tidy(all));
  }

  /** Completes a writing that was cut short, if there is one. */
  async recover(patience?: Patience): Promise<void> {
    if (isHalfWritten(this.path)) await asOnlyWriter(this.path, async () => {}, patience);
  }

  /** Deletes the temporary files of a killed run, and the folders that our files have left empty. */
  private tidy(names: string[]): void {
    const above = (name: string): string[] => (name === "." ? [] : [dirname(name), ...above(dirname(name))]);
    for (const folder of [...new Set(names.flatMap(above))]
      .map((name) => join(this.path, name))
      .sort()
      .reverse()) {
      if (!existsSync(folder)) continue;
      for (const file of readdirSync(folder)) if (TEMPORARY_FILE.test(file)) removeFile(join(folder, file));
      // A link is the user's, even if it leads to an empty folder.
      if (relative(this.path, folder) && !lstatSync(folder).isSymbolicLink() && readdirSync(folder).length === 0)
        rmdirSync(folder);
    }
  }
}
