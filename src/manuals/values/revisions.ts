import { code, count, either, forms, table } from "./wording.ts";

const SPECIAL = table(
  "HEAD,@ the current commit|FETCH_HEAD what was last fetched|ORIG_HEAD where HEAD was before the last reset, merge or rebase|MERGE_HEAD the commit being merged",
);
const named = (text: string): string => revision(text || "HEAD") ?? code(text);

/** Only a word whose form shows it to be a revision. A plain name could as well be a file. */
export const revision = either(
  SPECIAL,
  forms(
    [
      /^((?:[\w@][^\s:]*?)?)(?<!\/)\.\.\.([^\s./][^\s:]*|)$/,
      (left, right): string => `what ${named(left)} and ${named(right)} do not share, since they diverged`,
    ],
    [
      /^((?:[\w@][^\s:]*?)?)(?<!\/)\.\.([^\s./][^\s:]*|)$/,
      (left, right): string | undefined =>
        left || right ? `from ${named(left)}, not included, to ${named(right)}` : undefined,
    ],
    [/^([\w@][^\s:]*):(\S+)$/, (commit, path): string => `the file ${code(path)} as it is in ${named(commit)}`],
    [/^(\S+)~(\d*)$/, (base, back): string => `${count(back || 1, "commit")} before ${named(base)}`],
    [
      /^(\S+)\^([1-9]?)$/,
      (base, which): string => `${which > "1" ? `parent ${which}` : "the parent"} of ${named(base)}`,
    ],
    [/^stash@\{(\d+)\}$/, "stash $1, where 0 is the newest"],
    [/^@\{-(\d+)\}$/, "the branch that was checked out $1 back"],
    [/^(\S*)@\{(?:u|upstream)\}$/, (branch) => `the upstream of ${branch ? code(branch) : "the current branch"}`],
    [
      /^(\S*)@\{(\d+)\}$/,
      (name, back) => `where ${name ? code(name) : "the current branch"} was ${count(back, "move")} ago`,
    ],
    [
      /^(\S*)@\{(\d+\.\w+\.ago|yesterday)\}$/,
      (name, when) => `where ${name ? code(name) : "the current branch"} was ${when.replaceAll(".", " ")}`,
    ],
    [/^(origin|upstream)\/([\w./-]+)$/, "the branch `$2` of the remote `$1`, as last fetched"],
    [/^(?=.*\d)(?=.*[a-f])([\da-f]{7,40})$/, "the commit `$1`"],
  ),
);

/** `git diff` compares two ends, so its dots do not mean what they mean to `git log`. */
export const comparison = either(
  forms([
    /^((?:[\w@][^\s:]*?)?)(?<![/.])(\.{2,3})([^\s./][^\s:]*|)$/,
    (left, dots, right): string | undefined => {
      if (!left && !right) return undefined;
      return dots === ".."
        ? `the changes from ${named(left)} to ${named(right)}`
        : `the changes on ${named(right)} since it diverged from ${named(left)}`;
    },
  ]),
  revision,
);

/** Where git wants one commit, three dots name the merge base. */
export const startingPoint = either(
  forms([
    /^((?:[\w@][^\s:]*?)?)(?<!\/)\.\.\.([^\s./][^\s:]*|)$/,
    (left, right): string => `the commit where ${named(left)} and ${named(right)} diverged`,
  ]),
  revision,
);

export const refspec = (isPush: boolean) =>
  forms(
    [
      /^(\+?)([^\s:]*):([^\s:]+)$/,
      (force, from, to) => {
        if (!from) return isPush ? `delete ${code(to)} on the remote` : undefined;
        return `${isPush ? `push ${code(from)} to the remote's` : `fetch the remote's ${code(from)} into`} ${code(to)}${force && ", by force"}`;
      },
    ],
    [/^\+(\S+)$/, "the branch `$1`, updated by force"],
    [/^HEAD$/, isPush ? "the current branch" : "the remote's default branch"],
    [/^([\w./-]+)$/, "the branch or tag `$1`"],
  );
