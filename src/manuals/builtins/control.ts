import type { Builtin, Builtins } from "./builtin.ts";

const source: Builtin = {
  usage: "FILE [ARGUMENT...]",
  summary: "Run the commands of a file in this shell, so that its variables and functions remain",
  terms: { "-p PATH": "Look for the file in these directories instead of in $PATH (bash 5.3)." },
};

export const CONTROL_BUILTINS: Builtins = {
  source,
  ".": source,
  ":": { usage: "[ARGUMENT...]", summary: "Do nothing and succeed; arguments and redirections are still processed" },
  break: { usage: "[N]", summary: "Leave the loop, or N nested loops" },
  continue: { usage: "[N]", summary: "Skip to the next round of the loop, or of the Nth loop outwards" },
  return: { usage: "[STATUS]", summary: "Leave a function or sourced file, with the given or latest status" },
  exit: { usage: "[STATUS]", summary: "End the shell or script, with the given or latest status" },
  logout: { usage: "[STATUS]", summary: "End a login shell" },
  eval: { usage: "[ARGUMENT...]", summary: "Join the arguments and run them as shell code" },
  builtin: { usage: "NAME [ARGUMENT...]", summary: "Run a builtin, even if a function has the same name" },
  caller: { usage: "[DEPTH]", summary: "Print the line and file from which this function was called" },
  times: { usage: "", summary: "Print the processor time used by the shell and by its children" },
  command: {
    usage: "[-pvV] COMMAND [ARGUMENT...]",
    summary: "Run a program or builtin, passing over any function or alias of that name",
    terms: {
      "-p": "Search a default PATH that holds the standard utilities.",
      "-v": "Print the path or name that would be run, without running it; fail if there is none.",
      "-V": "Say in words what the command is, without running it.",
    },
  },
  exec: {
    usage: "[-cl] [-a NAME] [COMMAND [ARGUMENT...]]",
    summary: "Replace the shell with a command; with no command, apply redirections to the shell itself",
    terms: {
      "-a NAME": "Tell the command that it was started as NAME.",
      "-c": "Give the command an empty environment.",
      "-l": "Put a dash before the command's name, which makes a shell a login shell.",
    },
  },
  type: {
    usage: "[-afpPt] NAME...",
    summary: "Say whether a name is an alias, keyword, function, builtin or program",
    terms: {
      "-a": "Show every meaning of the name, not only the one that would run.",
      "-f": "Ignore functions.",
      "-p": "Print the program's path, or nothing if the name would not run a program.",
      "-P": "Search PATH for a program, even if an alias, function or builtin hides it.",
      "-t": "Print one word: alias, keyword, function, builtin or file.",
    },
  },
  trap: {
    usage: "[-lp] [[COMMAND] SIGNAL...]",
    summary: "Run a command when the shell gets a signal, or on an event such as EXIT",
    terms: {
      "-l": "List the signals and their numbers.",
      "-p": "Print the traps as commands that set them.",
      "-P": "Print only the command of each named trap (bash 5.3).",
      "-": "Restore what the signals did at first.",
      EXIT: "When the shell exits.",
      ERR: "When a command fails in a way that would end the shell under set -e.",
      DEBUG: "Before each simple command.",
      RETURN: "When a function or sourced file finishes.",
    },
  },
  jobs: {
    usage: "[-lnprs] [JOB...]",
    summary: "List this shell's background and stopped jobs",
    terms: {
      "-l": "Show process IDs too.",
      "-n": "List only jobs whose state has changed since it was last reported.",
      "-p": "Print only process IDs.",
      "-r": "List only running jobs.",
      "-s": "List only stopped jobs.",
      "-x": "Run the command that follows, with each job in its arguments replaced by its process group ID.",
    },
  },
  bg: { usage: "[JOB...]", summary: "Resume a stopped job in the background" },
  fg: { usage: "[JOB]", summary: "Bring a job to the foreground" },
  disown: {
    usage: "[-ahr] [JOB...]",
    summary: "Make the shell forget jobs, so that it does not hang them up when it closes",
    terms: {
      "-a": "Act on every job.",
      "-h": "Keep the job listed, but do not pass SIGHUP on to it.",
      "-r": "Act only on running jobs.",
    },
  },
  wait: {
    usage: "[-fn] [-p NAME] [ID...]",
    summary: "Wait for the given background jobs to finish, or for all of them",
    terms: {
      "-f": "Wait until the job ends, not merely until it stops.",
      "-n": "Wait only for the next job to finish, and return its status.",
      "-p NAME": "Store the ID of the job that finished in this variable.",
    },
  },
  suspend: {
    usage: "[-f]",
    summary: "Pause this shell until it gets SIGCONT",
    terms: { "-f": "Pause even a login shell." },
  },
};
