import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project.ts";

/** Fills each `@@name@@` of a file in installers/. The caller quotes the values for that file's language. */
export function fillTemplate(file: string, values: Readonly<Record<string, string>>): string {
  return readFileSync(join(ROOT, "installers", file), "utf8").replace(/@@(\w+)@@/g, (_, name: string) => {
    const value = values[name];
    if (value === undefined) throw new Error(`installers/${file} asks for ${name}, which has no value`);
    return value;
  });
}
