import type { Option } from "../manual.ts";

type Form = Pick<Option, "names" | "value" | "valueName">;

const MAX_TERMS = 100;
const MAX_TERM_LENGTH = 400;
const SPELLING = /^(--?(?:\[no-?\])?\w[\w.+-]*|-<[\w-]+>|-[^\s-])(.*)$/;
/** A comma, bar, slash, "or" or plain space that comes before another spelling. */
const BETWEEN_SPELLINGS = /(?: ?[,|/] ?| or | )(?=--?[\w[?#@:%<])/;
/** An action that may be left out, as in `[--add] file`. */
const DEFAULT_ACTION = /^\[(--[\w-]+)\](?= \w+$)/;
const DIGIT_RANGE = /^-(\d) ?(?:\.{2,3}|…|to) ?-(\d)$/;
/** These take no value, whatever they stand beside: a negation, and a number that is its own value. */
const NEVER_VALUED = /^(?:--no-.*|-(?:NUM|#|<.*>))$/;

function parseSpelling(text: string): Form | undefined {
  const [, name, tail = ""] = SPELLING.exec(text) ?? [];
  if (!name) return undefined;
  const names = name.includes("[") ? [name.replace(/\[.*\]/, ""), name.replace(/[[\]]/g, "")] : [name];
  const rest = tail.replace(/[,:]$/, "").trim();
  if (rest === "" || /^\([^|]*\)$/.test(rest)) return { names, value: "none" };
  // Cobra prints a switch with its default.
  if (/^=(?:true|false)$/.test(rest) && name.startsWith("--"))
    return { names, value: "optional", valueName: "true|false" };
  const isOptional = /^=?\[[^\]]*\]+$/.test(rest.replace(/(?!^)\[[^[\]]*\]/g, "")) || /^=\[[^\]]*\]$/.test(rest);
  const valueName = (isOptional ? rest.replace(/^=?\[|\]$/g, "") : rest).replace(/^= ?/, "");
  return { names, value: isOptional ? "optional" : "required", valueName: valueName.replace(/^<([^<>]*)>$/, "$1") };
}

/** Spellings on one line share a value: in `-w, --width=COLS`, `-w` takes one too. */
function parseTerm(term: string, capitalisesValues: boolean): Form[] {
  if (!term.startsWith("-") || term.length > MAX_TERM_LENGTH) return [];
  const [, low, high] = DIGIT_RANGE.exec(term) ?? [];
  if (low && high && low <= high) {
    const digits = [..."0123456789"].filter((digit) => digit >= low && digit <= high);
    return [{ names: digits.map((digit) => `-${digit}`), value: "none" }];
  }
  const spellings = term.split(BETWEEN_SPELLINGS).flatMap((text) => parseSpelling(text) ?? []);
  const valued = spellings.findLast((spelling) => spelling.value !== "none");
  const names = [...new Set(spellings.flatMap((spelling) => spelling.names))];
  if (names.length === 0) return [];
  // A bare `-p` beside `--indicator-style=slash` stands for that one value, and takes none.
  const isShorthand = capitalisesValues && spellings[0]?.value === "none" && /=[a-z][a-z-]*$/.test(term);
  if (isShorthand) return spellings;
  if (!valued) return [{ value: "none", names }];
  const bare = spellings.filter((form) => form.value === "none" && NEVER_VALUED.test(form.names[0] ?? ""));
  const sharing = names.filter((name) => !bare.some((form) => form.names.includes(name)));
  // A name that is shown both bare and with a value, as in `--lease, --lease=<ref>`, may go without.
  const isAlsoBare = spellings.some(({ value, names }) => value === "none" && names.includes(valued.names[0] ?? ""));
  const negations = isAlsoBare ? sharing.filter((name) => name.startsWith("--no-")) : [];
  if (negations.length > 0) bare.push({ names: negations, value: "none" });
  const value = isAlsoBare ? "optional" : valued.value;
  return [{ ...valued, value, names: sharing.filter((name) => !negations.includes(name)) }, ...bare];
}

/** Whether a page writes placeholders in capitals, so that a lower-case value is meant literally. */
export function usesCapitalValues(terms: readonly string[]): boolean {
  return terms.filter((term) => /=[A-Z]/.test(term)).length > terms.filter((term) => /=[a-z]/.test(term)).length;
}

/** The options that the tags of one entry define; none if the entry is about something else. */
export function parseOptionTerms(terms: readonly string[], capitalisesValues: boolean): Form[] {
  const byValue = new Map<Form["value"], Form>();
  for (const form of terms
    .slice(0, MAX_TERMS)
    .flatMap((term) => parseTerm(term.replace(DEFAULT_ACTION, "$1"), capitalisesValues))) {
    const earlier = byValue.get(form.value);
    byValue.set(form.value, earlier ? { ...earlier, names: [...new Set([...earlier.names, ...form.names])] } : form);
  }
  return [...byValue.values()];
}
