import type { Spec, SpecOption } from "../../src/manuals/specs/archive.ts";

/** A summary, then an option a line: its names, a value in capitals (bracketed if optional), a colon and its text. */
const TEXTS: Readonly<Record<string, string>> = {
  cpio: `Copy files into or out of an archive
-o --create: Write an archive of the files named on standard input
-i --extract: Unpack the archive on standard input
-p --pass-through: Copy the files named on standard input into a folder
-t --list: List what the archive holds
-0 --null: Read names that end with a null byte
-a --reset-access-time: Restore each file's access time after reading it
-A --append: Add to an existing archive
-B: Use blocks of 5120 bytes
-c: Use the old portable ASCII format
-d --make-directories: Create parent folders as needed
-F --file ARCHIVE: Use this archive instead of standard input or output
-H --format FORMAT: Use this archive format
-l --link: Link files instead of copying them, where possible
-L --dereference: Copy what symbolic links point to
-m --preserve-modification-time: Keep modification times
-u --unconditional: Replace existing files, even newer ones
-v --verbose: Name each file handled
--quiet: Leave out the count of blocks copied`,
  parallel: `Run a command for many inputs at the same time
-0 --null: Read inputs that end with a null byte
-a --arg-file FILE: Read inputs from this file
-j --jobs N: Run up to this many jobs at once
-k --keep-order: Print output in the order of the inputs
-m: Give each job as many inputs as fit
-X: Give each job as many inputs as fit, repeating the text around {} for each
-n --max-args N: Give each job at most this many inputs
-q --quote: Quote the command, so that the shell leaves its special characters alone
--dry-run: Print the jobs without running them
--pipe: Split standard input into blocks and pipe one to each job`,
  perl: `Run a Perl program
-e CODE: Run this code instead of a program file
-E CODE: Run this code with optional features turned on
-n: Run the program once for each input line
-p: Run the program once for each input line, then print the line
-a: With -n or -p, split each line into @F
-l: Strip the line ending on input and add it on output
-i [EXTENSION]: Edit files in place, keeping a backup if an extension is given
-F [PATTERN]: Split on this pattern for -a
-M [MODULE]: Load this module first
-c: Check the syntax only; BEGIN and CHECK blocks still run
-w: Turn on warnings
-v: Print the version
-V: Print how Perl was configured`,
  sudo: `Run a command as another user
-A --askpass: Get the password from a helper program
-b --background: Run the command in the background
-D --chdir FOLDER: Run the command in this folder
-E --preserve-env: Keep your environment variables, if the policy allows
-e --edit: Edit files instead of running a command
-H --set-home: Set HOME to the target user's home folder
-i --login: Run the target user's shell as a login shell
-K --remove-timestamp: Remove all your cached credentials
-k --reset-timestamp: Forget this session's cached credentials, or ignore them for this command
-l --list: List what you may run
-n --non-interactive: Fail instead of asking for anything
-P --preserve-groups: Keep your own list of groups
-p --prompt TEXT: Ask for the password with this text
-S --stdin: Read the password from standard input
-s --shell: Run a shell, passing it the command if there is one
-V --version: Print the version
-v --validate: Renew your cached credentials without running a command`,
};

function toOption(line: string): SpecOption {
  const colon = line.indexOf(": ");
  const words = line.slice(0, colon).split(" ");
  const option = { names: words.filter((word) => word.startsWith("-")), description: line.slice(colon + 2) };
  const value = words.find((word) => !word.startsWith("-"));
  if (!value) return option;
  return { ...option, value: value.startsWith("[") ? "optional" : "required", valueName: value.replace(/[[\]]/g, "") };
}

/** Adds our own text on widely used commands whose spec is missing or thin. */
export function supplement(specs: Map<string, Spec>): Map<string, Spec> {
  for (const [command, text] of Object.entries(TEXTS)) {
    const [description = "", ...lines] = text.split("\n");
    const spec = specs.get(command);
    specs.set(command, {
      names: [command],
      description,
      ...spec,
      options: [...lines.map(toOption), ...(spec?.options ?? [])],
    });
  }
  return specs;
}
