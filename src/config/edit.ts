import { withFileLock, writeFileAtomic } from "../system/atomic-file.ts";
import { isEncodingGuessed, usesCrlf } from "../system/decode.ts";
import { YoError } from "../system/errors.ts";
import { configFile, type Machine } from "../system/paths.ts";
import {
  CONFIG_LIMIT,
  CONFIG_MODE,
  type ConfigFile,
  loadConfigFile,
  NEW_FILE,
  parseToml,
  problemError,
} from "./file.ts";
import { unknownKey } from "./keys.ts";
import { ourPath, RUST_KEYS } from "./schema.ts";
import { splice } from "./splice.ts";
import {
  formatKey,
  formatValue,
  type KeyPath,
  leaves,
  samePath,
  startsWith,
  type Table,
  valueAt,
  withValue,
} from "./tree.ts";
import { validate } from "./validate.ts";

/** `undefined` unsets. */
export type Change = readonly [path: KeyPath, value: unknown];

/** A value under a key of the Rust program is changed where it is, so that both programs can share the file. */
function withRustKeys(document: Table, [typed, value]: Change): Change[] {
  const path = ourPath(typed);
  const found = [...RUST_KEYS].find(([key, ours]) => key in document && startsWith(ours, path));
  if (!found) return [[path, value]];
  const [rustKey, ours] = found;
  const rustPath = [rustKey];
  if (samePath(ours, path) && valueAt(document, path) === undefined) return [[rustPath, value]];
  return [
    [path, value],
    [rustPath, undefined],
  ];
}

function listing(document: unknown): string {
  const lines = leaves(document).map(([path, value]) => `${formatKey(path)}=${formatValue(value)}`);
  return lines.sort().join("\n");
}

/** The edited text, parsed again to prove that it holds the changes and every other value. */
function applyChanges(file: ConfigFile, changes: readonly Change[]): string {
  let text = file.bytes ? file.text : NEW_FILE;
  let wanted = parseToml(text);
  const steps = changes.flatMap((change) => withRustKeys(file.document, change));
  try {
    for (const [path, value] of steps) {
      if (Bun.deepEquals(valueAt(wanted, path), value)) continue;
      text = splice(text, path, value);
      wanted = (withValue(wanted, path, value) ?? {}) as Table;
    }
    if (listing(parseToml(text)) === listing(wanted)) return text;
  } catch {
    // A parser's message would show lines of the file, which may hold an API key.
  }
  const message = `Could not make this change without disturbing the rest of ${file.path}, so it is as it was.`;
  throw new YoError("config", message, "Make the change with `yo config edit`.");
}

/** A file with wrong values takes only an edit that mends one, so that they can be mended in turn. */
function checkEdit(file: ConfigFile, text: string, changes: readonly Change[]): void {
  const before = validate(file.document).problems;
  const after = validate(parseToml(text));
  const isSet = (path: KeyPath): boolean =>
    changes.some(([changed, value]) => value !== undefined && startsWith(ourPath(path), ourPath(changed)));
  const unknown = after.unknown.find(
    (path) => isSet(path) || changes.some(([changed, value]) => value !== undefined && startsWith(changed, path)),
  );
  if (unknown) throw unknownKey(unknown);
  const caused = after.problems.find(({ path }) => isSet(path) || !before.some((old) => samePath(old.path, path)));
  if (caused)
    throw new YoError("config", caused.message, "Nothing was changed. See `yo config set --help` for examples.");
  if (after.problems[0] && after.problems.length >= before.length) throw problemError(file, after.problems[0]);
}

/** The new content of the file, or nothing when the changes leave it as it is. */
function editedContent(path: string, changes: readonly Change[]): string | undefined {
  const file = loadConfigFile(path);
  const text = applyChanges(file, changes);
  checkEdit(file, text, changes);
  if (text === (file.bytes ? file.text : NEW_FILE)) return undefined;
  const content = file.bytes && usesCrlf(file.bytes) ? text.replaceAll("\n", "\r\n") : text;
  if (Buffer.byteLength(content) > CONFIG_LIMIT) {
    throw new YoError("config", `This change would take ${path} over the 1 MiB limit.`, "Use a shorter value.");
  }
  return content;
}

/** Makes all of `changes` or none, keeping every comment and every other value. */
export async function editConfig(
  machine: Machine,
  changes: readonly Change[],
  warn?: (text: string) => void,
): Promise<void> {
  const path = configFile(machine);
  // Tried first without the lock, so that a refused or needless edit creates nothing on disk.
  if (editedContent(path, changes) === undefined) return;
  await withFileLock(path, () => {
    const content = editedContent(path, changes);
    if (content === undefined) return;
    const { bytes } = loadConfigFile(path);
    writeFileAtomic(path, content, CONFIG_MODE);
    if (bytes && isEncodingGuessed(bytes)) {
      warn?.(`${path} was not valid UTF-8, and is now saved as UTF-8 from a guess. Check its non-ASCII text.`);
    }
  });
}
