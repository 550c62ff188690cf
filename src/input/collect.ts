import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { YoError } from "../system/errors.ts";
import type { Attachment } from "./attachment.ts";
import { type Reading, readContent, toAttachment } from "./content.ts";
import { fileChunks, statOf, UnreadableFile } from "./file.ts";
import type { Format } from "./format.ts";
import { generatedKind } from "./generated.ts";
import { isKeyFile } from "./key-files.ts";
import { kindOf, Skipped } from "./skipped.ts";
import { TextChanges } from "./text.ts";
import { UnknownFormat } from "./unknown-format.ts";
import { type Entry, walk } from "./walk.ts";

interface Collection {
  paths: Iterable<string>;
  skipped: Skipped;
  isWanted(format: Format, path: string): boolean;
  /** Given where generated files are left out: attaches the same files with those among them. */
  withGenerated?(): Promise<Attachment[]>;
  /** The error's message when nothing is left to attach. */
  whenEmpty: string;
}

const START_BYTES = 16 * 1024;
const TEXT_FORMATS: Format[] = ["text", "notebook"];

async function startOf(path: string): Promise<string> {
  for await (const chunk of fileChunks(path)) return new TextDecoder().decode(chunk.subarray(0, START_BYTES));
  return "";
}

async function attachFile(path: string, collection: Collection, reading: Reading): Promise<Attachment | undefined> {
  const { skipped, isWanted, withGenerated } = collection;
  if (!statOf(path)?.isFile()) return void skipped.add("not a regular file", path);
  if (isKeyFile(resolve(path)) || isKeyFile(realpathSync(path))) return void skipped.add("key file", path);
  const generated = withGenerated && generatedKind(path, await startOf(path));
  if (generated) return void skipped.add(generated, path);
  const content = await readContent(fileChunks(path), path, reading.budget, (format) => isWanted(format, path));
  if (!isWanted(content.format, path)) return void skipped.add(kindOf(path, content.format), path);
  return toAttachment(content, reading).catch((error: unknown) => {
    // What a compressed file holds is known only now. One tar archive among the matches should not fail the rest.
    if (content.format !== "compressed" || !(error instanceof YoError) || reading.budget.bytes < 0) throw error;
    return void skipped.add("archive", path);
  });
}

async function attachAll(collection: Collection, reading: Reading): Promise<Attachment[]> {
  const { paths, skipped, whenEmpty } = collection;
  const attachments: Attachment[] = [];
  const changes = new TextChanges();
  for (const path of paths) {
    try {
      const attachment = await attachFile(path, collection, { ...reading, changes });
      if (attachment) attachments.push(attachment);
    } catch (error) {
      if (error instanceof UnknownFormat) skipped.add("binary", path);
      else if (error instanceof UnreadableFile) skipped.add("unreadable", path);
      else throw error;
    }
  }
  // A folder of nothing else, such as dist, was named for its generated files.
  if (attachments.length === 0 && collection.withGenerated) return collection.withGenerated();
  const summary = skipped.summary();
  if (attachments.length === 0) {
    const hint = summary ? `${summary}\nTo send one of them, name it with -f.` : "Check the path.";
    throw new YoError("input", whenEmpty, hint);
  }
  if (summary) reading.reporter.notice(summary);
  if (changes.summary()) reading.reporter.notice(changes.summary());
  return attachments;
}

function isKept(entry: Entry, skipped: Skipped): boolean {
  if (entry.isIgnored) skipped.add("ignored", entry.type.isDirectory() ? `${entry.path}/` : entry.path);
  return !entry.isIgnored;
}

function* folderFiles(folder: string, skipped: Skipped): Generator<string> {
  for (const entry of walk(folder, (inner) => isKept(inner, skipped), skipped)) {
    if (!isKept(entry, skipped)) continue;
    // A link can lead out of the folder, to a file that the user never meant to send.
    if (entry.type.isSymbolicLink()) skipped.add("link", entry.path);
    else yield entry.path;
  }
}

/** The text files of a folder, at any depth. */
export function attachFolder(folder: string, reading: Reading, takesGenerated = false): Promise<Attachment[]> {
  const skipped = new Skipped();
  const paths = folderFiles(folder, skipped);
  const whenEmpty = `The folder ${folder} has no text file to attach.`;
  const withGenerated = takesGenerated ? undefined : () => attachFolder(folder, reading, true);
  return attachAll(
    { paths, skipped, isWanted: (format) => TEXT_FORMATS.includes(format), withGenerated, whenEmpty },
    reading,
  );
}

/** Splits off the leading folders that exist as written, so that `app/[id]/*.ts` means the folder `[id]`. */
function splitGlob(glob: string): { root: string; parts: string[] } {
  const parts = glob.split("/");
  let root = "";
  while (parts.length > 1 && existsSync(`${root}${parts[0]}/`)) root += `${parts.shift()}/`;
  return { root: root || ".", parts };
}

function* globFiles(glob: string, skipped: Skipped): Generator<string> {
  const { root, parts } = splitGlob(glob);
  const pattern = parts.join("/");
  const matcher = new Bun.Glob(pattern);
  const namesHidden = /(?:^|[/{,])\./.test(pattern);
  const isVisible = ({ type }: Entry): boolean => namesHidden || !type.name.startsWith(".");
  const enters = (folder: Entry): boolean => {
    if (!isVisible(folder)) return false;
    if (parts.includes(folder.type.name)) return true;
    // Only `**` wanders into folders such as node_modules that the user did not have in mind.
    return parts.includes("**") ? isKept(folder, skipped) : folder.relative.split("/").length < parts.length;
  };
  for (const entry of walk(root, enters, skipped)) {
    if (isVisible(entry) && matcher.match(entry.relative)) yield entry.path;
  }
}

/** The text files, documents and images that a pattern matches. */
export function attachGlob(glob: string, reading: Reading): Promise<Attachment[]> {
  const skipped = new Skipped();
  const paths = globFiles(reading.host.platform === "win32" ? glob.replaceAll("\\", "/") : glob, skipped);
  const whenEmpty = `No file that can be attached matches ${glob}.`;
  // One jar among the matches should not fail the rest.
  const isWanted = (format: Format, path: string): boolean =>
    format === "zip" ? kindOf(path, format) === "document" : format !== "binary";
  return attachAll({ paths, skipped, isWanted, whenEmpty }, reading);
}
