import type { Builtins } from "./builtin.ts";

const COMPLETION_TERMS = {
  "-a": "Offer aliases.",
  "-b": "Offer builtins.",
  "-c": "Offer commands.",
  "-d": "Offer directories.",
  "-e": "Offer exported variables.",
  "-f": "Offer files.",
  "-g": "Offer groups.",
  "-j": "Offer jobs.",
  "-k": "Offer the shell's reserved words.",
  "-s": "Offer services.",
  "-u": "Offer users.",
  "-v": "Offer shell variables.",
  "-o OPTION": "Adjust how completion behaves, as with nospace, filenames or default.",
  "-A KIND": "Offer names of this kind, such as function, hostname or signal.",
  "-G PATTERN": "Offer the files that match PATTERN.",
  "-W WORDS": "Offer the words in this list.",
  "-F FUNCTION": "Call FUNCTION and offer what it puts in COMPREPLY.",
  "-C COMMAND": "Run COMMAND and offer the lines that it prints.",
  "-X PATTERN": "Leave out the offers that match PATTERN.",
  "-P PREFIX": "Put PREFIX before each offer.",
  "-S SUFFIX": "Put SUFFIX after each offer.",
};

const COMPLETION_TARGETS = {
  "-D": "Apply to commands that have no completion of their own.",
  "-E": "Apply to an empty command line.",
  "-I": "Apply to the first word, which is usually the command's name.",
};

export const INTERACTIVE_BUILTINS: Builtins = {
  history: {
    usage: "[OPTIONS] [COUNT]",
    summary: "Show or edit the list of commands that were typed",
    terms: {
      "-a": "Append this session's new commands to the history file.",
      "-c": "Clear the list held in memory.",
      "-d POSITION": "Delete the entry at POSITION; a negative one counts from the end.",
      "-n": "Load the lines of the history file that have not been read yet.",
      "-p": "Print the arguments after history expansion, without running or storing them.",
      "-r": "Load the whole history file onto the end of the list.",
      "-s": "Add the arguments to the list as one entry, without running them.",
      "-w": "Overwrite the history file with the list.",
    },
  },
  fc: {
    usage: "[OPTIONS] [FIRST] [LAST]",
    summary: "Edit earlier commands and run them again, or list them",
    terms: {
      "-e EDITOR": "Use this editor instead of FCEDIT or EDITOR.",
      "-l": "List the commands instead of editing them.",
      "-n": "Leave the numbers out of the list.",
      "-r": "Put the newest command first.",
      "-s": "Run a command again without editing it, after any OLD=NEW replacement.",
    },
  },
  bind: {
    usage: "[OPTIONS] [KEYS:FUNCTION]",
    summary: "Show or set the key bindings and variables of Readline, the line editor",
    terms: {
      "-f FILE": "Read bindings from FILE.",
      "-l": "List the names of the editing functions.",
      "-m KEYMAP": "Act on this keymap, such as emacs or vi-insert.",
      "-p": "List functions and their keys in the format of inputrc.",
      "-P": "List functions and their keys for reading.",
      "-q FUNCTION": "Show which keys run FUNCTION.",
      "-r KEYS": "Remove the binding of KEYS.",
      "-s": "List macros and their keys in the format of inputrc.",
      "-S": "List macros and their keys for reading.",
      "-u FUNCTION": "Unbind every key that runs FUNCTION.",
      "-v": "List Readline's variables in the format of inputrc.",
      "-V": "List Readline's variables for reading.",
      "-x KEYS:COMMAND": "Run a shell command when KEYS are pressed.",
      "-X": "List the keys that -x bound.",
    },
  },
  complete: {
    usage: "[OPTIONS] [NAME...]",
    summary: "Say how Tab completes the arguments of a command",
    terms: {
      ...COMPLETION_TERMS,
      ...COMPLETION_TARGETS,
      "-p": "Print the completion rules as commands that define them.",
      "-r": "Remove the rules for the named commands, or all rules.",
    },
  },
  compgen: {
    usage: "[OPTIONS] [WORD]",
    summary: "Print the possible completions of a word",
    terms: { ...COMPLETION_TERMS, "-V ARRAY": "Store the completions in ARRAY instead of printing them (bash 5.3)." },
  },
  compopt: {
    usage: "[OPTIONS] [NAME...]",
    summary: "Show or change the completion options of a command, or of the completion under way",
    terms: {
      "-o OPTION": "Turn this completion option on.",
      "+o": "Turn off the completion option named next.",
      ...COMPLETION_TARGETS,
    },
  },
  help: {
    usage: "[-dms] [PATTERN...]",
    summary: "Describe the shell's builtins",
    terms: {
      "-d": "Print one line on each.",
      "-m": "Lay the text out like a manual page.",
      "-s": "Print only the usage.",
    },
  },
  cd: {
    usage: "[-L|-P] [DIRECTORY]",
    summary: "Change the working directory, by default to your home",
    terms: {
      "-L": "Keep symbolic links in the path, so that .. goes back the way you came. This is the default.",
      "-P": "Resolve symbolic links, and go to the real directory.",
      "-e": "With -P, fail if the new directory's path cannot be determined.",
      "-@": "Enter a file's extended attributes as a directory, where the system can.",
      "-": "Go back to the previous directory.",
    },
  },
  pushd: {
    usage: "[-n] [DIRECTORY|+N|-N]",
    summary: "Change directory, keeping the present one on a stack for popd",
    terms: { "-n": "Change the stack only, and stay in this directory." },
  },
  popd: {
    usage: "[-n] [+N|-N]",
    summary: "Take the top directory off the stack and change to the one below",
    terms: { "-n": "Change the stack only, and stay in this directory." },
  },
  dirs: {
    usage: "[-clpv] [+N|-N]",
    summary: "Show the stack of directories that pushd made",
    terms: {
      "-c": "Empty the stack.",
      "-l": "Print full paths, without ~ for your home.",
      "-p": "Print one directory a line.",
      "-v": "Print one directory a line, with its position.",
    },
  },
};
