// Clipanion's arguments and options, each with the description that the router, help and Tab completion need.
import { Option, UsageError } from "clipanion";
import * as t from "typanion";
import { YoError } from "../system/errors.ts";
import type { CommandContext, DescribedField } from "./command.ts";
import { type Argument, defaultValues, type OptionSpec, type OptionSpecs, type OptionValues } from "./spec.ts";

/** Clipanion types a field as the value that it will get. Before that, the field is this object. */
const unbound = <T>(field: T): Option.CommandOption<T> => field as Option.CommandOption<T>;

const described = <T>(field: T, description: DescribedField): T => ({ ...field, ...description });

export function argument(slot: Omit<Argument, "optional" | "rest">): string {
  return described(Option.String({ name: slot.name }), { argument: slot });
}

export function optionalArgument(slot: Omit<Argument, "optional" | "rest">): string | undefined {
  return described(Option.String({ name: slot.name, required: false }), { argument: { ...slot, optional: true } });
}

/** All remaining words. Clipanion sees only the first, because its time grows with the square of their number. */
export function restArgument(slot: Argument & Required<Pick<Argument, "rest">>): string[] {
  const first = unbound(Option.Rest({ name: slot.name, required: slot.optional ? 0 : 1 }));
  const field = Option.makeCommandOption<string[]>({
    definition: first.definition,
    transformer: (builder, key, state, context) => [
      ...first.transformer(builder, key, state, context),
      ...((context as Partial<CommandContext>).moreWords ?? []),
    ],
  });
  return described(field, { argument: slot });
}

function validatorOf({ choices, limit }: OptionSpec): t.StrictValidator<unknown, string> {
  if (choices) return t.isEnum(choices);
  if (!limit) return t.isString();
  // typanion's own isNumber rejects .5 and 0.50.
  const isNumber = t.matchesRegExp(limit.whole ? /^\d+$/ : /^-?\d*\.?\d+$/);
  return t.cascade(t.isString(), isNumber, (text: string) => limit.accepts(Number(text)));
}

/** An option as it was typed. */
interface Use {
  spelling: string;
  name?: string;
  value?: string;
}

type Value = OptionValues<OptionSpecs>[string];

/** Of several values the last counts, but each must be valid. A wrong one is reported in the user's own spelling. */
function valueOption(name: string, spec: OptionSpec, uses: readonly Use[]): Value {
  const isValid = validatorOf(spec);
  const all = unbound(Option.Array(`--${name}`, [], { validator: t.isArray(isValid) }));
  return Option.makeCommandOption<Value>({
    definition: all.definition,
    transformer(...parsed) {
      try {
        const values = all.transformer(...parsed);
        return spec.type === "list" ? values : spec.type === "number" ? Number(values.at(-1)) : values.at(-1);
      } catch (error) {
        const wrong = uses.find((use) => use.name === name && !isValid(use.value));
        if (!(error instanceof UsageError && wrong)) throw error;
        const expected = spec.limit?.expected ?? `one of: ${spec.choices?.join(", ")}`;
        throw new YoError("usage", `${wrong.spelling} cannot be "${wrong.value}".`, `Use ${expected}.`);
      }
    },
  });
}

function option(name: string, spec: OptionSpec, uses: readonly Use[]): Option.CommandOption<Value> {
  if (spec.type === "flag") return unbound<Value>(Option.Boolean(`--${name}`));
  return unbound<Value>(spec.type === "count" ? Option.Counter(`--${name}`) : valueOption(name, spec, uses));
}

/**
 * A command's options, as one object keyed by long name. Only those in `uses` are registered and the rest get their
 * defaults, because clipanion takes about 6 ms to compile all the options of `yo ask`.
 */
export function optionGroup<const Specs extends OptionSpecs>(
  specs: Specs,
  uses: readonly Use[] = [],
): OptionValues<Specs> {
  const typed = Object.entries(specs)
    .filter(([name]) => uses.some((use) => use.name === name))
    .map(([name, spec]) => ({ name, field: option(name, spec, uses) }));
  const group = Option.makeCommandOption<OptionValues<Specs>>({
    definition(builder) {
      for (const { name, field } of typed) field.definition(builder, name);
    },
    transformer: (builder, _key, state, context) => ({
      ...defaultValues(specs),
      ...Object.fromEntries(typed.map(({ name, field }) => [name, field.transformer(builder, name, state, context)])),
    }),
  });
  return described(group, { options: specs });
}
