import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import * as t from "typanion";
import { commandsOf, PACKAGE_MANAGERS, type Recipe } from "../../src/manuals/howto/recipe.ts";
import { messageOf } from "../../src/system/errors.ts";
import { ROOT } from "../dist/project.ts";

/** A recipe as it is written, with its phrasings and its test. */
export interface Task extends Recipe {
  ask: string[];
  given?: string;
  prints?: string;
  then?: string;
}

export interface Chapter {
  setup?: string;
  task: Task[];
}

const FOLDER = join(ROOT, "cookbook");
const isText = t.cascade(t.isString(), t.hasMinLength(1));
const TEXT_FIELDS = ["run", "bsd", "given", "prints", "then", ...PACKAGE_MANAGERS];
const isTask = t.isObject({
  ...Object.fromEntries(TEXT_FIELDS.map((name) => [name, t.isOptional(isText)])),
  does: t.cascade(t.isString(), t.matchesRegExp(/^.+$/)),
  ask: t.cascade(t.isArray(isText), t.hasMinLength(2)),
  or: t.isOptional(t.isArray(isText)),
  effect: t.isOptional(t.isEnum(["changes", "destroys"] as const)),
  common: t.isOptional(t.isBoolean()),
});
const isChapter = t.isObject({ setup: t.isOptional(t.isString()), task: t.isArray(isTask) });

export function chapterNames(): string[] {
  return (existsSync(FOLDER) ? readdirSync(FOLDER) : []).filter((name) => name.endsWith(".toml")).sort();
}

function faultsOf(task: Task): string[] {
  if (commandsOf(task).length === 0) return [`"${task.does}" has no command`];
  return (task.prints ?? task.then) && !task.run ? [`"${task.does}" has a test but no run`] : [];
}

/** Throws an error that names the file and each fault in it. */
export function readChapter(name: string): Chapter {
  const errors: string[] = [];
  try {
    const chapter: unknown = parse(readFileSync(join(FOLDER, name), "utf8"));
    if (isChapter(chapter, { errors })) {
      errors.push(...chapter.task.flatMap(faultsOf));
      if (errors.length === 0) return chapter;
    }
  } catch (error) {
    errors.push(messageOf(error));
  }
  throw new Error(`cookbook/${name}: ${errors.join("; ")}`);
}
