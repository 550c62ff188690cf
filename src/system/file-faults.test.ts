import { expect, test } from "vitest";
import { describeFileFault } from "./file-faults.ts";

test.each([
  ["EISDIR", "EISDIR: illegal operation on a directory, read", "it is a folder"],
  ["SQLITE_IOERR_WRITE", "disk I/O error", "the disk is full or failing"],
  ["ELOOP", "ELOOP: too many symbolic links encountered, open '/a, b'", "too many symbolic links encountered"],
  [undefined, "Something else, entirely", "Something else, entirely"],
])("the cause of %s is put in words", (code, message, cause) => {
  expect(describeFileFault(Object.assign(new Error(message), { code })).cause).toBe(cause);
});
