import type { OptionSpec, OptionSpecs, OptionValues } from "../commands/command.ts";
import { YoError } from "../system/errors.ts";
import { nearest } from "../system/suggest.ts";
import { type TypedOption, takesValue } from "./scan.ts";

function describeRange({ min, max, whole }: NonNullable<OptionSpec["range"]>): string {
  return `a ${whole ? "whole " : ""}number ${max === undefined ? `of ${min} or more` : `from ${min} to ${max}`}`;
}

function isInRange(
  text: string,
  { min, max = Number.MAX_SAFE_INTEGER, whole }: NonNullable<OptionSpec["range"]>,
): boolean {
  return (whole ? /^\d+$/ : /^-?\d*\.?\d+$/).test(text) && Number(text) >= min && Number(text) <= max;
}

function check({ spelling, name, value }: TypedOption, specs: OptionSpecs, helpLine: string): void {
  const fail = (message: string, hint = `See: ${helpLine}`): never => {
    throw new YoError("usage", message, hint);
  };
  const spec = name ? specs[name] : undefined;
  if (!spec) {
    const guess = spelling.length > 2 && nearest(spelling.replace(/^-+/, ""), Object.keys(specs));
    fail(`Unknown option ${spelling}.`, `${guess ? `Did you mean --${guess}? ` : ""}See: ${helpLine}`);
  } else if (!takesValue(name, specs)) {
    if (value !== undefined) fail(`${spelling} takes no value.`);
  } else if (value === undefined) {
    fail(`${spelling} needs a value: ${spelling} ${spec.value}`);
  } else if (spec.choices && !spec.choices.includes(value)) {
    fail(`${spelling} cannot be "${value}".`, `Use one of: ${spec.choices.join(", ")}.`);
  } else if (spec.range && !isInRange(value, spec.range)) {
    fail(`${spelling} cannot be "${value}".`, `Use ${describeRange(spec.range)}.`);
  }
}

/** Throws a usage error for the first wrong option. `helpLine` is the command that shows the right ones. */
export function checkOptions(typed: TypedOption[], specs: OptionSpecs, helpLine: string): void {
  for (const option of typed) check(option, specs, helpLine);
}

function valueFor({ type }: OptionSpec, uses: TypedOption[]): OptionValues<OptionSpecs>[string] {
  if (type === "flag") return uses.length > 0;
  if (type === "count") return uses.length;
  if (type === "list") return uses.map(({ value }) => value ?? "");
  const last = uses.at(-1)?.value;
  return type === "number" && last !== undefined ? Number(last) : last;
}

export function optionValues<Specs extends OptionSpecs>(typed: TypedOption[], specs: Specs): OptionValues<Specs> {
  const entries = Object.entries(specs).map(([name, spec]) => [
    name,
    valueFor(
      spec,
      typed.filter((use) => use.name === name),
    ),
  ]);
  return Object.fromEntries(entries);
}
