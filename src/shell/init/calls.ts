// Finds where a line starts yo.
import type { LiveShell } from "./shells.ts";
import { separates, type Token, tokenize } from "./tokens.ts";

const WRAPPER = /^(?:time|sudo|doas|command|env|exec|nice|nohup|timeout|noglob|nocorrect|not|and|or|!)$/;
const OPENS_BLOCK = /^(?:for|foreach|while|until|if|case|select|switch|begin)$/;
const CLOSES_BLOCK = /^(?:done|fi|esac|end)$/;

export interface Call {
  /** The index after the word `yo`. */
  end: number;
  isPipedInto: boolean;
}

function depthChange({ text }: Token, isCommand: boolean, { name }: LiveShell): number {
  const bare = text.replace(/'[^']*'|"[^"]*"|\\./g, "");
  const braces = bare.split("{").length - bare.split("}").length;
  if (!isCommand || name === "powershell") return braces;
  if (OPENS_BLOCK.test(text) || (name === "fish" && text === "function")) return 1;
  return CLOSES_BLOCK.test(text) ? -1 : braces;
}

/**
 * The first `yo` after `from` that stands where a command does. One in a loop, a condition, a function or a later line
 * is part of a script, and is passed over.
 */
export function nextCall(line: string, from: number, shell: LiveShell): Call | undefined {
  let [isCommand, isWrapped, isPipedInto, depth, previous] = [from === 0, false, false, 0, ""];
  for (const token of tokenize(line, from, shell.name, "shell")) {
    const { text } = token;
    if (token.fault === "unclosed" || text === "\n" || startsComment(token, shell)) return undefined;
    if (isCommand && text === "yo" && depth <= 0) return { end: token.end, isPipedInto };
    depth += depthChange(token, isCommand, shell);
    if (separates(token) || (shell.name === "powershell" && text === "=")) {
      [isCommand, isWrapped, isPipedInto] = [true, false, /^\|&?$/.test(text)];
    } else if (WRAPPER.test(text)) isWrapped = true;
    else {
      const isRedirect = token.isOperator || /^\d*[<>]+$/.test(previous);
      const isWrappersOwn = isWrapped && (/^[-\d]/.test(text) || /^-[ug]$/.test(previous));
      isCommand &&= /^\w+=|^(?:do|then|else)$/.test(text) || isRedirect || isWrappersOwn;
    }
    previous = text;
  }
  return undefined;
}

export const startsComment = ({ text }: Token, { name, settings }: LiveShell): boolean =>
  text.startsWith("#") && (name !== "zsh" || settings.has("comments"));
