const ADDRESS = /^(?:\d+(?:~\d+)?|[+~]\d+|\$)/;
/** These take the rest of the line, as text or a file's name. */
const TAKES_LINE = /^[aicrRwWe#](?:\\\n|\\.|[^\n])*/s;
const TAKES_LABEL = /^[:btTv][^;\n}]*/;
const PLAIN = /^(?:[qQlL] *\d*|[=dDgGhHnNpPxzF])(?=\s*(?:[;}#]|$))/m;

/** What follows the next free `delimiter`. In a regular expression, brackets hide it. */
function after(text: string, delimiter: string, isPattern: boolean): string | undefined {
  for (let at = 0; at < text.length; at += 1) {
    if (text[at] === delimiter) return text.slice(at + 1);
    if (text[at] === "\\") at += 1;
    else if (isPattern && text[at] === "[")
      at += (/^\[\^?\]?(?:\[:\w+:\]|[^\]])*\]/.exec(text.slice(at))?.[0].length ?? 1) - 1;
  }
  return undefined;
}

function afterAddress(text: string): string | undefined {
  const opening = /^(?:\/|\\.)/.exec(text)?.[0];
  return opening
    ? after(text.slice(opening.length), opening.slice(-1), true)?.replace(/^[IM]+/, "")
    : text.replace(ADDRESS, "");
}

/** Why sed would refuse a script, to complete "The script has …". */
export function sedFault(script: string): string | undefined {
  let depth = 0;
  let rest: string | undefined = script;
  while (rest) {
    rest = afterAddress(rest.replace(/^[\s;]+/, ""))?.trimStart();
    if (rest?.startsWith(",")) rest = afterAddress(rest.slice(1).trimStart());
    if (rest === undefined) return "an address that is not closed";
    rest = rest.replace(/^[ !]+/, "");
    const [command, delimiter = ""]: string = rest;
    if (command === undefined) return /[^\s;}]$/.test(script.trimEnd()) ? "an address with no command" : undefined;
    if (command === "s" || command === "y") {
      const replacement = after(rest.slice(2), delimiter, command === "s");
      rest = replacement && after(replacement, delimiter, false);
      if (!rest && (rest === undefined || !replacement)) return `an ${command} command that is not closed`;
      rest = rest.replace(/^[gpiImMe\d ]*(?:w[^\n]*)?/, "");
      if (/^[^\s;}#]/.test(rest))
        return `an unknown flag ${rest[0]} after ${command}, or a ${delimiter} that needs a backslash`;
    } else if (command === "{" || command === "}") {
      depth += command === "{" ? 1 : -1;
      rest = rest.slice(1);
    } else {
      const found: RegExpExecArray | null = TAKES_LINE.exec(rest) ?? TAKES_LABEL.exec(rest) ?? PLAIN.exec(rest);
      if (found?.index !== 0) return `no command that sed knows at ${rest.slice(0, 12)}`;
      rest = rest.slice(found[0].length);
    }
  }
  return depth === 0 ? undefined : "a brace with no partner";
}
