/** Below the size at which a result is cut, with room for a closing note. */
const PAGE_LENGTH = 15_000;

/** The first lines that fit one result. A first line that is too long by itself is cut. */
export function firstPage(lines: readonly string[]): string[] {
  let length = 0;
  const over = lines.findIndex((line) => {
    length += line.length + 1;
    return length > PAGE_LENGTH;
  });
  if (over !== 0) return lines.slice(0, over < 0 ? undefined : over);
  return [`${lines[0]?.slice(0, PAGE_LENGTH).toWellFormed()}… [the rest of this line is left out]`];
}

/** As many lines as fit one result, then how many do not and `advice` on getting them. */
export function fitted(lines: readonly string[], advice: string): string {
  const page = firstPage(lines);
  const left = lines.length - page.length;
  return [...page, ...(left > 0 ? [`[${left} more left out. ${advice}]`] : [])].join("\n");
}
