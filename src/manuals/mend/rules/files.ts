import { constants } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Token, unquoted } from "../../../shell/init/tokens.ts";
import { isInstalled } from "../mend-program.ts";
import { cannotWrite, isDenied, isFile, isFolder, isMissing, pathMeantBy, textOf } from "./paths.ts";
import {
  addOption,
  agrees,
  asWord,
  hasOption,
  names,
  pathOf,
  type Rule,
  rename,
  replace,
  rewriteStep,
  runFirst,
  type Step,
} from "./rule.ts";

const NO_FILE =
  /no such file|not exist|cannot (?:find|open)|can't open|not found|not a directory|unknown command|did not match|nonexistent/i;
const A_FOLDER = /is a directory|omitting directory|not a regular file/i;
const READERS = names("cat less more head tail wc bat stat file sort nl ls du diff chmod chown md5sum sha256sum gcc");
const RUNNERS = names("python python3 node ruby perl php bash sh zsh source . unzip gunzip cd pushd");
const SEARCHERS = names("grep egrep rg sed awk jq");
const INTERPRETERS: Record<string, string> = { py: "python3", js: "node", rb: "ruby", pl: "perl", sh: "bash" };

/** The operands that have to exist. Never those of `rm`: a guess there would delete another file. */
function inputs(step: Step): readonly Token[] {
  const { program, operands, args, words } = step;
  if (program.includes("/")) return [words[0]];
  if (SEARCHERS.includes(program) || /^ch(?:mod|own)$/.test(program)) return operands.slice(1);
  if (READERS.includes(program)) return operands.filter((word) => words[words.indexOf(word) - 1]?.text !== "-o");
  if (RUNNERS.includes(program)) return args.some((arg) => /^-[mcer]$/.test(arg)) ? [] : operands.slice(0, 1);
  if (program === "find") return operands.filter((word) => word === words[1]);
  if (program === "cp" || (program === "mv" && operands.length === 2)) return operands.slice(0, -1);
  if (program === "git") return args[0] === "add" ? operands.slice(1) : [];
  if (program === "tar" && /^-?c[a-z]*f$/.test(args[0] ?? "") && !args.includes("-C")) return words.slice(3);
  if (program === "tar" && !/^-?[a-z]*[xt][a-z]*$/.test(args[0] ?? "")) return [];
  return program === "tar" || /^pip3?$/.test(program)
    ? operands.filter(({ text }) => /\.(?:tar|tgz|txt)/.test(text))
    : [];
}

/** Whether `cp` or `mv` would write over a file, given this source. A guessed source must not cost one. */
function overwrites(step: Step, source: Token): boolean {
  if (!/^(?:cp|mv)$/.test(step.program)) return false;
  const target = pathOf(step, step.operands.at(-1));
  return isFile(target) || (!!target && isFile(join(target, basename(unquoted(source)))));
}

