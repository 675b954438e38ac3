// The tables that `analyze` is given: files, folders, runs and pipes.
import { constants, createReadStream, existsSync, fstatSync, openSync, readdirSync, statSync } from "node:fs";
import { Socket } from "node:net";
import { join, resolve } from "node:path";
import { addAbortSignal, type Readable } from "node:stream";
import { isatty } from "node:tty";
import { fileFault, InputError } from "../errors.ts";
import { formatList } from "../files/numbers.ts";
import { exportFiles } from "../files/runs/exports.ts";
import { DAT_EXPORTS, isFlattened, MANIFEST } from "../files/runs/layout.ts";
import { openRun } from "../files/runs/run.ts";
import { MOST_BYTES } from "../files/tables/read.ts";
import { readUserFile } from "./arguments.ts";

/** A job array leaves one file for each board, temperature and seed. */
const MOST_FILES = 100_000;
const TABLE_NAME = /(\.(dat|csv|tsv)|\d.*\.txt)(\.gz)?$/i;
const NEVER_A_TABLE = /^([.~]|(readme|licen[cs]e)\b)/i;

/** A table, and how to get its bytes. */
export interface Source {
  file: string;
  /** The file on disk that it comes from. */
  stored: string;
  read(signal?: AbortSignal): Buffer | Promise<Buffer>;
}

/** As a socket, so that waiting for a writer blocks no thread, and Ctrl-C still works. */
function openPipe(descriptor: number, name: string): Readable {
  if (isatty(descriptor)) throw new InputError(`${name} is a terminal; pipe a table into it, or name a file`);
  const stats = fstatSync(descriptor);
  return stats.isFIFO() || stats.isSocket()
    ? new Socket({ fd: descriptor, writable: false })
    : createReadStream("", { fd: descriptor });
}

function piped(file: string, open: () => number): Source {
  async function read(signal?: AbortSignal): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let length = 0;
    try {
      const stream = openPipe(open(), file);
      for await (const chunk of signal ? addAbortSignal(signal, stream) : stream) {
        length += chunk.length;
        if (length > MOST_BYTES)
          throw new InputError(
            `${file} is longer than the limit of ${MOST_BYTES / 1e6} MB; check that it is the right table`,
          );
        chunks.push(chunk);
      }
    } catch (error) {
      signal?.throwIfAborted();
      throw error instanceof InputError ? error : new InputError(fileFault("read", file, error));
    }
    return Buffer.concat(chunks);
  }
  return { file, stored: file, read };
}

const onDisk = (file: string): Source => ({ file, stored: file, read: () => readUserFile(file, MOST_BYTES) });

/** An archive keeps no exports, so they are made again from its artifacts. */
function tablesOfRun(folder: string): Source[] {
  const run = openRun(folder);
  run.requireIntact();
  return [...exportFiles(run)]
    .filter(([name]) => name.startsWith(`${DAT_EXPORTS}/`))
    .map(([name, content]) => ({ file: join(folder, name), stored: join(folder, MANIFEST), read: () => content }));
}

/** A folder's tables. A run's folder stands for its own export. */
function tablesIn(path: string, warn: (line: string) => void): Source[] {
  if (path === "-" || path === "/dev/stdin") return [piped("/dev/stdin", () => 0)];
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFIFO()) return [piped(path, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK))];
  if (!stats?.isDirectory()) return [onDisk(path)];
  if (isFlattened(path)) return tablesOfRun(path);
  const names = readdirSync(path)
    .filter((name) => !NEVER_A_TABLE.test(name))
    .sort();
  const [tables, others] = [true, false].map((wanted) => names.filter((name) => TABLE_NAME.test(name) === wanted));
  if (tables.length > 0) {
    const listed = others.length > 10 ? [...others.slice(0, 9), `${others.length - 9} more`] : others;
    if (others.length > 0) warn(`${path}: skipped ${formatList(listed)}; to read one of them, name it`);
    return tables.map((name) => onDisk(join(path, name)));
  }
  if (existsSync(join(path, DAT_EXPORTS))) return tablesIn(join(path, DAT_EXPORTS), warn);
  if (names.includes(MANIFEST)) return tablesOfRun(path);
  throw new InputError(`${path} holds no .dat, .csv or .tsv file; name the tables themselves`);
}

export function sourcesOf(paths: string[], warn: (line: string) => void): Source[] {
  const sources = [
    ...new Map(paths.flatMap((path) => tablesIn(path, warn)).map((source) => [resolve(source.file), source])).values(),
  ];
  if (sources.length === 0) throw new InputError("no table is given; name a file or a folder");
  if (sources.length > MOST_FILES)
    throw new InputError(`there are ${sources.length} tables, and the limit is ${MOST_FILES}; join some of them`);
  return sources;
}
