import { JOIN } from "./escapes.ts";

/** Pairs of a macro and its text; `_` is a space. */
function table(pairs: string): Map<string, string> {
  return new Map([...pairs.matchAll(/(\S+) (\S+)/g)].map(([, key = "", text = ""]) => [key, text.replace("_", " ")]));
}

const ENCLOSING = table(`Op [] Bq [] Brq {} Pq () Aq <> Dq “” Sq ‘’ Ql ‘’ Qq ""`);
const OPENING = table(`Oo [ Bo [ Bro { Po ( Ao < Do “ So ‘ Qo "`);
const CLOSING = table(`Oc ] Bc ] Brc } Pc ) Ac > Dc ” Sc ’ Qc "`);
const SYSTEMS = table("Ux UNIX Bx BSD Bsx BSD/OS Fx FreeBSD Nx NetBSD Ox OpenBSD Dx DragonFly At AT&T_UNIX");
const CALLABLE =
  /^(?:Ad|An|Ap|Ar|Cd|Cm|Dv|Em|Er|Ev|Fa|Fl|Fn|Ft|Ic|Li|Lk|Ms|Mt|Nm|No|Ns|Pa|Pf|St|Sx|Sy|Ta|Tn|Va|Vt|Xc|Xo|Xr)$/;
const TRAILING = /^[.,:;)\]?!]$/;

export function isInlineMacro(word: string): boolean {
  return CALLABLE.test(word) || ENCLOSING.has(word) || OPENING.has(word) || CLOSING.has(word) || SYSTEMS.has(word);
}

function isOperand(word: string | undefined): word is string {
  return word !== undefined && !isInlineMacro(word) && !TRAILING.test(word) && !/^[([|]$/.test(word);
}

/** The words of a line of macros that call one another. A word that is only JOIN ties its neighbours together. */
export function inlineWords(tokens: readonly string[], pageName: string): string[] {
  const words: string[] = [];
  const closers: string[] = [];
  const end = tokens.findLastIndex((token) => !TRAILING.test(token)) + 1;
  let current = "";
  for (let at = 0; at < end; at++) {
    const token = tokens[at] ?? "";
    const next = tokens[at + 1];
    if (!isInlineMacro(token)) {
      if (TRAILING.test(token)) words.push(JOIN, token);
      else if (token === "(" || token === "[") words.push(token, JOIN);
      else words.push(current === "Fl" && token !== "|" ? `-${token}` : token);
      continue;
    }
    current = token;
    const pair = ENCLOSING.get(token);
    if (pair) closers.push(pair.charAt(1));
    const opener = pair?.charAt(0) ?? OPENING.get(token);
    const closer = CLOSING.get(token);
    const system = SYSTEMS.get(token);
    if (opener) words.push(opener, JOIN);
    else if (closer) words.push(JOIN, closer);
    else if (system) words.push(system);
    else if (token === "Ns") words.push(JOIN);
    else if (token === "Ap") words.push(JOIN, "'", JOIN);
    else if (token === "Pf") words.push(tokens[++at] ?? "", JOIN);
    else if (token === "St") words.push((tokens[++at] ?? "").replace(/^-p(?=1003)/, "POSIX ").replace(/^-/, ""));
    else if (token === "Xr" && isOperand(tokens[at + 2])) words.push(`${tokens[++at]}(${tokens[++at]})`);
    else if (isOperand(next)) continue;
    else if (token === "Fl") words.push(...(next && isInlineMacro(next) ? ["-", JOIN] : ["-"]));
    else if (token === "Nm") words.push(pageName);
    else if (token === "Ar" && next !== "(" && next !== "[") words.push("file ...");
  }
  return words.concat([...closers.reverse(), ...tokens.slice(end)].flatMap((mark) => [JOIN, mark]));
}
