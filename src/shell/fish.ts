const TOKEN = /#[^\n]*|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\\.|\$?\(|[\w-]+|./gs;
/** A command follows these, or nothing does. */
const LEADS = /^(?:and|or|not|if|else|while|begin|end)$/;
/** Only data follows these. */
const TAKES_WORDS = /^(?:for|switch|case|function)$/;

/** A Bash line that starts the same programs with the same words as a fish line. Its control flow is lost. */
export function fishAsBash(line: string): string {
  let startsCommand = true;
  return line.replace(TOKEN, (token: string, at: number) => {
    const isKeywordPlace = startsCommand && /^[\s;|&)]?$/.test(line.charAt(at + token.length));
    if (isKeywordPlace && LEADS.test(token)) return token === "end" ? ":" : "";
    if (token !== " " && token !== "\t") startsCommand = /^(?:[;|&\n]|\$?\()$/.test(token);
    if (isKeywordPlace && TAKES_WORDS.test(token)) return ":";
    if (token === "(") return "$(";
    if (token === "`") return "\\`";
    return token.startsWith("'") ? token.replace(/\\['\\]/g, (pair) => (pair === "\\'" ? "'\\''" : "\\")) : token;
  });
}
