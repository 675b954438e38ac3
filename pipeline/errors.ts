/** Bad usage or input: exit status 2. The message is one line, with the cause and the remedy. */
export class InputError extends Error {
  override name = "InputError";
}

/** A stage, a worker or the machine failed: exit status 1. */
export class RunError extends Error {
  override name = "RunError";
}

const FILE_FAULTS: Record<string, string> = {
  ENOSPC: "the disk is full; free some space and run the same command again",
  EDQUOT: "the disk quota is used up; free some space and run the same command again",
  EFBIG: "the file would pass the size limit; raise the limit and run the same command again",
  EACCES: "permission is denied; change its permissions or choose another path",
  EPERM: "permission is denied; change its permissions or choose another path",
  EROFS: "the file system is read-only; choose another path",
  ENOTDIR: "part of that path is a file, not a folder; choose another path",
  EEXIST: "a file is in the way of that folder; choose another path",
  EISDIR: "it is a folder, not a file; choose another path",
  ENOENT: "there is no such file or folder; check the path",
};

export const errorCode = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? "";

export function fileFault(action: string, path: string, error: unknown): string {
  return `cannot ${action} ${path}: ${FILE_FAULTS[errorCode(error)] ?? (error as Error).message}`;
}

/** Every stored format carries `schemaVersion`. */
export function refuseNewer(document: unknown, source: string, newest = 1): void {
  const version = (document as { schemaVersion?: unknown } | null)?.schemaVersion;
  if (typeof version === "number" && version > newest) {
    throw new InputError(
      `${source} has format version ${version}, and this release of queens knows none above ${newest}; upgrade queens to open it`,
    );
  }
}
