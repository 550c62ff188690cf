/** Says what a value means, as a phrase with no full stop. Gives nothing for a value that it cannot read whole. */
export type Decoder = (text: string) => string | undefined;

export const code = (text: string): string => (text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``);
export const count = (amount: string | number, unit: string): string =>
  `${amount} ${unit}${Number(amount) === 1 ? "" : "s"}`;
export const sentence = (phrase: string): string =>
  `${phrase.charAt(0).toUpperCase()}${phrase.slice(1).replace(/\.?$/, ".")}`;

export function list(items: readonly string[], joint = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${joint} ${items.at(-1)}`;
}

/** Every item's meaning, or nothing if any has none. */
export function all(items: Iterable<string>, decode: Decoder): string[] | undefined {
  const meanings = [...items].map((item) => decode(item));
  return meanings.length > 0 && meanings.every((meaning) => meaning !== undefined) ? meanings : undefined;
}

/** A table written as `key meaning|key meaning`, where `a,b meaning` gives two keys. */
export function table(rows: string): Decoder {
  let meanings: Map<string, string> | undefined;
  return (key) => {
    meanings ??= new Map(
      rows.split(/[|\n]/).flatMap((row) => {
        const [keys = "", ...words] = row.trim().split(" ");
        return keys ? keys.split(",").map((each) => [each, words.join(" ")] as const) : [];
      }),
    );
    return meanings.get(key);
  };
}

export const either =
  (...decoders: Decoder[]): Decoder =>
  (text) =>
    decoders.reduce<string | undefined>((found, decode) => found ?? decode(text), undefined);
export const commaList =
  (decode: Decoder, joint = "and"): Decoder =>
  (text) =>
    list(all(text.split(","), decode) ?? [], joint) || undefined;

/** Tries each pattern in turn. In its wording, `$1` stands for the first group. */
export function forms(...rows: (readonly [RegExp, string | ((...groups: string[]) => string | undefined)])[]): Decoder {
  return (text) => {
    for (const [pattern, wording] of rows) {
      const groups = pattern
        .exec(text)
        ?.slice(1)
        .map((group) => group ?? "");
      if (!groups) continue;
      return typeof wording === "string"
        ? wording.replace(/\$(\d)/g, (_, at) => groups[at - 1] ?? "")
        : wording(...groups);
    }
    return undefined;
  };
}