function misspeltPath(step: Step): string | undefined {
  if (!agrees(step, NO_FILE) || (!step.output && step.status === 1 && /grep$|^rg$/.test(step.program)))
    return undefined;
  const isWanted = /^(?:cd|pushd)$/.test(step.program) ? isFolder : () => true;
  const redirected = step.redirects.filter(({ operator }) => operator.text === "<").map(({ target }) => target);
  for (const word of [...inputs(step), ...redirected]) {
    if (step.output && !step.output.includes(unquoted(word).replace(/^[~.]\//, ""))) continue;
    const meant = pathMeantBy(step, word, isWanted);
    if (meant && !overwrites(step, { ...word, text: meant })) return replace(step, word, meant);
  }
  return undefined;
}

function unquotedSpace(step: Step): string | undefined {
  const { operands, line } = step;
  for (const [at, first] of operands.entries()) {
    for (const last of operands.slice(at + 1, at + 5)) {
      const text = line.slice(first.start, last.end);
      const [, home = "", rest = ""] = /^(~\/)?([^'"\\]*)$/.exec(text) ?? [];
      const whole = pathOf(step, { ...first, text });
      if (rest && (isFile(whole) || isFolder(whole)) && isMissing(pathOf(step, last)))
        return replace(step, first, home + asWord(rest), last);
    }
  }
  return undefined;
}

function missingFolder(step: Step): string | undefined {
  const { program, operands } = step;
  if (!agrees(step, NO_FILE)) return undefined;
  const copies = /^(?:cp|mv)$/.test(program) && !operands.slice(0, -1).some((word) => isMissing(pathOf(step, word)));
  const written = step.redirects.find(({ operator }) => operator.text.includes(">"))?.target;
  for (const word of [written, copies || /^(?:touch|tee)$/.test(program) ? operands.at(-1) : undefined]) {
    const text = word?.text.endsWith("/") ? word.text.slice(0, -1) : dirname(word?.text ?? "");
    if (!word || /['"\\]|^-/.test(word.text)) continue;
    const folder = { ...word, text };
    const path = pathOf(step, folder);
    if (!path || !isMissing(path)) continue;
    const meant = pathMeantBy(step, folder, isFolder);
    if (meant) return replace(step, word, meant + word.text.slice(text.length));
    if (step.hasSudo || !cannotWrite(path)) return runFirst(step, `mkdir -p ${text}`);
  }
  return undefined;
}

function notExecutable(step: Step): string | undefined {
  const [word] = step.words;
  const path = pathOf(step, word);
  if (!path || !step.program.includes("/") || !isFile(path) || !isDenied(path, constants.X_OK)) return undefined;
  if (step.status !== 126 && !agrees(step, /permission denied|not (?:an )?executable|not found/i)) return undefined;
  const ending = /\.(\w+)$/.exec(path)?.[1];
  if (!ending || ending === "sh" || textOf(path).startsWith("#!")) return runFirst(step, `chmod +x ${word.text}`);
  const interpreter = INTERPRETERS[ending];
  return interpreter && isInstalled(interpreter, step.machine)
    ? rename(step, `${interpreter} ${word.text}`)
    : undefined;
}

/** A file of this folder that was typed as if it were on PATH. */
export function localProgram(step: Step): string | undefined {
  const [word] = step.words;
  if (step.program.includes("/")) return undefined;
  if (isFile(`node_modules/.bin/${step.program}`)) return rename(step, `npx ${word.text}`);
  if (!isFile(step.program)) return undefined;
  const interpreter = INTERPRETERS[/\.(\w+)$/.exec(step.program)?.[1] ?? ""];
  const hasShebang = textOf(step.program).startsWith("#!");
  if (!isDenied(step.program, constants.X_OK)) return rename(step, `./${word.text}`);
  if (hasShebang) return runFirst({ ...step, line: rename(step, `./${word.text}`) }, `chmod +x ${word.text}`);
  return interpreter && rename(step, `${interpreter} ${word.text}`);
}

function needsRecursion(step: Step): boolean {
  const { program, operands } = step;
  const sources = /cp$/.test(program) ? operands.slice(0, -1) : operands.slice(Number(program === "grep"));
  const hasFolder = sources.some((word) => isFolder(pathOf(step, word)));
  const isRecursive = hasOption(step, program === "cp" ? "rRa" : "rR", "--recursive");
  return !isRecursive && agrees(step, A_FOLDER) && (hasFolder || step.output.includes(`${program}: `));
}

const onlyOperand = (step: Step): string | undefined =>
  step.args.length === 1 ? pathOf(step, step.operands[0]) : undefined;

export const FILE_RULES: readonly Rule[] = [
  { why: "The file is not marked as a program.", mend: notExecutable },
  {
    programs: [...READERS, ...RUNNERS, "cp", "mv", "rm"],
    why: "A name with a space needs quotes.",
    mend: (step) => agrees(step, /no such|too many|not in pwd|not a dir|can't open/i) && unquotedSpace(step),
  },
  {
    programs: ["mkdir"],
    why: "The parent folder does not exist, and `-p` makes it.",
    mend: (step) =>
      agrees(step, NO_FILE) &&
      !hasOption(step, "p", "--parents") &&
      step.operands.some((word) => isMissing(dirname(pathOf(step, word) ?? "/"))) &&
      addOption(step, "-p"),
  },
  {
    programs: names("rm cp scp grep"),
    why: "That is a folder. With `-r`, the command applies to everything in it.",
    mend: (step) => needsRecursion(step) && addOption(step, "-r"),
  },
  {
    programs: ["cd"],
    why: "That is a file, so this goes to its folder.",
    mend: (step) => {
      const text = step.operands[0]?.text ?? "";
      const isElsewhere = isFile(onlyOperand(step)) && dirname(text) !== "." && !/['"]/.test(text);
      return isElsewhere && agrees(step, /not a directory/i) && rewriteStep(step, `cd ${dirname(text)}`);
    },
  },
  {
    programs: names("cat less more head tail"),
    why: "That is a folder, which `ls` lists.",
    mend: (step) => agrees(step, A_FOLDER) && isFolder(onlyOperand(step)) && rename(step, "ls"),
  },
  {
    why: "That is a folder, not a program.",
    mend: (step) =>
      step.status === 126 &&
      step.args.length === 0 &&
      step.program.includes("/") &&
      isFolder(pathOf(step, step.words[0])) &&
      rename(step, `cd ${step.words[0].text}`),
  },
  {
    programs: ["chmod"],
    why: "The mode comes before the file.",
    mend: (step) =>
      step.args.length === 2 &&
      /^(?:[0-7]{3,4}|[ugoa]*[+=][rwx]+)$/.test(step.args[1] ?? "") &&
      !isMissing(pathOf(step, step.words[1])) &&
      rewriteStep(step, `chmod ${step.args[1]} ${step.words[1]?.text}`),
  },
  { why: "That path does not exist, but one much like it does.", mend: misspeltPath },
  { why: "The folder to write in does not exist.", mend: missingFolder },
];
