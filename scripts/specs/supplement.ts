import type { Spec, SpecOption } from "../../src/manuals/specs/archive.ts";

/*
 * The files in notes/ are our own, model-written text on commands whose spec is missing, thin or out of date.
 *
 *   [kubectl top pod|pods, kubectl top node] A summary, used where the spec has none
 *   -l --selector QUERY: What the option does
 *
 * A heading lists commands, with other names after a bar. A last word of `*` gives the options to every subcommand
 * below too. A value is in capitals, and in brackets if it counts only within the option's own word.
 */

function toOption(line: string): SpecOption {
  const colon = line.indexOf(": ");
  if (!line.startsWith("-") || colon < 0) throw new Error(`A note is neither a heading nor an option: ${line}`);
  const words = line.slice(0, colon).split(" ");
  const option = { names: words.filter((word) => word.startsWith("-")), description: line.slice(colon + 2) };
  const value = words.find((word) => !word.startsWith("-"));
  if (!value) return option;
  return { ...option, value: value.startsWith("[") ? "optional" : "required", valueName: value.replace(/[[\]]/g, "") };
}

interface Note {
  readonly summary: string;
  readonly options: readonly SpecOption[];
}

/** The spec with a note added at the end of `path`. A linked spec on the way is changed in `specs`. */
function withNote(spec: Spec, path: readonly string[], note: Note, specs: Map<string, Spec>): Spec {
  const linked = spec.link === undefined ? undefined : specs.get(spec.link);
  if (spec.link && linked) {
    specs.set(spec.link, withNote(linked, path, note, specs));
    return spec;
  }
  const [word, ...rest] = path;
  if (!word) {
    const options = [...note.options, ...(spec.options ?? [])];
    return { ...spec, description: spec.description || note.summary, options };
  }
  const names = word.split("|");
  const siblings = spec.subcommands ?? [];
  const old = siblings.find((child) => child.names.some((name) => names.includes(name)));
  const named = { description: "", ...old, names: [...new Set([...(old?.names ?? []), ...names])] };
  const child = withNote(named, rest, note, specs);
  return { ...spec, subcommands: old ? siblings.map((each) => (each === old ? child : each)) : [...siblings, child] };
}

/** Adds the notes to the specs. Where both have an option, the note is found first. */
export function supplement(specs: Map<string, Spec>, notes: string): Map<string, Spec> {
  for (const section of notes.trim().split(/\n(?=\[)/)) {
    const [heading = "", ...lines] = section.split(/\r?\n/).filter((line) => line.trim());
    const [, commands, summary = ""] = /^\[([^\]]+)\] ?(.*)/.exec(heading) ?? [];
    if (!commands) throw new Error(`Notes must start with a heading: ${heading}`);
    for (const command of commands.split(", ")) {
      const [name = "", ...path] = command.replace(/ \*$/, "").split(" ");
      const options = lines
        .map(toOption)
        .map((each): SpecOption => (command.endsWith("*") ? { ...each, persistent: true } : each));
      const spec = specs.get(name) ?? { names: [name], description: "" };
      specs.set(name, withNote(spec, path, { summary, options }, specs));
    }
  }
  return specs;
}
