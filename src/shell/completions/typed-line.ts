// Reads a line that is still being typed, whose last quote may be open, and writes text back into it.

export type Quote = "" | "'" | '"';

export interface TypedLine {
  /** Without their quoting. The last is the one under the cursor, and may be empty. */
  words: string[];
  open: Quote;
  hasRedirect: boolean;
}

type Dialect = "posix" | "fish" | "powershell";

/** Whether the escape character acts on `next` inside `open`. */
function escapes(next: string, open: Quote, dialect: Dialect): boolean {
  if (open === "'") return dialect === "fish" && /['\\]/.test(next);
  return open === "" || dialect === "powershell" || /^["\\$`]?$/.test(next);
}

export function readTypedLine(line: string, dialect: Dialect): TypedLine {
  const escaper = dialect === "powershell" ? "`" : "\\";
  const words: string[] = [];
  let word: string | undefined;
  let open: Quote = "";
  let hasRedirect = false;
  for (let at = 0; at < line.length; at++) {
    const [char, next] = [line.charAt(at), line.charAt(at + 1)];
    const isDoubledQuote = dialect === "powershell" && char === open && next === open;
    if (isDoubledQuote || (char === escaper && escapes(next, open, dialect))) {
      word = (word ?? "") + next;
      at++;
    } else if (char === open) {
      open = "";
    } else if (!open && (char === "'" || char === '"')) {
      open = char;
      word ??= "";
    } else if (!open && /[ \t\n]/.test(char)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      hasRedirect ||= !open && /[<>]/.test(char);
      word = (word ?? "") + char;
    }
  }
  return { words: [...words, word ?? ""], open, hasRedirect };
}

/** `text` as bash needs it after the quote `open`. */
export function quoteForBash(text: string, open: Quote): string {
  if (!open) return text.replace(/[^\w./:=@%+,\-\u0080-\uffff]/g, "\\$&");
  const inner =
    open === "'" ? text.replaceAll("'", "'\\''") : text.replace(/["\\$`]/g, "\\$&").replaceAll("!", '"\\!"');
  // Readline closes the quote itself, unless the last character looks as if it did.
  return inner.endsWith(open) ? inner + open : inner;
}

/** PowerShell takes curly quotes for straight ones, and splits a word such as `-a.b` at its dot. */
export function quoteForPowerShell(text: string): string {
  return /^(?:--?[\w-]+|[\w/][\w./:-]*)$/.test(text) ? text : `'${text.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}
