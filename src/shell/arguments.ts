import { singleQuoted } from "./single-quoted.ts";

const OPERATOR = /^(\|[|&]?|&&?|;|(\d*|&)(>>?|<{1,3})&?[\w./~-]*)$/;
const SUBSTITUTION = /^[$<>]\(.*\)$/s;
const NEEDS_QUOTES = /^$|^#.|[ \t\n'"`\\|&;()<>*?]/;
const STARTS_FIND_COMMAND = /^-(exec|ok)(dir)?$/;
const PLAIN_WORD = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}'’-]*[,.:?!？。]*$/u;
/** Such as `TCP/IP` or `Node.js`, which anywhere but after a question word would more likely be a file. */
const TECHNICAL_NAME = /^[\p{L}\p{N}][\p{L}\p{N}./+#_-]*[,?!]?$/u;
const QUESTION_WORD = /^(how|why|what|when|where|the)$/i;

function quote(arg: string): string {
  if (!NEEDS_QUOTES.test(arg) || SUBSTITUTION.test(arg)) return arg;
  if (/^[;()]$/.test(arg)) return `\\${arg}`;
  const name = /^[\w-]+=/.exec(arg)?.[0] ?? "";
  return name + singleQuoted(arg.slice(name.length));
}

/**
 * The command line that `args` were typed as. The user's shell has taken their quotes away, so each gets them back if
 * it needs them to stay one word. An operator that arrives on its own was quoted only to get it past that shell.
 */
export function lineFromArguments(args: readonly string[]): string {
  if (args.length === 1) return args.join("");
  let findAwaitsEnd = false;
  const words = args.map((arg) => {
    const endsFindCommand = findAwaitsEnd && (arg === ";" || arg === "+");
    findAwaitsEnd = STARTS_FIND_COMMAND.test(arg) || (findAwaitsEnd && !endsFindCommand);
    return OPERATOR.test(arg) && !endsFindCommand ? arg : quote(arg);
  });
  return words.join(" ");
}

/** Whether `words` hold no option, path, quote or operator, and so could be a sentence. */
export function arePlainWords(words: readonly string[]): boolean {
  const asks = QUESTION_WORD.test(words[0] ?? "");
  return words.every((word) => PLAIN_WORD.test(word) || (asks && TECHNICAL_NAME.test(word)));
}
