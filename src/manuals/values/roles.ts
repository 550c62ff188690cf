import type { ProgramUse } from "../annotate/annotation.ts";

interface Slot {
  readonly name: string;
  readonly repeats: boolean;
  readonly isOptional: boolean;
}

/** The operands of one line of a synopsis. Gives nothing for a line that offers choices or needs an option. */
function slots(usage: string): Slot[] | undefined {
  let rest = usage.replace(/\[\s*<?(?:[a-z]+ )?(?:options?|flags)>?\s*(?:\.\.\.)?\](?:\.\.\.)?/gi, "");
  for (let before = ""; before !== rest; ) {
    before = rest;
    rest = rest.replace(/\[\s*-[^[\]]*\](?:\.\.\.)?|(?<=\[\s*-[^[\]]*)\[[^[\]]*\]/g, "");
  }
  const words = rest.replace(/\s+\.\.\./g, "...").match(/\S+/g) ?? [];
  if (words.some((word) => !/^\[?<?[A-Za-z][\w-]*>?(?:\.\.\.)?\]?(?:\.\.\.)?$/.test(word))) return undefined;
  return words.map((word) => ({
    name: word.replace(/[^\w-]/g, ""),
    repeats: word.includes("..."),
    isOptional: word.startsWith("["),
  }));
}

function nameAt(form: readonly Slot[], index: number, total: number): string | undefined {
  let spare = total - form.filter(({ isOptional }) => !isOptional).length;
  if (spare < 0) return undefined;
  const names = form.flatMap(({ name, repeats, isOptional }) => {
    const extra = repeats ? spare : Math.min(spare, Number(isOptional));
    spare -= extra;
    return Array<string>(extra + Number(!isOptional)).fill(name);
  });
  return spare === 0 ? names[index] : undefined;
}

/** What the synopsis calls an operand, if the forms that fit agree on it. */
export function synopsisRole({ name, subcommands, manuals, operands }: ProgramUse, index: number): string | undefined {
  const command = [name, ...subcommands].join(" ");
  const usages = (manuals.at(-1)?.synopsis ?? "")
    .slice(0, 4000)
    .replace(/\s+/g, " ")
    .split(new RegExp(`(?:^| )${command.replace(/[^\w ]/g, "\\$&")}(?= |$)`))
    .slice(1);
  const names = new Set(usages.flatMap((usage) => nameAt(slots(usage) ?? [], index, operands.length) ?? []));
  const [role] = names;
  return names.size === 1 && !/^(?:arg(?:ument)?s?|options?|command)$/i.test(role ?? "")
    ? `called ${role} in the synopsis`
    : undefined;
}
