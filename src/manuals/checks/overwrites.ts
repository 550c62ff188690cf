import { lstatSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { familyOf, OUTPUT_OPTIONS } from "../../shell/dangers/programs.ts";
import type { Word } from "../../shell/syntax.ts";
import { isListed } from "../../shell/wrappers.ts";
import { homeFolder, type Machine } from "../../system/paths.ts";
import type { Annotation, ProgramUse } from "../annotate/annotation.ts";
import { isRehearsal } from "./harm.ts";
import { isSensitive } from "./permissions.ts";
import { hasFlag, isVariable, runsElsewhere } from "./uses.ts";

const HOLDS_NOTHING = /^(?:\/dev\/(?:null|zero|stdout|stderr|tty|fd\/[12])$|>\()/;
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
  if (isListed("cp mv rsync scp", name)) {
    const target = operands.at(-1);
    const isLocal = name === "cp" || name === "mv";
    const asksFirst = isLocal && hasFlag(use, "-n --no-clobber -i --interactive") && !hasFlag(use, "-f --force");
    if (asksFirst || isRehearsal(use) || (!isLocal && operands.length < 2 && !isFedNames)) return [];
    if (
      !target ||
      isFedNames ||
      hasFlag(use, isLocal ? "-t --target-directory -T --parents" : "-R --relative --files-from")
    )
      return [unknown];
    if (!isLocal && target.value.includes(":")) return [{ target: { ...target, isExpanded: true, text: "" }, use }];
    // rsync copies what `a/` holds, under names that the line does not show.
    const sources = operands.slice(0, -1).map((source) => ({
      ...source,
      value: isLocal ? source.value : source.value.replace(/.*:/, "").replace(/\/$|^$/, "/."),
    }));
    return [{ target, use, sources }];
  }
  if (isListed("convert magick", name) || (name === "ffmpeg" && hasFlag(use, "-y"))) {
    const target = args.findLast(({ value }) => value !== "-y");
    const writes =
      target &&
      (/\.\w+$/.test(target.value) || isVariable(target, use)) &&
      args.length > 1 &&
      !isListed("identify mogrify", args[0]?.value ?? "");
    return writes ? [{ target, use }] : [];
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

/** Moving these away breaks the system or the account, wherever they go. */
function removals(use: ProgramUse): string[] {
  if (familyOf(use.name) !== "mv") return [];
  const target = use.operands.at(-1)?.value;
  const isVital = (path: string): boolean =>
    isSensitive(path) || /^(?:~|\$HOME|\/home\/[^/]+)\/?\*?$|^\/var\/lib\//.test(path);
  const lost = use.operands.slice(0, -1).filter(({ value }) => target === "/dev/null" || isVital(value));
  return lost.map(({ value }) => `mv takes ${value} away`);
}

/** Whether the line also reads the file, as in `sort a > a`, and so expects it to exist. */
function isOriginal({ target, use }: Write, { programs }: Annotation): boolean {
  const readers = use
    ? [use]
    : programs
        .filter(({ call }) => call.items.some((item) => "kind" in item && item.redirect?.target === target))
        .flatMap(({ call }) => programs.filter((each) => each.call === call || call.pipedFrom.includes(each.call)));
  const mentions = readers
    .filter(({ name }) => !isListed("echo printf", name))
    .flatMap(({ args }) => args)
    .filter(({ value }) => value === target.value);
  return mentions.length > (use ? 1 : 0);
}

/** A reason for each file that the line may overwrite. A file that surely does not exist yet has nothing to lose. */
export function overwrites(annotation: Annotation, machine: Machine): string[] {
  const { programs } = annotation;
  const movers = programs.filter(
    (use) => isListed(MOVES_PATHS, use.name) || hasFlag(use, "-execdir -okdir --chdir") || use.name === "su",
  );
  const lost = [...redirectWrites(annotation), ...programs.flatMap(writesOf)].flatMap((write) => {
    const { value } = write.target;
    if (HOLDS_NOTHING.test(value)) return [];
    if (write.sources?.some((source) => source.value === "/dev/null")) return [`empties ${value}`];
    if (isSensitive(value)) return [`writes to ${value}`];
    const pathsMove = movers.some((mover) => mover !== write.use);
    const isFree = !pathsMove && isNew(write, machine) && !isOriginal(write, annotation);
    return write.appends || isFree ? [] : [`can overwrite ${value}`];
  });
  return [...lost, ...programs.flatMap(removals)];
}
