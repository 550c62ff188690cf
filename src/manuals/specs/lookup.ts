import type { Entry, Manual, Option } from "../manual.ts";
import type { Archive, Spec, SpecOperand, SpecOption } from "./archive.ts";

function followLink(spec: Spec, archive: Archive): Spec {
  const linked = spec.link === undefined ? undefined : archive.read(spec.link);
  return linked ? { ...spec, ...linked, description: spec.description || linked.description } : spec;
}

function toOption({ names, description, value, valueName }: SpecOption): Option {
  const placeholder = value === "optional" ? ` [${valueName}]` : value ? ` ${valueName}` : "";
  const term = names.join(", ") + placeholder;
  return { term, description, heading: "OPTIONS", names, value: value ?? "none", valueName };
}

function operandUsage({ name, optional, repeats }: SpecOperand): string {
  return `${optional ? `[${name}]` : name}${repeats ? "..." : ""}`;
}

function toManual(name: string, spec: Spec, inherited: readonly SpecOption[]): Manual {
  const { description, operands = [], subcommands = [] } = spec;
  const switches = [...(spec.options ?? []), ...inherited].map(toOption);
  const isDashed = ({ names }: Option): boolean => names.some((spelling) => spelling.startsWith("-"));
  const options = switches.filter(isDashed);
  const entries: Entry[] = [
    ...switches.filter((option) => !isDashed(option)),
    ...operands.map((operand) => ({ term: operand.name, description: operand.description, heading: "ARGUMENTS" })),
  ];
  const usage = [name, options.length > 0 && "[OPTIONS]", subcommands.length > 0 && "[COMMAND]"];
  return {
    name,
    source: { kind: "spec" },
    summary: description || `The ${name} command, which its spec does not describe`,
    synopsis: [...usage.filter(Boolean), ...operands.map(operandUsage)].join(" "),
    description: "",
    options,
    entries: entries.filter((entry) => entry.description !== ""),
    subcommands: subcommands.map(({ names, description: summary }) => ({ names, summary })),
  };
}

/** Unpacks only the specs on the way to the last word. */
export function specManual(words: readonly string[], archive: Archive): Manual | undefined {
  const [command = "", ...path] = words;
  const root = archive.read(command);
  if (!root) return undefined;
  let spec = followLink(root, archive);
  const inherited: SpecOption[] = [];
  for (const word of path) {
    const child = spec.subcommands?.find(({ names }) => names.includes(word));
    if (!child) return undefined;
    inherited.unshift(...(spec.options ?? []).filter((option) => option.persistent));
    spec = followLink(child, archive);
  }
  return toManual(words.join(" "), spec, inherited);
}
