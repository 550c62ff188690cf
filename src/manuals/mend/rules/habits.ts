import { isInstalled } from "../mend-program.ts";
import { isFile, isMissing } from "./paths.ts";
import { agrees, asWord, names, pathOf, type Rule, rename, replace, rewriteStep, type Step } from "./rule.ts";

/** A rule for a command that is wrong by its form alone. */
function form(pattern: RegExp, right: string, error: RegExp, why: string): Rule {
  const mend = (step: Step): string | false => {
    const text = step.line.slice(step.words[0].start, step.words.at(-1)?.end);
    return pattern.test(text) && agrees(step, error) && rewriteStep(step, text.replace(pattern, right));
  };
  return { why, mend };
}

function unquotedMessage(step: Step): string | undefined {
  const at = step.words.findIndex(({ text }) => /^-a?m$/.test(text));
  const [first, ...rest] = step.words.slice(at + 1);
  if (step.args[0] !== "commit" || at < 0 || !first || !agrees(step, /pathspec|with -a does not/)) return undefined;
  const words = [first, ...rest].map(({ text }) => text);
  const isProse = words.every((word) => /^[\p{L}\d][\p{L}\d.,:/-]*$/u.test(word));
  if (!isProse || !rest.some(({ text }) => isMissing(text))) return undefined;
  return replace(step, first, asWord(words.join(" ")), rest.at(-1));
}

function unquotedPattern(step: Step): string | undefined {
  const isForProgram = (text: string, at: number): boolean =>
    step.program === "find"
      ? /^-i?(?:name|path)$/.test(step.words[at - 1]?.text ?? "")
      : /^https?:|^[\w.-]+\[[\w,]+\]$/.test(text);
  const word = step.words.find(({ text }, at) => /^[^'"\\$`]*[*?[][^'"\\$`]*$/.test(text) && isForProgram(text, at));
  const isBlamed =
    /no matches|paths must precede|unknown primary/i.test(step.output) || (!step.output && step.program === "find");
  return word && isBlamed ? replace(step, word, asWord(word.text)) : undefined;
}

export const HABIT_RULES: readonly Rule[] = [
  { programs: ["git"], why: "A message of several words needs quotes.", mend: unquotedMessage },
  { why: "The shell expanded a pattern that was meant for the program.", mend: unquotedPattern },
  form(/^(git commit(?: -a)?) ("[^"]+ [^"]+"|'[^']+ [^']+')$/, "$1 -m $2", /pathspec|with -a/, "A message needs `-m`."),
  form(
    /^(export )?([A-Z_][A-Z\d_]*) += *(\S+)$/,
    "$1$2=$3",
    /not found|not a valid|bad assign/,
    "An assignment has no spaces around `=`.",
  ),
  form(/^ssh ([\w.@-]+):(\d+)$/, "ssh -p $2 $1", /resolve hostname/, "ssh takes the port with `-p`."),
  form(
    /^(ping|dig|host|nslookup|traceroute)( (?:-c ?\d+ )?)https?:\/\/([\w.-]+)\S*$/,
    "$1$2$3",
    /not known|unknown host|resol|not found/i,
    "It takes a host's name, not a URL.",
  ),
  form(/^unzip (\S+\.(?:tar(?:\.\w+)?|tgz))$/, "tar -xf $1", /zipfile|signature/, "That is a tar archive."),
  form(
    /^systemctl ([\w@.-]+) (start|stop|restart|reload|status|enable|disable)$/,
    "systemctl $2 $1",
    /unknown (?:command|operation)/i,
    "The verb comes before the unit.",
  ),
  form(
    /^service (start|stop|restart|reload|status) ([\w@.-]+)$/,
    "service $2 $1",
    /unrecognized service/,
    "The service comes before the verb.",
  ),
  form(
    /^(node|python3?|git|docker|cargo|ruby|pip3?|make|gcc) -(version|help)$/,
    "$1 --$2",
    /./,
    "That option takes two dashes.",
  ),
  form(/^go --?(?:version|v)$/, "go version", /not defined/, "In go, this is a subcommand."),
  form(/^docker build( -t \S+)?$/, "docker build$1 .", /argument/, "The build needs a folder."),
  {
    programs: ["tar"],
    why: "That is a zip archive.",
    mend: (step) =>
      /^-?[zv]*x[zv]*f \S+\.zip$/.test(step.args.join(" ")) &&
      isFile(pathOf(step, step.words[2])) &&
      isInstalled("unzip", step.machine) &&
      rewriteStep(step, `unzip ${step.words[2]?.text}`),
  },
  {
    programs: names("git npm docker cargo apt brew pip"),
    why: "The subcommand comes first.",
    mend: (step) => {
      const [, first, second] = step.words;
      const isSwapped =
        /^(?:origin (?:push|pull|fetch)|\. add)$/.test(step.args.slice(0, 2).join(" ")) ||
        (step.args.length === 2 &&
          step.args[1] === "install" &&
          step.program !== "git" &&
          /unknown command|invalid operation|no such command/i.test(step.output));
      return isSwapped && first && second && replace(step, first, `${second.text} ${first.text}`, second);
    },
  },
  {
    why: "That script changes the shell, so it has to be sourced.",
    mend: (step) =>
      step.program.endsWith("bin/activate") &&
      isFile(pathOf(step, step.words[0])) &&
      rename(step, `source ${step.words[0].text}${step.machine.env.YO_SHELL === "fish" ? ".fish" : ""}`),
  },
];
