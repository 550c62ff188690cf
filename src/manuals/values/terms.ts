import { MEANINGS } from "../../shell/meanings.ts";
import { parseLine } from "../../shell/parse.ts";
import { subnet } from "./addresses.ts";
import { cronLine } from "./cron.ts";
import { mode } from "./modes.ts";
import { parameters } from "./parameters.ts";
import { regex } from "./regexes.ts";
import { revision } from "./revisions.ts";
import { exitCode, signal } from "./signals.ts";
import { code, either, forms, sentence } from "./wording.ts";

function redirects(text: string): string | undefined {
  const { pieces, errors } = parseLine(/[<>]$/.test(text) ? `${text} FILE` : text);
  const items = pieces.flatMap((piece) => (piece.kind === "call" ? piece.items : [piece]));
  const meanings = items.flatMap((item) => ("kind" in item && item.kind === "redirect" ? [item.description] : []));
  return errors.length === 0 && meanings.length === items.length ? meanings.join(" ") : undefined;
}

const meaningOf = either(
  subnet,
  forms(
    [/^(?:an? |the )?(?:exit|return)(?: code| status| value)? (\d+)$/i, exitCode],
    [/^(?:the )?(?:signal (\w+)|(sig[a-z\d]+)(?: signal)?)$/i, (number, name) => signal(number || name)],
    [
      /^(?:(?:file )?(?:mode|permissions?) ([0-7]{3,4})|([0-7]{3,4}) permissions?)$/i,
      (after, before) => mode(after || before),
    ],
    [
      /^("?\$(?:\{.+\}|[-\d?$!#@*]|[A-Z_]+)"?)$/,
      (text) =>
        parameters(text)
          ?.replace(/^.* is the value of the variable \w+$/, "")
          ?.replace(/^`.*?` is /, ""),
    ],
    [/^((?:HEAD|stash)[~^@]\S*)$/, revision],
    [/^(?:the )?regexp? [`'"]?(.+?)[`'"]?$/i, (text) => regex(/\\[dDK]|\(\?/.test(text) ? "perl" : "extended")(text)],
    [
      /^(?:the )?(?:cron(?:tab)?(?: line| schedule| expression)? )?[`'"]?([\d*@].*?)[`'"]?$/i,
      (text) => (cronLine(text)?.command ? undefined : cronLine(text)?.meaning),
    ],
  ),
  forms([/^([\d&]?[<>].*[^(]|[\d&]?[<>])$/, redirects]),
  forms([/^([|&;]+|\[\[|[$<>]\(+)\)*$/, (sign) => MEANINGS.get(sign)]),
);

/** Explains a piece of syntax that is asked about by itself, such as `2>&1`, `$?` or "exit code 137". */
export function describeTerm(subject: string): string | undefined {
  const term = subject
    .replace(
      / (?:in|on|for) (?:a |the )?(?:bash|sh|zsh|shell|(?:shell |bash )?script|terminal|linux|unix|docker|kubernetes|git|cron|crontab)$/i,
      "",
    )
    .replace(/^`(.+)`$/, "$1");
  const meaning = meaningOf(term);
  return meaning ? `${code(term)}: ${sentence(meaning)}` : undefined;
}
