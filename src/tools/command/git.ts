// The uses of git that run unasked.
import { existsSync } from "node:fs";
import type { Env } from "../../system/host.ts";
import type { PathRule } from "../paths.ts";
import { isPlainFormat, openRepository, type Repository } from "./git-repository.ts";
import type { Launch } from "./process.ts";

const anyOf = (...pieces: string[]): RegExp => new RegExp(`^(?:${pieces.join("|")})$`);

/** Subcommands that show no file's text, with every word that they may be given. */
const LISTINGS: Record<string, RegExp> = {
  status: anyOf(
    "-[sb]+|-u(?:no|all|normal)?|--(?:short|branch|long|ignored|porcelain(?:=v?[12])?)",
    "--untracked-files(?:=(?:no|all|normal))?|\\.",
  ),
  branch: anyOf("-[arv]+|--(?:all|remotes|list|verbose|show-current|no-color)|--sort=-?(?:committerdate|refname)"),
  tag: anyOf("-l|--list|--sort=-?(?:creatordate|v:refname|version:refname)"),
  remote: anyOf("-v|--verbose"),
  "rev-parse": anyOf("HEAD|--(?:abbrev-ref|short|show-toplevel|is-inside-work-tree)"),
  "ls-files": anyOf("--cached"),
};

const SUMMARY = anyOf("-s|--(?:no-patch|stat|shortstat|numstat|name-only|name-status)");
const PATCH = anyOf("-p|--patch|-U\\d+|--unified=\\d+");
const LOOK = anyOf("-w|--(?:no-color|color=never|oneline|decorate|no-decorate|abbrev-commit)|--date=[a-z-]+");
const FORMAT = /^--(?:format|pretty)=(.*)$/;
/** Options that choose what is compared, or which commits are shown. */
const CHOICES: Record<string, RegExp> = {
  diff: anyOf("--cached|--staged"),
  show: anyOf("-1"),
  log: anyOf(
    "-n?\\d+|--(?:all|graph|reverse|merges|no-merges|first-parent)",
    "--(?:max-count|since|until|after|before|author|grep)=.+",
  ),
};
const TAKES_VALUE = /^(?:-n|--(?:max-count|since|until|after|before|author|grep))$/;
const WHOLE_FILES = "-U1000000";
const NO_PROGRAMS = ["--no-ext-diff", "--no-textconv"];

interface Parsed {
  options: string[];
  revisions: string[];
  paths: string[];
}

/** A blob's or a tree's id would show text whose path cannot be judged. */
async function namesCommits(word: string, { query }: Repository): Promise<boolean> {
  const ends = word.split(/\.{2,3}/).filter(Boolean);
  if (!/^[\w@][\w@{}/.~^-]*$/.test(word) || ends.length > 2) return false;
  for (const end of ends) {
    if (end.startsWith("-") || !(await query("rev-parse", "--quiet", "--verify", `${end}^{commit}`))) return false;
  }
  return true;
}

async function parse(
  name: string,
  words: string[],
  repository: Repository,
  rule: PathRule,
): Promise<Parsed | undefined> {
  const parsed: Parsed = { options: [], revisions: [], paths: [] };
  const mayRead = (path: string): boolean => !/^[:/]|(?:^|\/)\.\.(?:\/|$)/.test(path) && rule(path) === undefined;
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (TAKES_VALUE.test(word)) word += `${word === "-n" ? "" : "="}${rest.shift() ?? ""}`;
    const [, revision = word, path] = (name === "show" && /^(.+?):(.+)$/.exec(word)) || [];
    if (word === "--") parsed.paths.push(...rest.splice(0));
    else if (word.startsWith("-")) parsed.options.push(word);
    else if (path && (revision.includes("..") || /[{}]/.test(revision) || !mayRead(path))) return undefined;
    else if (await namesCommits(revision, repository)) parsed.revisions.push(word);
    else if (!path && mayRead(word) && existsSync(word)) parsed.paths.push(word);
    else return undefined;
  }
  const isListed = (option: string): boolean => {
    const format = FORMAT.exec(option)?.[1];
    return format === undefined
      ? [SUMMARY, PATCH, LOOK, CHOICES[name]].some((form) => form?.test(option))
      : isPlainFormat(format);
  };
  return parsed.options.every(isListed) && parsed.paths.every(mayRead) ? parsed : undefined;
}

