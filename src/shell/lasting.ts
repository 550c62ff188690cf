import { parseLine } from "./parse.ts";
import type { Call } from "./syntax.ts";

/** Commands that change the shell itself, in Bourne shells, fish and PowerShell, and the tools that are its functions. */
const CHANGES_SHELL = [
  /^(?:cd|chdir|pushd|popd|source|\.|unset|unalias|setopt|unsetopt|deactivate|(?:Set|Push|Pop)-Location|(?:Set|New)-Alias|Import-Module)(?= |$)/i,
  /^(?:export|declare|typeset|readonly|alias|abbr)(?= .*=| (?:-\S+ )*\w+ [^-])|^export(?= \w)/,
  /^(?:eval(?= )|umask(?= \d)|ulimit(?= .*(?:\d|unlimited))|shopt(?= -[su] )|set(?= (?![-+]o$)))/,
  /^(?:(?:conda|mamba|micromamba|pyenv) (?:de)?activate|(?:nvm|fnm|rvm|sdk) use|(?:py|rb)env shell|module (?:un)?load)\b/,
  /^\$env:\w+(?= ?\+?=)/i,
];

function changeBy({ items }: Call): string | undefined {
  const program = items.findIndex((item) => "value" in item);
  if (program < 0) return /^\w+=/.exec(items[0]?.text ?? "")?.[0];
  const words = items
    .slice(program)
    .map((item) => ("value" in item ? item.value : item.text))
    .join(" ");
  return CHANGES_SHELL.map((pattern) => pattern.exec(words)?.[0]).find(Boolean);
}

/** The first thing in `line`, such as `cd`, whose effect ends with the shell that runs it. */
export function shellChangeIn(line: string): string | undefined {
  let depth = 0;
  for (const piece of parseLine(line).pieces) {
    // Brackets say that the change is not meant to last.
    if (piece.kind !== "call") depth = Math.max(0, depth + Number(piece.text === "(") - Number(piece.text === ")"));
    const change = piece.kind === "call" && depth === 0 ? changeBy(piece) : undefined;
    if (change) return change;
  }
  return undefined;
}
