import { constants } from "node:os";
import { table } from "./wording.ts";

const EFFECT = table(`HUP says that the terminal closed; many services take it as a request to reload their settings
  INT interrupts a process, as Ctrl-C does|QUIT ends a process with a core dump|ILL reports an illegal instruction
  TRAP reports a breakpoint|ABRT aborts a process, as after a failed assertion|BUS reports a bad memory access
  FPE reports an arithmetic error, such as division by zero|KILL ends a process at once, and cannot be caught or ignored
  USR1,USR2 means whatever the program chooses|SEGV reports a segmentation fault: the use of memory that is not the process's own
  PIPE reports a write to a pipe that nothing reads|ALRM says that a timer ran out|TERM asks a process to end, and lets it clean up first
  CHLD says that a child process stopped or ended|CONT resumes a stopped process|STOP pauses a process, and cannot be caught
  TSTP pauses a process, as Ctrl-Z does|WINCH says that the window changed size|XCPU reports that the limit on CPU time was passed
  XFSZ reports that the limit on file size was passed|TTIN,TTOU pauses a background process that uses the terminal`);
const NUMBERS: readonly [string, number][] = Object.entries(constants.signals);

/** A signal by name or by this system's number for it. */
export function signal(text: string): string | undefined {
  if (text === "0") return "no signal: only checks that the process exists";
  const wanted = `SIG${text.toUpperCase().replace(/^SIG/, "")}`;
  const [name = "", number] = NUMBERS.find(([each, value]) => each === wanted || String(value) === text) ?? [];
  const effect = EFFECT(name.slice(3));
  return effect && `${name} (signal ${number}), which ${effect}`;
}

const SHELL_EVENT = table(
  "EXIT,0 when the shell exits|ERR when a command fails|DEBUG before each command|RETURN when a function or sourced file returns",
);
export const trapEvent = (text: string): string | undefined => SHELL_EVENT(text) ?? signal(text);

const EXIT_CODE =
  table(`0 success|1 a general failure; the program's own message says more|2 by convention, wrong usage, such as a bad option
  124 from \`timeout\`, the command ran out of time|125 from \`docker run\`, \`env\` or \`timeout\`, that program itself failed, not the command given to it
  126 the command was found but could not be run, often for lack of execute permission|127 the command was not found: check its spelling and PATH
  128 from git, a fatal error|255 a general failure; from \`ssh\`, the connection or login failed`);

export function exitCode(text: string): string | undefined {
  const cause = Number(text) > 128 ? signal(String(Number(text) - 128)) : undefined;
  if (!cause) return EXIT_CODE(text);
  const hint = text === "137" ? ". The usual sender is the kernel, when memory runs out, or a container's manager" : "";
  return `128 + ${Number(text) - 128}: the process was ended by ${cause}${hint}`;
}
