const MAX_LENGTH = 1000;

export function isHtml(text: string): boolean {
  return text.trimStart().startsWith("<");
}

function pageSummary(html: string): string {
  const title = /<title[^<>]*>([^<]+)/i.exec(html)?.[1];
  return title ?? html.replace(/<(script|style)\b.*?(?:<\/\1>|$)|<[^<>]*>/gis, " ");
}

/** Someone else's words, as one short line. It is cut between words, since half a key could not be found and hidden. */
export function quote(text: string): string {
  const line = text.replace(/\s+/g, " ").trim();
  if (line.length <= MAX_LENGTH) return line;
  return `${line.slice(0, line.lastIndexOf(" ", MAX_LENGTH) + 1)}…`;
}

/** As `quote`, for a body that may be a web page. */
export function quoteBody(body: string): string {
  return quote(isHtml(body) ? pageSummary(body) : body);
}
