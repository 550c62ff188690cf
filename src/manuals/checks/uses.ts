import { hasGlob } from "../../shell/expansions.ts";
import type { Word } from "../../shell/syntax.ts";
import { findWrapper, isListed } from "../../shell/wrappers.ts";
import type { ProgramUse } from "../annotate/annotation.ts";

const RUNS_ELSEWHERE = "ssh docker docker-compose podman kubectl chroot nsenter busybox";

/** The programs that start this one, innermost first. */
export function starters({ parent }: ProgramUse): ProgramUse[] {
  return parent ? [parent, ...starters(parent)] : [];
}

/** Whether it runs where this machine's programs, manuals and files say nothing about it. */
export function runsElsewhere(use: ProgramUse): boolean {
  return starters(use).some(({ name }) => isListed(RUNS_ELSEWHERE, name));
}

/** Whether a tool such as `npx` brings the program, perhaps in another version than this machine's manual. */
export function isProvided(use: ProgramUse): boolean {
  return starters(use).some(({ name, subcommands }) => findWrapper([name, ...subcommands])?.provides);
}

/** Whether the shell, or a program such as `xargs`, puts something else in the word's place. */
export function isVariable(word: Word, use?: ProgramUse): boolean {
  const placeholders = (use ? starters(use) : [])
    .flatMap(({ name, options }) => (name === "xargs" || name === "parallel" ? options : []))
    .flatMap(({ name, value }) => (value && isListed("-I -i -J --replace", name) ? [value] : []));
  const isExpanded = word.isExpanded && (!word.text.startsWith("~/") || /[$`{]/.test(word.text));
  return isExpanded || hasGlob(word) || ["{}", ...placeholders].some((mark) => word.value.includes(mark));
}

/** Whether one of the space-separated options is given. With no manual, `-rf` may be two, and `--forc` is `--force`. */
export function hasFlag({ options, args }: ProgramUse, flags: string): boolean {
  const given = options.flatMap(({ name, option }) => {
    if (option) return [name, ...option.names];
    return /^-[^-]/.test(name) ? [name, ...[...name.slice(1)].map((letter) => `-${letter}`)] : [name];
  });
  const typed = args.map(({ value }) => value.split("=", 1)[0] ?? "");
  const isShortFor = (word: string, flag: string): boolean =>
    /^--.{2}/.test(word) && flag.startsWith(word) && !options.some(({ name, option }) => name === word && option);
  return flags
    .split(" ")
    .some((flag) => given.includes(flag) || typed.some((word) => word === flag || isShortFor(word, flag)));
}
