import type { Danger } from "./danger.ts";

const DISCARDS = "can discard work";

/** Version control. */
export const GIT_DANGERS: readonly Danger[] = [
  { programs: "git", verbs: "push", flags: "-f --force --force-with-lease --mirror --prune", does: "forces a push" },
  { programs: "git", verbs: "push", flags: "-d --delete", does: "deletes a remote branch" },
  { programs: "git", verbs: "push", text: / [+:]\S/, does: "forces a push" },
  { programs: "git", verbs: "reset", flags: "--hard --merge", does: DISCARDS },
  { programs: "git", verbs: "clean", unless: "-n --dry-run", does: "deletes files" },
  { programs: "git", verbs: "rm", unless: "-n --dry-run --cached", does: "deletes files" },
  { programs: "git", verbs: "restore", unless: "-S --staged", does: DISCARDS },
  { programs: "git", verbs: "restore", text: / (?:-S?W|--w)/, does: DISCARDS },
  { programs: "git", verbs: "checkout", text: / (?:--|\.\S*|\S*\*\S*|\S+\.[a-z]+|\S+\/)(?: |$)/, does: DISCARDS },
  { programs: "git", verbs: "checkout", text: /checkout [^-]\S* [^-]/, does: DISCARDS },
  { programs: "git", verbs: "read-tree checkout-index", flags: "--reset -f --force", does: DISCARDS },
  {
    programs: "git",
    verbs: "lfs",
    text: /lfs (?:prune|migrate (?:import|export))/,
    does: "rewrites history or deletes files",
  },
  { programs: "bfg git-filter-repo", unless: "--analyze", does: "rewrites history" },
  { programs: "hg svn", text: /^(?:revert|strip|(?:update|up) .*(?:-C|--clean))/, does: DISCARDS },
  { programs: "git", verbs: "checkout switch", flags: "-B -C --discard-changes --ours --theirs", does: DISCARDS },
  { programs: "git", verbs: "checkout switch branch tag mv fetch pull submodule", flags: "-f --force", does: DISCARDS },
  { programs: "git", verbs: "branch tag update-ref", flags: "-d -D -M --delete", does: "deletes a branch or tag" },
  {
    programs: "git",
    verbs: "stash reflog worktree",
    text: /(?:stash|reflog|worktree) (?:drop|clear|expire|delete|remove)\b/,
    does: DISCARDS,
  },
  { programs: "git", verbs: "gc", flags: "--prune", does: DISCARDS },
  {
    programs: "git",
    verbs: "rebase filter-branch filter-repo prune",
    unless: "--continue --abort --show-current-patch --analyze",
    does: "rewrites history",
  },
  { programs: "git", verbs: "commit", flags: "--amend", does: "rewrites history" },
  { programs: "git", text: /-c alias\.|submodule foreach|bisect run/, does: "runs commands that cannot be checked" },
];
