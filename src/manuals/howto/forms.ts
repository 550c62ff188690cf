// Chooses the form of a recipe that suits this machine.
import { shellName } from "../../shell/user-shell.ts";
import { findProgram } from "../../system/find-program.ts";
import type { Machine } from "../../system/paths.ts";
import { builtinManual } from "../builtins/lookup.ts";
import { PACKAGE_MANAGERS, programsOf, type Recipe } from "./recipe.ts";

export interface Form {
  readonly command: string;
  readonly isInstalled: boolean;
}

const ADMIN_PATH = { PATH: "/usr/local/sbin:/usr/sbin:/sbin" };
/** A call that PowerShell and cmd read as a POSIX shell does, of a program that is the same on Windows. */
const PORTABLE = /^(?:git|docker|kubectl|npm|npx|pip|gh|cargo|ssh|scp|ssh-keygen|tar|ffmpeg|magick) [\w ./:=~"-]*$/;

const KEYWORD = /^(?:for|do|then|while|until|if|else|elif|fi|done|case|esac|select|time)$/;

export function hasProgram(name: string, { env }: Machine): boolean {
  return KEYWORD.test(name) || Boolean(findProgram(name, env) ?? findProgram(name, ADMIN_PATH) ?? builtinManual(name));
}

/** Of those for this system: one whose program the user named, else the first that is installed, else the first. */
export function formFor(recipe: Recipe, task: string, machine: Machine): Form | undefined {
  const isBsd = machine.platform === "darwin" || machine.platform.endsWith("bsd");
  const words = task.toLowerCase().split(/[^\w-]+/);
  const managers = PACKAGE_MANAGERS.filter(
    (name) => recipe[name] && (words.includes(name) || hasProgram(name, machine)),
  );
  const own = [(isBsd && recipe.bsd) || recipe.run, ...managers.map((name) => recipe[name]), ...(recipe.or ?? [])];
  const isWindowsShell = /^(?:powershell|pwsh|cmd)$/.test(shellName(machine));
  const forms = [...own, isBsd ? recipe.brew : undefined]
    .filter((command) => command !== undefined)
    .filter((command) => !isWindowsShell || PORTABLE.test(command))
    .map((command) => ({ command, isInstalled: programsOf(command).every((name) => hasProgram(name, machine)) }));
  const named = forms.find(({ command }) => words.includes(programsOf(command)[0] ?? ""));
  return named ?? forms.find(({ isInstalled }) => isInstalled) ?? forms[0];
}
