// Cures that an error names or implies. No line of the error is offered as it stands: each rule knows one message of
// the program that failed, and takes from it only plain words, such as a branch's name.
import { addOption, append, insertAfter, names, type Rule, replace, rewriteStep, runFirst, type Step } from "./rule.ts";

type Cure = (step: Step, ...found: string[]) => string | undefined;

function on(programs: string, args: RegExp, error: RegExp, why: string, cure: Cure): Rule {
  const mend = (step: Step): string | undefined => {
    // A server writes the lines that git marks so.
    const found = args.test(step.args.join(" ")) && error.exec(step.output.replace(/^remote:.*$/gm, ""));
    return found ? cure(step, ...found.slice(1)) : undefined;
  };
  return { programs: names(programs), why, mend };
}

function swapWord(step: Step, typed = "", meant = ""): string | undefined {
  const word = step.words.slice(1).find(({ text }) => text.split("=", 1)[0] === typed);
  return word && replace(step, word, meant + word.text.slice(typed.length));
}

const afterVerb = (step: Step, text: string): string => insertAfter(step, step.words[1] ?? step.words[0], text);
const ANY = /^/;
const SUGGESTED = "The program does not know that word, and suggests another.";

export const ERROR_RULES: readonly Rule[] = [
  on(
    "git",
    /^push(?: -\S+)*(?: \w+)?$/,
    /^ +git push --set-upstream (\w[\w.-]*) (\w[\w./-]*)$/m,
    "The branch has no upstream yet.",
    (step, remote, branch) => {
      const options = step.words.filter(({ text }) => /^-(?!u$|-set-upstream)/.test(text)).map(({ text }) => text);
      return rewriteStep(step, ["git push", ...options, "--set-upstream", remote, branch].join(" "));
    },
  ),
  on(
    "git",
    /^pull/,
    /^ +git branch --set-upstream-to=(\w[\w.-]*|<remote>)\/<branch> (\w[\w./-]*)$/m,
    "The branch tracks no remote branch yet.",
    (step, remote, branch) =>
      remote === "<remote>" ? undefined : runFirst(step, `git branch --set-upstream-to=${remote}/${branch} ${branch}`),
  ),
  on(
    "git",
    /^push(?!.* (?:-f|--force))/,
    /^ ! \[rejected\] .*\((?:fetch first|non-fast-forward)\)/m,
    "The remote has commits that you lack.",
    (step) =>
      runFirst(
        step,
        [
          "git pull --rebase",
          ...(step.operands.length === 3 && !/[:+]/.test(step.line)
            ? step.operands.slice(1).map(({ text }) => text)
            : []),
        ].join(" "),
      ),
  ),
  on(
    "git",
    /^pull/,
    /^fatal: Need to specify how to reconcile/m,
    "The branches have diverged. This puts your commits on top.",
    (step) => afterVerb(step, "--rebase"),
  ),
  on(
    "git",
    /^(?:pull|rebase)/,
    /^error: cannot (?:pull with )?rebase: You|would be overwritten by merge:\n[\s\S]*stash them/m,
    "Your changes have to be put aside meanwhile.",
    (step) => afterVerb(step, "--autostash"),
  ),
  on(
    "git",
    /^(?:checkout|switch)/,
    /^Please commit your changes or stash them/m,
    "Your changes are in the way. `git stash pop` brings them back.",
    (step) => runFirst(step, "git stash"),
  ),
  on(
    "git",
    /^(?:checkout -b|switch -c) \S+$/,
    /^fatal: a branch named '(\w[\w./-]*)' already exists/im,
    "That branch exists, so this goes to it.",
    (step, branch) => rewriteStep(step, `git ${step.args[0]} ${branch}`),
  ),
  on(
    "git",
    /^commit(?!.* -a)/,
    /^no changes added to commit/m,
    "Nothing is staged. `-a` takes every changed file that git tracks.",
    (step) => afterVerb(step, "-a"),
  ),
  on("git", /^rm/, /^fatal: not removing '.*' recursively without -r/m, "That is a folder.", (step) =>
    afterVerb(step, "-r"),
  ),
  on(
    "git",
    /^branch/,
    /^error: the branch '.*' is not fully merged/im,
    "The branch is not merged. `-D` deletes it, and its commits are lost.",
    (step) => swapWord(step, "-d", "-D"),
  ),
  on(
    "git",
    /^remote add/,
    /^(?:error|fatal): remote \S+ already exists/m,
    "That remote exists, so this changes its address.",
    (step) => swapWord(step, "add", "set-url"),
  ),
  on(
    "git",
    /^(?:pull|merge)/,
    /^fatal: refusing to merge unrelated histories/m,
    "The two histories share no commit.",
    (step) => afterVerb(step, "--allow-unrelated-histories"),
  ),
  on(
    "git",
    ANY,
    /^git: '(\S+)' is not a git command.*\s+The most similar command is\s+(\w[\w-]*)$/m,
    SUGGESTED,
    swapWord,
  ),
  on(
    "git",
    ANY,
    /^error: did you mean `-(-\w[\w-]*)` \(with two dashes/m,
    "That option takes two dashes.",
    (step, name) => swapWord(step, name, `-${name}`),
  ),
  on("npm", ANY, /^Unknown command: "(\S+)"\s+Did you mean this\?\s+npm ((?:run )?\w[\w:-]*)/m, SUGGESTED, swapWord),
  on(
    "npm",
    ANY,
    /Missing script: "(\S+)"[\s\S]{0,60}Did you mean this\?\s+(?:npm (?:error|ERR!) +)?npm run (\w[\w:-]*)/,
    SUGGESTED,
    (step, typed, meant) => (step.args[0] === "run" ? swapWord(step, typed, meant) : undefined),
  ),
  on(
    "npm",
    /^(?:i|install|ci)\b(?!.*--legacy)/,
    /^npm (?:error|ERR!) code ERESOLVE/m,
    "Peer dependencies conflict. This installs in spite of that.",
    (step) => append(step, "--legacy-peer-deps"),
  ),
  on(
    "npm",
    /^ci$/,
    /can only install (?:packages when|with an existing)/,
    "The lock file is missing or out of date.",
    (step) => swapWord(step, "ci", "install"),
  ),
  on(
    "cargo",
    ANY,
    /^error: no such (?:sub)?command:? `(\S+)`\s+(?:Did you mean|help: a command with a similar name exists:) `(\w[\w-]*)`/m,
    SUGGESTED,
    swapWord,
  ),
  on(
    "cargo uv rustup rg fd ruff",
    ANY,
    /^error: (?:unexpected argument|unrecognized subcommand) '(\S+)'.*\s+tip: a similar \w+ exists: '([\w-]+)'/m,
    SUGGESTED,
    swapWord,
  ),
  on("pip pip3 python python3", ANY, /^ERROR: unknown command "(\S+)" - maybe you meant "(\w+)"/m, SUGGESTED, swapWord),
  on(
    "kubectl gh helm docker",
    ANY,
    /unknown command "(\S+)" for .*\s+Did you mean this\?\s+(\w[\w-]*)$(?!\n\t)/m,
    SUGGESTED,
    swapWord,
  ),
  on("terraform", ANY, /has no command named "(\S+)"\. Did you mean "(\w+)"/, SUGGESTED, swapWord),
  on(
    "pip pip3",
    /^install/,
    /^error: externally-managed-environment/m,
    "The system's Python is not pip's to change. This uses a virtual environment.",
    (step) =>
      step.hasSudo || !step.isAlone
        ? undefined
        : replace(step, step.words[0], "python3 -m venv .venv && .venv/bin/pip"),
  ),
  on("pip pip3", /^install \S+\.txt$/, /using the '-r' flag/, "A list of requirements needs `-r`.", (step) =>
    afterVerb(step, "-r"),
  ),
  on(
    "docker podman",
    /^(?:image |buildx )?build/,
    /requires (?:exactly )?1 argument/,
    "The build needs a folder.",
    (step) => append(step, "."),
  ),
  on(
    "docker podman",
    /^rm \w[\w.-]*$/,
    /container is running|remove a running container/,
    "The container has to stop first.",
    (step) => runFirst(step, `${step.program} stop ${step.args[1]}`),
  ),
  on(
    "apt apt-get",
    /install/,
    /^E: Unable to fetch some archives, maybe run apt(?:-get)? update/m,
    "The package lists are out of date.",
    (step) => runFirst(step, `${step.program} update`),
  ),
  on("apt apt-get", ANY, /^E: dpkg was interrupted/m, "An earlier installation was cut short.", (step) =>
    runFirst(step, "dpkg --configure -a"),
  ),
  on(
    "terraform",
    /^(?:plan|apply|validate)/,
    /run:?\s+(?:│\s+)?"?terraform init\b/i,
    "The folder has to be initialised first.",
    (step) => runFirst(step, "terraform init"),
  ),
  on(
    "go",
    /^(?:build|run|test)/,
    /missing go\.sum entry|updates to go\.mod needed/,
    "The module's files are out of date.",
    (step) => runFirst(step, "go mod tidy"),
  ),
  on("ln", /^[^-]/, /hard link not allowed for directory/, "Only a symbolic link can point to a folder.", (step) =>
    step.args[1]?.includes("/") ? undefined : addOption(step, "-s"),
  ),
];
