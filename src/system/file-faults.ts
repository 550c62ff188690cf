import { messageOf, systemCode } from "./errors.ts";

/** Why a file could not be read or written, in words for an error message. */
export interface FileFault {
  /** Fits after a colon, as in "Could not read notes.txt: it is a folder." */
  cause: string;
  /** The next step, where the cause alone decides it. */
  hint?: string;
}

const FREE_SPACE = "Free some space and try again.";
const CHECK_OWNER = "Check the owner and mode of the file and its folder.";

/** Keyed by errno, or by SQLite's primary result code. */
const FAULTS: Record<string, FileFault> = {
  ENOENT: { cause: "there is no such file" },
  EISDIR: { cause: "it is a folder" },
  ENOTDIR: { cause: "a part of the path is not a folder", hint: "Move that file away, or use another path." },
  // `mkdir` gives this when a file has the folder's name.
  EEXIST: { cause: "a part of the path is not a folder", hint: "Move that file away, or use another path." },
  EACCES: { cause: "permission denied", hint: CHECK_OWNER },
  EPERM: { cause: "permission denied", hint: CHECK_OWNER },
  EROFS: { cause: "the file system is read-only", hint: "Mount it for writing, or use a path on another disk." },
  ENOSPC: { cause: "the disk is full", hint: FREE_SPACE },
  EDQUOT: { cause: "your disk quota is used up", hint: FREE_SPACE },
  EFBIG: { cause: "it would pass the limit on file size", hint: "Raise the limit (`ulimit -f`) and try again." },
  SQLITE_FULL: { cause: "the disk is full", hint: FREE_SPACE },
  SQLITE_IOERR: { cause: "the disk is full or failing", hint: "Free some space, check the disk and try again." },
  SQLITE_READONLY: { cause: "it is read-only", hint: CHECK_OWNER },
  SQLITE_PERM: { cause: "it is read-only", hint: CHECK_OWNER },
  SQLITE_CANTOPEN: {
    cause: "it cannot be opened",
    hint: "Check that it is a file, and the owner and mode of it and its folder.",
  },
};

export function describeFileFault(error: unknown): FileFault {
  // SQLite's extended codes add a suffix to the primary one, as in SQLITE_IOERR_WRITE.
  const code = (systemCode(error) ?? "").replace(/^(SQLITE_[A-Z]+)_.*/, "$1");
  // The system's message is "ELOOP: too many symbolic links, open 'path'", and the caller names the path itself.
  return FAULTS[code] ?? { cause: messageOf(error).replace(/^E[A-Z]+: ([^,]+),.*/s, "$1") };
}
