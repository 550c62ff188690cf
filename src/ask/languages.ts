// Tells the name of a language from other words. The names are Unicode's, which the runtime carries.
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const withOneMoreLetter = (codes: readonly string[]): string[] =>
  codes.flatMap((code) => LETTERS.map((letter) => code + letter));

/** Names in common use for which Unicode has another. */
const OTHER_NAMES =
  "mandarin farsi dari tagalog bengali flemish gaelic creole castilian valencian slovene moldovan montenegrin " +
  "oriya panjabi sinhalese kirghiz uighur sesotho setswana chichewa luganda kirundi greenlandic frisian sami " +
  "bokmal nynorsk hokkien taiwanese shanghainese bahasa brazilian patois pidgin norse";
/** What the most widely used languages call themselves. */
const OWN_NAMES =
  "español français deutsch italiano português nederlands polski svenska norsk dansk suomi türkçe čeština magyar " +
  "română català русский українська ελληνικά العربية עברית فارسی हिन्दी हिंदी বাংলা ไทย 日本語 中文 한국어 kiswahili";
/** A list, because the "learn" of "I want to learn French" must not count. */
const VARIETY = new RegExp(
  "^(?:\\w{2,}(?:ian|can|ean|ern)|old|middle|ancient|classical|biblical|medieval|standard|high|low|plain|simple|" +
    "simplified|traditional|formal|informal|casual|polite|colloquial|business|british|scottish|swiss|quebec|" +
    "quebecois|argentine|levantine|gulf|us|uk|pig)$",
);
/** Codes that are more likely the last word of a sentence, as in "listen to it". */
const ENGLISH_WORD = /^(?:am|an|as|be|ha|he|hi|ho|id|is|it|la|mr|ms|my|no|or|os|pa|pi|so|to|tv)$/;

const folded = (name: string): string => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
/** English only: the executable is built without the other locales, and stops if it is asked for one. */
const english = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
const namesOf = (codes: readonly string[]): Set<string> =>
  new Set(codes.flatMap((code) => english.of(code) ?? []).map(folded));

let common: Set<string> | undefined;
let others: Set<string> | undefined;

/** The runtime has no list of languages, so every code is tried. Those of two letters are few, and go first. */
function isName(name: string): boolean {
  common ??= new Set([...namesOf(withOneMoreLetter(LETTERS)), ...`${OTHER_NAMES} ${OWN_NAMES}`.split(" ").map(folded)]);
  if (common.has(name)) return true;
  others ??= namesOf(withOneMoreLetter(withOneMoreLetter(LETTERS)));
  return others.has(name);
}

/** Such as `ja` or `pt-br`. */
function isCode(word: string): boolean {
  const code = /^([a-z]{2})(?:[-_](?:[a-z]{2}|han[st]|latn|cyrl|\d{3}))?$/.exec(word)?.[1];
  return code !== undefined && !ENGLISH_WORD.test(word) && english.of(code) !== undefined;
}

/** Whether `text` is all the name or code of a language, such as "spanish", "Swiss German" or "Chinese (Taiwan)". */
export function isLanguage(text: string): boolean {
  const name = folded(text).replace(/ \([^()]+\)$/, "");
  const [last = "", ...before] = name.split(" ").reverse();
  if (/^(?:simplified|traditional)$/.test(last)) return before.join(" ") === "chinese";
  if (isCode(name) || before.join(" ") === "bahasa") return true;
  return (isName(last) && before.every((word) => VARIETY.test(word) || isName(word))) || isName(name);
}
