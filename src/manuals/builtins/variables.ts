import type { Builtin, Builtins } from "./builtin.ts";

const declare: Builtin = {
  usage: "[OPTIONS] [NAME[=VALUE]...]",
  summary: "Create variables, set their attributes, or list them",
  terms: {
    "-a": "Make each variable an array indexed by number.",
    "-A": "Make each variable an associative array, indexed by string.",
    "-f": "Act on functions instead of variables.",
    "-F": "List the names of functions without their bodies.",
    "-g": "Make the variable global, even inside a function.",
    "-i": "Treat the variable as an integer, so that what is assigned is evaluated as arithmetic.",
    "-I": "Start a local variable with the value and attributes of the outer one of that name.",
    "-l": "Turn what is assigned into lower case.",
    "-n": "Make the variable a reference to the variable that its value names.",
    "-p": "Print each variable with its attributes and value.",
    "-r": "Make the variable read-only.",
    "-t": "Set the trace attribute, by which a function inherits the DEBUG and RETURN traps.",
    "-u": "Turn what is assigned into upper case.",
    "-x": "Export the variable to the commands that the shell runs.",
    "+i": "Stop treating the variable as an integer.",
    "+l": "Stop turning what is assigned into lower case.",
    "+n": "Stop treating the variable as a reference.",
    "+t": "Remove the trace attribute.",
    "+u": "Stop turning what is assigned into upper case.",
    "+x": "Stop exporting the variable.",
  },
};

const mapfile: Builtin = {
  usage: "[OPTIONS] [ARRAY]",
  summary: "Read the lines of standard input into an array, by default MAPFILE",
  terms: {
    "-d DELIMITER": "End each line at this character instead of at a newline.",
    "-n COUNT": "Read at most COUNT lines; 0 reads them all.",
    "-O INDEX": "Start filling the array at INDEX, without emptying it first.",
    "-s COUNT": "Skip the first COUNT lines.",
    "-t": "Drop the newline, or other delimiter, from the end of each line.",
    "-u FD": "Read from this file descriptor instead of standard input.",
    "-C COMMAND": "Run COMMAND after each batch of lines, whose size -c sets.",
    "-c COUNT": "Read COUNT lines between runs of the -C command; the default is 5000.",
  },
};

export const VARIABLE_BUILTINS: Builtins = {
  declare,
  typeset: declare,
  local: { ...declare, summary: "Create variables that only this function, and those it calls, can see" },
  export: {
    usage: "[-fnp] [NAME[=VALUE]...]",
    summary: "Put variables into the environment of the commands that this shell runs",
    terms: {
      "-f": "Export functions instead of variables.",
      "-n": "Stop exporting each name, but keep its value.",
      "-p": "List everything that is exported.",
    },
  },
  readonly: {
    usage: "[-aAfp] [NAME[=VALUE]...]",
    summary: "Protect variables from being changed or unset",
    terms: {
      "-a": "Act on arrays indexed by number.",
      "-A": "Act on associative arrays.",
      "-f": "Act on functions.",
      "-p": "List everything that is read-only.",
    },
  },
  unset: {
    usage: "[-fnv] [NAME...]",
    summary: "Remove variables or functions",
    terms: {
      "-f": "Remove only functions.",
      "-n": "Remove a reference itself, not the variable that it points to.",
      "-v": "Remove only variables.",
    },
  },
  read: {
    usage: "[OPTIONS] [NAME...]",
    summary: "Read one line of standard input and split it into variables",
    terms: {
      "-a ARRAY": "Put the words into this array, starting at index 0.",
      "-d DELIMITER": "Read up to this character instead of a newline; an empty one means the NUL byte.",
      "-e": "Let the user edit the line with Readline.",
      "-E": "Like -e, with bash's own tab completion (bash 5.3).",
      "-i TEXT": "With -e, start with TEXT already typed.",
      "-n COUNT": "Stop after COUNT characters, or sooner at the delimiter.",
      "-N COUNT": "Read exactly COUNT characters, ignoring delimiters.",
      "-p PROMPT": "Show PROMPT first, when reading from a terminal.",
      "-r": "Keep backslashes as they are, instead of treating them as escapes.",
      "-s": "Do not show what is typed, as for a password.",
      "-t SECONDS": "Fail if no whole line arrives in this time; 0 only tests whether input is waiting.",
      "-u FD": "Read from this file descriptor instead of standard input.",
    },
  },
  mapfile,
  readarray: mapfile,
  getopts: {
    usage: "LETTERS NAME [ARGUMENT...]",
    summary: "Put a script's next option into a variable, and its value into OPTARG",
  },
  let: { usage: "EXPRESSION...", summary: "Evaluate arithmetic, and fail if the last result is 0" },
  shift: { usage: "[N]", summary: "Drop the first N arguments, by default one, and renumber the rest from $1" },
};
