import { all, forms, list, table } from "./wording.ts";

const WHO = table("u the owner|g the group|o others|a everyone");
const RIGHT = table(`r read|w write|x execute|X execute (only on folders and on files that someone can already execute)
  s set-ID|t sticky|u the owner's|g the group's|o others'`);
const bits = (digit: number, names: readonly string[]): string[] => names.filter((_, at) => digit & (4 >> at));

function octal(mode: number): string {
  const digits = [6, 3, 0].map((shift) => (mode >> shift) & 7);
  const letters = digits.map((digit) => [..."rwx"].map((letter, at) => (digit & (4 >> at) ? letter : "-")).join(""));
  const rights = digits.map(
    (digit, at) => `${WHO("ugo".charAt(at))} can ${list(bits(digit, ["read", "write", "execute"])) || "do nothing"}`,
  );
  const special = bits(mode >> 9, [
    "set-user-ID: it runs as its owner",
    "set-group-ID: it runs as its group, or a folder passes its group on",
    "sticky: in a folder, people can delete only their own files",
  ]);
  return `${[...rights, ...special].join("; ")} ${special.length > 0 ? "" : `(${letters.join("")})`}`.trimEnd();
}

function clause(text: string): string | undefined {
  const [, who = "", actions] = /^([ugoa]*)((?:[-+=](?:[ugo]|[rwxXst]*))+)$/.exec(text) ?? [];
  const people = list(all(who, WHO) ?? ["everyone, as far as the umask allows"]);
  return all(actions?.match(/[-+=]\w*/g) ?? [], (action) => {
    const rights = `${list(all(action.slice(1), RIGHT) ?? ["no"])} permission`;
    if (action[0] === "=") return `set ${action === "=" ? "" : "exactly "}${rights} for ${people}`;
    return action[0] === "+" ? `add ${rights} for ${people}` : `remove ${rights} from ${people}`;
  })?.join("; ");
}

/** A mode of `chmod`, in digits or letters. */
export function mode(text: string): string | undefined {
  return /^0*[0-7]{1,4}$/.test(text) ? octal(Number.parseInt(text, 8)) : all(text.split(","), clause)?.join("; ");
}

export const umask = forms(
  [
    /^(0?[0-7]{1,3})$/,
    (digits) => {
      const left = (full: number): string => (full & ~Number.parseInt(digits, 8)).toString(8).padStart(3, "0");
      return `new files get mode ${left(0o666)}, and new folders ${left(0o777)}`;
    },
  ],
  [/^(.+)$/, mode],
);

export const findMode = forms([
  /^([-/]?)(.+)$/,
  (sign, text) => {
    const meaning = mode(text)?.replace(/\b(?:add|set exactly) |, as far as the umask allows/g, "");
    if (!meaning || meaning.includes("remove")) return undefined;
    if (!sign) return `exactly these permissions: ${meaning}`;
    return `${sign === "-" ? "at least all" : "any"} of these permissions: ${meaning.replace(/(?:the \w+|others) can do nothing;? /g, "").replace(/; \(/, " (")}`;
  },
]);

export const owner = forms(
  [/^([\w.-]+):([\w.-]+)$/, "user `$1` and group `$2`"],
  [/^:([\w.-]+)$/, "group `$1`; the owner stays"],
  [/^([\w.-]+):$/, "user `$1` and that user's login group"],
  [/^([\w-]+)$/, "user `$1`"],
);

export const accessRule = forms([
  /^(d:|default:)?([ugo])[a-z]*:([\w.-]*):([rwxX-]+)$/,
  (isDefault, who, name, rights) =>
    `${list(all(rights.replaceAll("-", ""), RIGHT) ?? ["no"])} permission for ${name ? `${who === "u" ? "user" : "group"} ${name}` : WHO(who)}${isDefault && ", as the default for new files"}`,
]);
