// Whether git can look at the working folder's repository without running a program or reading elsewhere.
import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Env } from "../../system/host.ts";
import { type Launch, runPipeline } from "./process.ts";

export interface Repository {
  launch(words: string[]): Launch;
  /** The output, split at null characters. Undefined if git fails. */
  query(...words: string[]): Promise<string[] | undefined>;
  /** Whether a remote's address holds a user name or a token. */
  hasSignInAddress: boolean;
}

const QUERY_LIMITS = { seconds: 5, bytes: 32 * 1024 * 1024 };
const MOST_ENTRIES = 50_000;

/** These undo the settings in the user's own config that run a program, write, or widen what is shown. */
const OVERRIDES = [
  "core.fsmonitor=",
  "core.hooksPath=/dev/null",
  // `git diff` would write the index even with GIT_OPTIONAL_LOCKS=0: `refresh_index_quietly` in git's builtin/diff.c.
  "diff.autoRefreshIndex=false",
  "diff.submodule=short",
  "status.submoduleSummary=false",
  "log.showSignature=false",
  "log.follow=false",
  "log.diffMerges=separate",
].flatMap((setting) => ["-c", setting]);

const GIT_ENV = {
  GIT_DIR: ".git",
  GIT_WORK_TREE: ".",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_ALLOW_PROTOCOL: "",
  GIT_NO_LAZY_FETCH: "1",
};

/** All that a repository's own config may set. None of it names a program or a file that the listed uses would touch. */
const PLAIN_SETTING = new RegExp(
  `^(?:${[
    "core\\.(?:repositoryformatversion|filemode|bare|logallrefupdates|ignorecase|precomposeunicode|symlinks)",
    "core\\.(?:autocrlf|safecrlf|eol|quotepath|longpaths|untrackedcache|hookspath)",
    "remote\\..+\\.(?:url|pushurl|fetch|push|tagopt|prune|gh-resolved)",
    "branch\\..+\\.[^.]+",
    "submodule\\.(?:active|.+\\.(?:url|active))",
    "(?:user|pull|push|fetch|rebase|rerere|init|color|gc|maintenance|lfs|advice|receive|gui)\\..+",
    "(?:commit|tag)\\.gpgsign|merge\\.(?:ff|conflictstyle)|extensions\\.(?:objectformat|refstorage)",
  ].join("|")})$`,
);

/** A placeholder that checks a signature or describes a commit, for which git starts a program. */
const RUNNING_FORMAT = /%[-+ ]?[G(]/;

/** Whether `.git` is the user's own folder, right here, and leads nowhere else. */
function isSelfContained(): boolean {
  try {
    const stats = lstatSync(".git");
    if (!stats.isDirectory() || stats.uid !== process.getuid?.()) return false;
    if (existsSync(".git/commondir") || existsSync(".git/objects/info/alternates")) return false;
    const folders = [".git"];
    let count = 0;
    for (const folder of folders) {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name);
        if (path === ".git/hooks") continue;
        if (entry.isDirectory()) folders.push(path);
        else if (!entry.isFile() || ++count > MOST_ENTRIES) return false;
      }
    }
    // Even listing the config would read the included file.
    return !/\[\s*include/i.test(readFileSync(".git/config", "latin1"));
  } catch {
    return false;
  }
}

/** Whether comparing the working files would run a filter, enter a submodule with a config of its own, or leave. */
async function comparesPlainly(query: Repository["query"], keys: string[]): Promise<boolean> {
  const isPlain = (entry: string): boolean => {
    const path = entry.slice(entry.indexOf("\t") + 1);
    if (/^\/|(?:^|\/)\.\.(?:\/|$)/.test(path)) return false;
    return !entry.startsWith("160000") || (!path.includes("\ufffd") && !existsSync(join(path, ".git")));
  };
  if (!(await query("ls-files", "--stage", "-z"))?.every(isPlain)) return false;
  const filters = [...new Set(keys.flatMap((key) => /^filter\.(.*)\.\w+$/.exec(key)?.[1] ?? []))];
  if (filters.length === 0) return true;
  if (!filters.every((name) => /^[\w-]+$/.test(name))) return false;
  return (await query("ls-files", "-z", "--", ...filters.map((name) => `:(attr:filter=${name})`)))?.length === 0;
}

/** Undefined when git may not run here unasked. `compares` is for the commands that read the working files. */
export async function openRepository(git: string, env: Env, compares: boolean): Promise<Repository | undefined> {
  if (!isSelfContained()) return undefined;
  const launch = (words: string[]): Launch => ({
    argv: [git, "--no-pager", ...OVERRIDES, ...words],
    env: { ...env, ...GIT_ENV },
  });
  const query: Repository["query"] = async (...words) => {
    const { output, status, exceeded } = await runPipeline(
      [{ ...launch(words), isQuiet: true }],
      new AbortController().signal,
      QUERY_LIMITS,
    );
    return status === 0 && !exceeded ? output.toString().split("\0").filter(Boolean) : undefined;
  };
  const own = await query("config", "--local", "--list", "--name-only", "-z");
  const all = own?.every((key) => PLAIN_SETTING.test(key)) && (await query("config", "--list", "-z"));
  if (!all || all.some((setting) => setting.startsWith("format.pretty\n") && !isPlainFormat(setting.slice(14)))) {
    return undefined;
  }
  const keys = all.map((setting) => setting.split("\n", 1)[0] ?? "");
  if (compares && !(await comparesPlainly(query, keys))) return undefined;
  return {
    launch,
    query,
    hasSignInAddress: all.some((setting) => /^(?:remote|url)\..*https?:\/\/[^/]*@/is.test(setting)),
  };
}

/** Any other name than git's own stands for a format in the config. */
export function isPlainFormat(format: string): boolean {
  return (
    /^(?:oneline|short|medium|full|fuller|reference|raw|t?format:|)$|%/.test(format) && !RUNNING_FORMAT.test(format)
  );
}
