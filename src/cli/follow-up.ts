// After -c or -C, a line that starts with a command's name is often a follow-up: `yo -c fix the spelling`.
import { holdsSource } from "../ask/role-arguments.ts";
import { isPlainlyHint, refersBack } from "../ask/wording.ts";
import { hasInput } from "../commands/has-input.ts";
import type { Host } from "../system/host.ts";

interface Option {
  /** Its long name. */
  name?: string;
  value?: string;
}

/** A line that fits a command's grammar. */
interface Line<Typed extends Option> {
  path: readonly string[];
  args: readonly string[];
  /** Those before the command's name and those after it. */
  options: readonly Typed[];
  literal?: boolean;
}

/** More than this is a text to work on, and not a request about the last answer. */
const MOST_WORDS = 20;
/** So is a sentence of its own, several lines, or code. */
const IS_MATERIAL = /^\p{Lu}\p{Ll}|[\n{}=]/u;

function isFollowUp({ path, args, options }: Line<Option>, host: Host): boolean {
  const has = (option: string): boolean => options.some(({ name }) => name === option);
  const words = args.join(" ");
  // Piped text is what the command works on, so the words are not about the last answer.
  const isPiped = hasInput({ file: [], "no-stdin": has("no-stdin") }, host);
  const isRequest = (): boolean =>
    !isPiped && !IS_MATERIAL.test(words) && words.split(" ").length <= MOST_WORDS && !has("file") && !holdsSource(args);
  switch (path[0]) {
    // These continue a conversation themselves, and `explain` tells a question from a command line on its own.
    case "ask":
    case "a":
    case "cmd":
    case "code":
    case "explain":
      return false;
    case "fix":
      return !isPiped && !has("last") && !isPlainlyHint(words);
    case "translate":
      return isRequest() && (!has("to") || (refersBack(words) && words.split(" ").length <= 3));
    case "summarize":
    case "summarise":
    case "doc":
      return isRequest();
    // The others take no -c. A line such as `config set KEY VALUE` may hold a secret, so it stays an error.
    default:
      return path.length === 1;
  }
}

/** The words and options of the follow-up that `line` is, if it is one. `leading` are the options before its name. */
export function asFollowUp<Typed extends Option>(
  line: Line<Typed>,
  leading: readonly Option[],
  host: Host,
): { args: string[]; options: Typed[] } | undefined {
  const continues = leading.some(({ name }) => name === "continue" || name === "conversation");
  if (!continues || line.literal || line.args.join("") === "" || !isFollowUp(line, host)) return undefined;
  const language = line.options.findLast(({ name }) => name === "to")?.value;
  return {
    args: [...line.path, ...line.args, ...(language ? ["to", language] : [])],
    options: line.options.filter(({ name }) => name !== "to"),
  };
}
