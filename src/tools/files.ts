// The tools that list, read and search files.
import { type Dirent, opendirSync } from "node:fs";
import { join, resolve } from "node:path";
import { localPath, statOf, UnreadableFile } from "../input/file.ts";
import { YoError } from "../system/errors.ts";
import { asNumber, asString, type JsonRecord } from "../system/json.ts";
import { homeFolder, type Machine } from "../system/paths.ts";
import { tryStat } from "../system/stat.ts";
import { MOST_MEBIBYTES, readLines } from "./file-text.ts";
import { firstPage, fitted } from "./page.ts";
import { pathRule, realPath } from "./paths.ts";
import type { PlannedCall, Tool } from "./tool.ts";

const MOST_ENTRIES = 5000;

type Work = (real: string, signal: AbortSignal) => string | Promise<string>;

function pathIn(input: JsonRecord): string {
  return asString(input.path) || ".";
}

/** `verb` starts the line that the user is asked about. */
function planAt(name: string, verb: string, machine: Machine, work: Work): PlannedCall {
  const home = homeFolder(machine);
  const path = name === "~" ? home : name.startsWith("~") ? localPath(name, { HOME: home }) : name;
  const real = realPath(path);
  if (real === undefined) {
    throw new YoError("input", `Could not tell where ${name} leads.`, "Give a local path with no loop of links.");
  }
  const objection = pathRule(machine)(path);
  const link = real === resolve(path) ? [] : [`${name} leads there through a link.`];
  const warnings = [`It ${objection}.`, ...link];
  return {
    summary: name,
    approval: objection ? { action: `${verb} ${real}`, scope: real, warnings, risks: [] } : undefined,
    async run(signal) {
      if (realPath(path) !== real) throw new YoError("input", `${name} now leads elsewhere.`, "Call the tool again.");
      return { text: await work(real, signal) };
    },
  };
}

function entryLine(entry: Dirent, folder: string): string {
  const name = /\p{Cc}/u.test(entry.name) ? JSON.stringify(entry.name) : entry.name;
  if (entry.isDirectory()) return `${name}/`;
  if (entry.isSymbolicLink()) return `${name} (link)`;
  if (!entry.isFile()) return `${name} (not a regular file)`;
  const size = tryStat(join(folder, entry.name))?.size;
  return size === undefined ? name : `${name} (${size} bytes)`;
}

function listFolder(real: string): string {
  const stats = statOf(real);
  if (stats && !stats.isDirectory()) return `${real} is a file of ${stats.size} bytes, not a folder.`;
  const lines: string[] = [];
  try {
    const folder = opendirSync(real);
    for (let entry = folder.readSync(); entry && lines.length < MOST_ENTRIES; entry = folder.readSync()) {
      lines.push(entryLine(entry, real));
    }
    folder.closeSync();
  } catch (error) {
    throw new UnreadableFile(real, error);
  }
  const unread = lines.length === MOST_ENTRIES ? `The listing stopped at ${MOST_ENTRIES} entries. ` : "";
  return fitted(lines.sort(), `${unread}To pick by name, run ls or find.`) || "The folder is empty.";
}

function readPage(real: string, input: JsonRecord, masks: boolean): string {
  const { lines, isCut } = readLines(real, masks);
  if (lines.length === 0) return "The file is empty.";
  const start = Math.max(1, asNumber(input.offset) ?? 1) - 1;
  const page = firstPage(lines.slice(start, start + (asNumber(input.limit) || lines.length)));
  const end = start + page.length;
  const total = `${lines.length}${isCut ? ` in the first ${MOST_MEBIBYTES} MiB; for the rest, run tail or grep` : ""}`;
  if (page.length === 0) return `There is no line ${start + 1}. The last is ${total}.`;
  if (page.length === lines.length && !isCut) return page.join("\n");
  const more = end < lines.length ? ` For more, use offset ${end + 1}.` : "";
  return `${page.join("\n")}\n[Lines ${start + 1} to ${end} of ${total}.${more}]`;
}

/** `masks` is false under `--no-redact`. */
export function fileTools(machine: Machine, masks = true): Tool[] {
  const optionalPath = { type: "string", description: "By default the working folder" };
  return [
    {
      name: "list_files",
      description: "List the files in a folder, with their sizes.",
      inputSchema: { type: "object", properties: { path: optionalPath }, additionalProperties: false },
      plan: async (input) => planAt(pathIn(input), "list", machine, listFolder),
    },
    {
      name: "read_file",
      description: "Read a text file.",
      inputSchema: {
        type: "object",
        properties: {
          path: { type: "string" },
          offset: { type: "integer", minimum: 0, description: "The first line to read, from 1" },
          limit: { type: "integer", minimum: 0, description: "How many lines" },
        },
        required: ["path"],
        additionalProperties: false,
      },
      plan: async (input) => planAt(pathIn(input), "read", machine, (real) => readPage(real, input, masks)),
    },
    {
      name: "search_files",
      description: "Find the lines that match a pattern, in a file or in all files below a folder.",
      inputSchema: {
        type: "object",
        properties: {
          pattern: { type: "string", description: "A regular expression. Case counts only if it has a capital" },
          path: optionalPath,
        },
        required: ["pattern"],
        additionalProperties: false,
      },
      async plan(input) {
        const { compilePattern, Search } = await import("./search.ts");
        const [source, name] = [asString(input.pattern) ?? "", pathIn(input)];
        const pattern = compilePattern(source);
        const call = planAt(name, `search for ${JSON.stringify(source)} in`, machine, (real, signal) =>
          new Search(pattern, masks, signal).run(name, real, machine),
        );
        return { ...call, summary: `${source} in ${name}` };
      },
    },
  ];
}
