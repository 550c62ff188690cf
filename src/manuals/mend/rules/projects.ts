import { dirname, join, resolve } from "node:path";
import type { Token } from "../../../shell/init/tokens.ts";
import { entriesOf, isFile, isFolder, isMissing, nameMeantBy, textOf } from "./paths.ts";
import { addOption, agrees, append, hasOption, names, type Rule, replace, type Step } from "./rule.ts";

const PLAIN_NAME = /^\w[\w./:-]*$/;
const OTHER_DEFAULT = new Map([
  ["master", "main"],
  ["main", "master"],
]);
const NPM_VERBS =
  /^(?:start|stop|restart|test|install|ci|publish|pack|version|update|audit|link|init|exec|run|docs|prune|diff|config)$/;

/** The folder that holds the repository's refs, which a linked work tree shares. */
function gitFolder(from = resolve(".")): string | undefined {
  const own = join(from, ".git");
  if (isFolder(own)) return own;
  const linked = /^gitdir: (.+)/.exec(textOf(own))?.[1];
  if (linked) return resolve(from, linked, textOf(resolve(from, linked, "commondir")).trim());
  return dirname(from) === from ? undefined : gitFolder(dirname(from));
}

function refNames(folder: string): string[] {
  const loose = entriesOf(join(folder, "refs"), true).filter((name) => isFile(join(folder, "refs", name)));
  const packed = textOf(join(folder, "packed-refs")).match(/(?<= refs\/).+/g) ?? [];
  const short = [...loose, ...packed].flatMap((ref) => [
    ref.replace(/^\w+\//, ""),
    ref.replace(/^(?:remotes\/[^/]+|\w+)\//, ""),
  ]);
  return [...new Set(short)];
}

function respell(step: Step, word: Token | undefined, known: readonly string[]): string | undefined {
  if (!word || !PLAIN_NAME.test(word.text) || known.includes(word.text)) return undefined;
  const meant = nameMeantBy(word.text, known);
  return meant && PLAIN_NAME.test(meant) ? replace(step, word, meant) : undefined;
}

function misspeltRef(step: Step): string | undefined {
  const [verb = ""] = step.args;
  const folder = gitFolder();
  const unknown =
    /did not match|invalid (?:reference|upstream)|not something we can|unknown revision|does not (?:match|appear)|find remote ref/;
  if (
    !folder ||
    !agrees(step, unknown) ||
    hasOption(step, "bBcCdDfm", "--force") ||
    step.args.some((arg) => /^--(?:orphan|create|delete|force|$)/.test(arg))
  )
    return undefined;
  const isRemote = /^(?:push|pull|fetch)$/.test(verb);
  if (!isRemote && !/^(?:checkout|switch|merge|rebase|log|diff|show)$/.test(verb)) return undefined;
  const remotes = textOf(join(folder, "config")).match(/(?<=^\[remote ")[^"]+/gm) ?? [];
  const remote = isRemote ? respell(step, step.operands[1], remotes) : undefined;
  const word = step.operands[isRemote ? 2 : 1];
  if (remote || !word || !isMissing(word.text)) return remote;
  const refs = refNames(folder);
  const other = OTHER_DEFAULT.get(word.text);
  return other && refs.includes(other) && !refs.includes(word.text)
    ? replace(step, word, other)
    : respell(step, word, refs);
}

/** git ends with status 128 when a bare `git push` has nowhere to go. */
function missingUpstream(step: Step): string | undefined {
  const folder = gitFolder();
  if (!folder || step.output || !step.isAlone || step.status !== 128 || step.args.join(" ") !== "push")
    return undefined;
  // A linked work tree is on another branch than the shared folder names.
  if (!resolve(".").startsWith(dirname(folder)) || isFile(".git")) return undefined;
  const branch = /^ref: refs\/heads\/(.+)/.exec(textOf(join(folder, "HEAD")))?.[1] ?? "";
  const config = textOf(join(folder, "config"));
  const isUntracked = config.includes('[remote "origin"]') && !config.includes(`[branch "${branch}"]`);
  return isUntracked && PLAIN_NAME.test(branch) ? append(step, `--set-upstream origin ${branch}`) : undefined;
}

function scriptNames(): string[] {
  try {
    return Object.keys(JSON.parse(textOf("package.json").trim()).scripts ?? {});
  } catch {
    return [];
  }
}

function makeTargets(): string[] {
  const text = ["GNUmakefile", "makefile", "Makefile"].map(textOf).join("\n");
  return (text.match(/^\w[\w ./-]*(?=:(?!=))/gm) ?? []).flatMap(names);
}

export const PROJECT_RULES: readonly Rule[] = [
  { programs: ["git"], why: "The branch has no upstream yet.", mend: missingUpstream },
  {
    programs: ["git"],
    why: "The repository has no such branch or remote, but has one much like it.",
    mend: misspeltRef,
  },
  {
    programs: names("npm pnpm yarn bun"),
    why: "package.json has no such script, but has one much like it.",
    mend: (step) =>
      step.args[0] === "run" &&
      agrees(step, /missing script|not found/i) &&
      respell(step, step.operands[1], scriptNames()),
  },
  {
    programs: ["npm"],
    why: "npm starts a script with `run`.",
    mend: (step) => {
      const [verb = ""] = step.args;
      return (
        !NPM_VERBS.test(verb) &&
        scriptNames().includes(verb) &&
        agrees(step, /unknown command/i) &&
        addOption(step, "run")
      );
    },
  },
  {
    programs: ["make"],
    why: "The makefile has no such target, but has one much like it.",
    mend: (step) =>
      agrees(step, /no rule to make/i) &&
      !hasOption(step, "Cf", "--directory") &&
      step.operands.map((word) => isMissing(word.text) && respell(step, word, makeTargets())).find(Boolean),
  },
];
