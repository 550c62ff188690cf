import { lstatSync, statSync } from "node:fs";
import { basename, join, posix, resolve } from "node:path";
import { familyOf, OUTPUT_OPTIONS } from "../../shell/dangers.ts";
import type { Word } from "../../shell/syntax.ts";
import { isListed } from "../../shell/wrappers.ts";
import { homeFolder, type Machine } from "../../system/paths.ts";
import type { Annotation, ProgramUse } from "../annotate/annotation.ts";
import { hasFlag, isVariable, runsElsewhere } from "./uses.ts";

const HOLDS_NOTHING = /^(?:\/dev\/(?:null|zero|stdout|stderr|tty|fd\/[12])$|>\()/;
/** Even a new file or an added line here changes how the system or the user's account behaves. */
const SENSITIVE =
  /^\/(?:dev|etc|proc|sys|boot|usr|s?bin|lib|System)\/|(?:^|\/)\.(?:ssh\/|(?:bash|zsh)rc$|\w*profile$|zshenv$)/;
/** After one of these, a path may no longer lead where it does now. */
const MOVES_PATHS = "cd pushd popd ln mv mount";

interface Write {
  readonly target: Word;
  readonly appends?: boolean;
  readonly use?: ProgramUse;
  /** What is copied, if the target turns out to be a folder. */
  readonly sources?: readonly Word[];
}

function optionTargets(use: ProgramUse, names: string): Word[] {
  return use.args.flatMap((word, at) =>
    names.split(" ").flatMap((name): Word[] => {
      const dash = use.name === "tar" && at === 0 ? "-?" : "-";
      const isLetter = name.length === 2;
      const start = new RegExp(isLetter ? `^${dash}[A-Za-z]*?${name[1]}` : `^${name}(?:=|$)`).exec(word.value)?.[0];
      if (start === undefined || !hasFlag(use, name)) return [];
      const target = start === word.value ? use.args[at + 1] : { ...word, value: word.value.slice(start.length) };
      return target && target.value !== "-" ? [target] : [];
    }),
  );
}

function writesOf(use: ProgramUse): Write[] {
  const name = familyOf(use.name);
  const { operands, args, word } = use;
  const isFedNames = isListed("xargs parallel", use.parent?.name ?? "");
  const unknown: Write = { target: { ...word, value: "files", isExpanded: true }, use };
  if (name === "tee") {
    const appends = hasFlag(use, "-a --append");
    return isFedNames ? [unknown] : operands.map((target) => ({ target, use, appends }));
  }
  if (name === "cp" && !hasFlag(use, "-n --no-clobber")) {
    const target = operands.at(-1);
    const isUnclear = !target || isFedNames || hasFlag(use, "-t --target-directory -T --parents");
    return [isUnclear ? unknown : { target, use, sources: operands.slice(0, -1) }];
  }
  if (name === "dd") {
    // A mistyped `of=` is too costly to go by whether the file exists.
    const outputs = args.filter(({ value }) => value.startsWith("of="));
    return outputs.map((arg) => ({ target: { ...arg, value: arg.value.slice(3), isExpanded: true, text: "" }, use }));
  }
  const names = name === "tar" && hasFlag(use, "-c --create") ? "-f --file" : OUTPUT_OPTIONS.get(name);
  return names ? optionTargets(use, names).map((target) => ({ target, use })) : [];
}

function redirectWrites({ redirects }: Annotation): Write[] {
  return redirects.flatMap(({ operator, target, parent }) => {
    if (!target || !operator.includes(">") || (operator === ">&" && /^(?:\d+-?|-)$/.test(target.value))) return [];
    // The redirect belongs to a script that `parent` starts, so it shares that script's place and placeholders.
    return [{ target, appends: operator.endsWith(">>"), use: parent && { ...parent, parent } }];
  });
}

function isNew({ target, use, sources = [] }: Write, machine: Machine): boolean {
  if (isVariable(target, use) || (use && runsElsewhere(use)) || /^[!~](?!\/)/.test(target.value)) return false;
  const path = resolve(target.value.replace(/^~(?=\/)/, () => homeFolder(machine)));
  const isAbsent = (file: string): boolean => !lstatSync(file, { throwIfNoEntry: false });
  try {
    if (isAbsent(path)) return true;
    const isAdded = (source: Word): boolean => !isVariable(source, use) && isAbsent(join(path, basename(source.value)));
    return sources.length > 0 && statSync(path).isDirectory() && sources.every(isAdded);
  } catch {
    return false;
  }
}

/** A reason for each file that the line may overwrite. A file that surely does not exist yet has nothing to lose. */
export function overwrites(annotation: Annotation, machine: Machine): string[] {
  const { programs } = annotation;
  const pathsMove = programs.some(
    (use) => isListed(MOVES_PATHS, use.name) || hasFlag(use, "-execdir -okdir --chdir") || use.name === "su",
  );
  return [...redirectWrites(annotation), ...programs.flatMap(writesOf)].flatMap((write) => {
    const { value } = write.target;
    if (HOLDS_NOTHING.test(value)) return [];
    if (SENSITIVE.test(posix.normalize(value))) return [`writes to ${value}`];
    return write.appends || (!pathsMove && isNew(write, machine)) ? [] : [`can overwrite ${value}`];
  });
}