/** The arguments for `diff`, `log` or `show`, if every file whose text they would show may be read. */
async function historyArguments(
  name: string,
  words: string[],
  repository: Repository,
  rule: PathRule,
): Promise<string[] | undefined> {
  const parsed = await parse(name, words, repository, rule);
  if (!parsed) return undefined;
  const { options, revisions, paths } = parsed;
  const has = (form: RegExp): boolean => options.some((option) => form.test(option));
  const choices = options
    .filter((option) => CHOICES[name]?.test(option))
    .map((option) => (option === "--graph" ? "--topo-order" : option));
  const changed = (how: string, of = revisions): Promise<string[] | undefined> => {
    const merges = name === "diff" ? [] : ["--format=", "--no-notes", "-m"];
    return repository.query(
      name,
      ...NO_PROGRAMS,
      ...choices,
      ...merges,
      "--no-renames",
      "-z",
      how,
      ...of,
      "--",
      ...paths,
    );
  };
  const commits = revisions.filter((revision) => !revision.includes(":"));
  const showsOnlyFiles = commits.length === 0 && revisions.length > 0;
  const showsPatch = !showsOnlyFiles && (has(PATCH) || (name !== "log" && !has(SUMMARY)));
  if (showsPatch) {
    // With three commits, diff combines them and lists fewer names than it draws on.
    if (name === "diff" && commits.length > 2) return undefined;
    // --grep also searches notes, but only when they are shown, so the listing could choose other commits.
    if (has(/^--grep/)) return undefined;
    const files = await changed("--name-only", commits);
    // A tag's message, or a line break between commits, can stand before a name.
    const names = new Set(files?.flatMap((file) => [file, ...file.split("\n").slice(-1)]));
    if (!files || [...names].some((file) => rule(file) !== undefined)) return undefined;
  }
  if (showsPatch || commits.length < revisions.length) {
    // A hunk or a filter can show the middle of a private key, which masking would miss.
    const whole = await changed(WHOLE_FILES);
    if (!whole || whole.some((text) => /-BEGIN [A-Z ]*PRIVATE KEY/.test(text))) return undefined;
  }
  const left: string[] = [];
  if (name === "diff" && has(/^--name-/)) {
    // With the index not refreshed, these list files that were only touched. --numstat compares the text.
    const [listed, counted] = [await changed("--name-only"), await changed("--numstat")];
    if (!listed || !counted) return undefined;
    const differing = new Set(counted.map((line) => line.replace(/^\S+\t\S+\t/, "")));
    left.push(...listed.filter((file) => !differing.has(file)).map((file) => `:(exclude,literal)${file}`));
  }
  return [name, ...NO_PROGRAMS, ...options, ...revisions, "--", ...paths, ...left];
}

export async function gitLaunch(git: string, given: string[], env: Env, rule: PathRule): Promise<Launch | undefined> {
  const [name = "", ...words] = given[0] === "--no-pager" ? given.slice(1) : given;
  const isListing = Object.hasOwn(LISTINGS, name) && words.every((word) => LISTINGS[name]?.test(word));
  if ((!isListing && !Object.hasOwn(CHOICES, name)) || rule(".") !== undefined) return undefined;
  const repository = await openRepository(git, env, name === "status" || name === "diff");
  if (!repository || (name === "remote" && repository.hasSignInAddress)) return undefined;
  const argv = isListing ? [name, ...words] : await historyArguments(name, words, repository, rule);
  return argv && repository.launch(argv);
}
