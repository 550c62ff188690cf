const FENCED = /^(`{3,}|~{3,})[^\n`]*\n(.*?)\n?[ \t]*\1$/s;
const IN_BACKTICKS = /^(`{1,3})([^`]+)\1$/;
const PROMPT = /^\$[ \t\u00a0]+/gm;

/** One span that is kept or mended as a whole. Real quotes come first, so that nothing inside them is touched. */
const SPANS = new RegExp(
  [
    /(?<continuation>\\[ \t\u00a0]*\n)/,
    /(?<kept>\\.|\$'(?:\\.|[^'\\])*'|'[^']*'|"(?:\\.|[^"\\])*")/,
    /[“”„](?<double>[^“”„]*)[“”]/,
    /(?<![p{L}p{N}])[‘’](?<single>[^‘’]*)[‘’]|‘(?<attached>[^‘’]*)’/,
    /(?<=^|\s)(?<dashes>[-‐‑‒–—−]+)(?<name>[\w‐‑-]*)/,
    /(?<space>[\u00a0\u2000-\u200a\u202f\u3000])/,
    /[\u200b\u2060\ufeff]/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "gsu",
);

/** Editors turn `--` into either long dash, and `-` into the shorter one, so the name after it has to decide. */
function mendDashes(dashes: string, name: string): string {
  const plainName = name.replace(/[‐‑]/g, "-");
  const isLong = dashes.length > 1 || dashes === "—" || (dashes === "–" && /^[a-z]{2,}-[a-z]|^[a-z]{6,}$/.test(name));
  return `${dashes.length > 2 ? "-".repeat(dashes.length) : isLong ? "--" : "-"}${plainName}`;
}

function mend(span: string, groups: Record<string, string | undefined>): string {
  const { kept, double, single = groups.attached, dashes, name = "", space } = groups;
  if (kept !== undefined) return span;
  if (double !== undefined) return `"${double}"`;
  if (single !== undefined) return `'${single}'`;
  if (dashes !== undefined) return mendDashes(dashes, name);
  return space === undefined ? "" : " ";
}

/** Undoes what web pages, chat programs and word processors do to a command line. */
export function cleanPasted(line: string): string {
  const text = line.replace(/\r\n?/g, "\n").trim();
  const unwrapped = (FENCED.exec(text)?.[2] ?? IN_BACKTICKS.exec(text)?.[2] ?? text).trim();
  const unprompted = unwrapped.search(PROMPT) === 0 ? unwrapped.replace(PROMPT, "") : unwrapped;
  return unprompted.replace(SPANS, (span, ...details) => mend(span, details.at(-1))).trim();
}
