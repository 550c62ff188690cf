// Display math and diffs that stand outside any fence. Their lines start with `-`, `+` and `|`, and are not Markdown.

export const STARTS_VERBATIM = /^\s*(?:\$\$(?! \p{Ll}{2,} )|\\\[(?:\s|$)|\\begin\{|@@ -\d|diff --git |--- a\/)/u;

export interface Verbatim {
  /** Whether it goes on after this line. */
  outlasts(line: string): boolean;
}

function until(closer: string, holdsBlankLines: boolean): Verbatim {
  return { outlasts: (line) => !line.includes(closer) && (holdsBlankLines || line.trim() !== "") };
}

/** The passage that a line opens and does not close. */
export function verbatimAfter(body: string): Verbatim | undefined {
  const line = body.trim();
  if (/^(?:@@ -\d|diff --git |--- a\/)/.test(line)) return { outlasts: (next) => next !== "" };
  // `$$` is also a shell's process id, so only one that stands alone is trusted past a blank line.
  const opensDollars = line.split("$$").length === 2 && (STARTS_VERBATIM.test(line) || /[:：] *\$\$$/.test(line));
  if (opensDollars && line.includes("$$")) return until("$$", line === "$$");
  if (/(?:^\\\[\s|(?:^|\s)\\\[$)/.test(line) && !line.includes("\\]")) return until("\\]", line === "\\[");
  const name = /^\\begin(\{[\w*]+\})/.exec(line)?.[1];
  return name && !line.includes(`\\end${name}`) ? until(`\\end${name}`, true) : undefined;
}
