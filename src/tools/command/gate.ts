// Decides which command lines run without a yes. Whatever is not listed asks.
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { YoError } from "../../system/errors.ts";
import { findProgram } from "../../system/find-program.ts";
import type { Machine } from "../../system/paths.ts";
import { type PathRule, pathRule } from "../paths.ts";
import { smallEnv, trustedProgram } from "./environment.ts";
import { FILE_PROGRAMS, fileArguments } from "./file-programs.ts";
import { gitLaunch } from "./git.ts";
import type { Launch } from "./process.ts";
import { SYSTEM_PROGRAMS, versionForm } from "./system-programs.ts";
import { plainPipeline, type Words } from "./words.ts";

const MOST_COMMANDS = 6;

/** A version manager's stand-in picks the program by the project's files, and may fetch or run what they name. */
async function isShim(name: string, path: string): Promise<boolean> {
  const real = realpathSync(path);
  if (/\/shims\//.test(path + real) || !basename(real).includes(name)) return true;
  return (
    (await Bun.file(real)
      .slice(0, 2)
      .text()
      .catch(() => "#!")) === "#!"
  );
}

function listedArguments([name, ...given]: Words, rule: PathRule): string[] | undefined {
  if (Object.hasOwn(FILE_PROGRAMS, name)) return fileArguments(name, given, rule);
  const program = Object.hasOwn(SYSTEM_PROGRAMS, name) ? SYSTEM_PROGRAMS[name] : undefined;
  // Only ss takes a word with spaces. Elsewhere it would pass for several words.
  if (name !== "ss" && given.some((word) => !/^\S+$/.test(word))) return undefined;
  return program?.form.test(spaced(given)) ? (program.adjust?.(given) ?? given) : undefined;
}

function spaced(words: string[]): string {
  return words.map((word) => `${word} `).join("");
}

async function listedLaunch(words: Words, machine: Machine, rule: PathRule): Promise<Launch | undefined> {
  const [name, ...given] = words;
  const isVersion = versionForm(name)?.test(spaced(given));
  const listed = isVersion ? given : listedArguments(words, rule);
  if (!listed && name !== "git") return undefined;
  if (!findProgram(name, machine.env)) {
    // Asking would waste the user's yes.
    throw new YoError("input", `${name} is not installed.`, "Try another program.");
  }
  const path = trustedProgram(name, machine.env);
  if (!path || (isVersion && (await isShim(name, path)))) return undefined;
  // `which` runs nothing from PATH, and its answer is right only with the whole of it.
  const env = { ...smallEnv(machine.env), ...(name === "which" && { PATH: machine.env.PATH }) };
  return listed ? { argv: [path, ...listed], env } : gitLaunch(path, given, env, rule);
}

/** The programs to run, if the line is a listed command or a pipeline of them. */
export async function listedPipeline(line: string, machine: Machine): Promise<Launch[] | undefined> {
  const commands = plainPipeline(line);
  // Windows has other programs under the same names.
  if (!commands || commands.length > MOST_COMMANDS || machine.platform === "win32") return undefined;
  const rule = pathRule(machine);
  const launches: Launch[] = [];
  for (const words of commands) {
    const launch = await listedLaunch(words, machine, rule);
    if (!launch) return undefined;
    launches.push(launch);
  }
  return launches;
}
