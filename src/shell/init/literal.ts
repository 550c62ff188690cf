// Writes text so that a shell passes it on unchanged, in the fewest quotes.
import type { InitShell, LiveShell } from "./shells.ts";
import { groupEnd, type Token } from "./tokens.ts";

/** Whether the shell would pass the words on as they are. */
function isPlain(text: string, { name, settings }: LiveShell): boolean {
  if (name === "powershell") return /^[\p{L}\p{M}]+(?: [\p{L}\p{M}]+)*$/u.test(text);
  // zsh makes a path of `=ls`, and fish a number of `%self`.
  return text
    .split(" ")
    .every((word) => /^(?!=.|%self)[\w.,:/=+@%\P{ASCII}-]+$/u.test(word) && !settings.has(`alias=${word}`));
}

export function quoted(text: string, shell: InitShell): string {
  if (text.includes("'") && !/["$`\\!“-„]/.test(text)) return `"${text}"`;
  if (shell === "powershell") return `'${text.replace(/['‘-‛]/g, "$&$&")}'`;
  if (shell === "fish") return `'${text.replace(/['\\]/g, "\\$&")}'`;
  // No empty pair is written, because zsh's RC_QUOTES reads `''` as a quote.
  return text.replace(/[^']+|'/g, (part) => (part === "'" ? "\\'" : `'${part}'`));
}

/** The `"$VAR"`, `"$VAR/path"` or `"$(…)"` that a word consists of, apart from punctuation after it. */
function expansionIn({ text, fault }: Token, shell: InitShell): string | undefined {
  const found = /^("\$.*")[?.,:!]*$/.exec(text)?.[1];
  if (!found || fault) return undefined;
  const isVariable = /^"\$(?:(?:env:)?[a-z_]\w*|\{[a-z_]\w*\})(?:\/[\w./-]*)?"$/i.test(found);
  return isVariable || (found[2] === "(" && groupEnd(found, 2, shell) === found.length - 1) ? found : undefined;
}

/** `line` from the first of the tokens to `end`, as one argument. Only `"$VAR"` and `"$(…)"` are still expanded. */
export function asText(line: string, tokens: Token[], end: number, shell: LiveShell): string {
  const { name } = shell;
  const parts: { text: string; expansion?: string }[] = [];
  let from = tokens[0]?.start ?? end;
  for (const token of tokens) {
    const expansion = expansionIn(token, name);
    if (!expansion) continue;
    parts.push({ text: line.slice(from, token.start), expansion });
    from = token.start + expansion.length;
  }
  const last = line.slice(from, end);
  if (parts.length === 0) return isPlain(last, shell) ? last : quoted(last, name);
  parts.push({ text: last });
  if (name !== "powershell")
    return parts.map(({ text, expansion = "" }) => (text && quoted(text, name)) + expansion).join("");
  // PowerShell does not join strings that touch.
  const inner = parts.map(
    ({ text, expansion }) => text.replace(/["$`“-„]/g, "`$&") + (expansion ? `$(${expansion})` : ""),
  );
  return `"${inner.join("")}"`;
}
