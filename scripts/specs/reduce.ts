import type { Spec, SpecOperand, SpecOption } from "../../src/manuals/specs/archive.ts";

type Many<Item> = Item | Item[] | undefined;

/** The fields that yo reads of Fig's commands, options and arguments. Their functions are never called. */
export interface FigNode {
  name?: Many<string>;
  description?: unknown;
  args?: Many<FigNode>;
  options?: Many<FigNode>;
  subcommands?: Many<FigNode>;
  loadSpec?: string | FigNode | (() => unknown);
  isOptional?: boolean;
  requiresSeparator?: boolean | string;
  requiresEquals?: boolean;
  default?: unknown;
  isVariadic?: boolean;
  isPersistent?: boolean;
}

function list<Item>(value: Many<Item>): Item[] {
  return (Array.isArray(value) ? value : [value]).filter((item): item is Item => Boolean(item));
}

function plain(text: unknown): string {
  return typeof text === "string" ? text.replace(/[\s\p{Cc}]+/gu, " ").trim() : "";
}

/** As many whole sentences as fit, or else whole words. */
function shorten(description: unknown, limit: number): string {
  const text = plain(description);
  if (text.length <= limit) return text;
  const head = text.slice(0, limit);
  return /^.*(?<!\b(?:e\.g|i\.e))\.(?= )/.exec(head)?.[0] ?? `${head.replace(/ \S*$/, "")}…`;
}

function namesOf(node: FigNode): string[] {
  return list(node.name).map(plain).filter(Boolean);
}

function reduceOption(option: FigNode, limit: number): SpecOption {
  const [argument] = list(option.args);
  const spellings = namesOf(option);
  const takesValue = argument !== undefined || spellings.some((name) => /\w=$/.test(name));
  // The value of `--color=auto` must be in the same word, so the next word is never it.
  const isAttached = (option.requiresSeparator || option.requiresEquals) && argument?.default !== undefined;
  return {
    names: spellings.map((name) => name.replace(/(?<=\w)=$/, "")),
    description: shorten(option.description, limit),
    ...(takesValue && {
      value: argument?.isOptional || isAttached ? "optional" : "required",
      valueName: plain(argument?.name) || "VALUE",
    }),
    ...(option.isPersistent && { persistent: true }),
  };
}

function reduceOperand(argument: FigNode, limit: number): SpecOperand {
  return {
    name: plain(argument.name) || "ARGUMENT",
    description: shorten(argument.description, limit),
    ...(argument.isOptional && { optional: true }),
    ...(argument.isVariadic && { repeats: true }),
  };
}

/** `limit` is the longest description to keep. */
export function reduceSpec(fig: FigNode, limit: number, ancestors: readonly FigNode[] = []): Spec {
  const node = typeof fig.loadSpec === "object" ? { ...fig.loadSpec, ...fig } : fig;
  const lineage = [...ancestors, fig];
  const options = list(node.options).map((option) => reduceOption(option, limit));
  const operands = list(node.args).map((argument) => reduceOperand(argument, limit));
  const subcommands = list(node.subcommands)
    .filter((child) => !lineage.includes(child))
    .map((child) => reduceSpec(child, limit, lineage));
  return {
    names: namesOf(node),
    description: shorten(node.description, limit),
    ...(options.length > 0 && { options }),
    ...(operands.length > 0 && { operands }),
    ...(subcommands.length > 0 && { subcommands }),
    ...(typeof node.loadSpec === "string" && { link: node.loadSpec }),
  };
}
