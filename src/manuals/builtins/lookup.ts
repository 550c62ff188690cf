import type { Entry, Manual, Option } from "../manual.ts";
import type { Builtin } from "./builtin.ts";
import { CONTROL_BUILTINS } from "./control.ts";
import { INTERACTIVE_BUILTINS } from "./interactive.ts";
import { PROGRAM_BUILTINS } from "./programs.ts";
import { SETTING_BUILTINS } from "./settings.ts";
import { VARIABLE_BUILTINS } from "./variables.ts";

const BUILTINS = new Map<string, Builtin>(
  [CONTROL_BUILTINS, INTERACTIVE_BUILTINS, PROGRAM_BUILTINS, SETTING_BUILTINS, VARIABLE_BUILTINS].flatMap((group) =>
    Object.entries(group),
  ),
);

export function builtinNames(): string[] {
  return [...BUILTINS.keys()];
}

export function isOnlyBuiltin(name: string): boolean {
  return BUILTINS.has(name) && !BUILTINS.get(name)?.isProgram;
}

export function builtinManual(name: string): Manual | undefined {
  const builtin = BUILTINS.get(name);
  if (!builtin) return undefined;
  const options: Option[] = [];
  const entries: Entry[] = [];
  for (const [term, description] of Object.entries(builtin.terms ?? {})) {
    const [, spelling, valueName] = /^(-[\w@]+)(?: (.+))?$/.exec(term) ?? [];
    const entry = { term, description, heading: "OPTIONS" };
    if (spelling) options.push({ ...entry, names: [spelling], value: valueName ? "required" : "none", valueName });
    else entries.push(entry);
  }
  const { summary, usage } = builtin;
  const synopsis = `${name} ${usage}`.trim();
  return { name, source: { kind: "shell" }, summary, synopsis, description: "", options, entries, subcommands: [] };
}
