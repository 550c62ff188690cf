import { YoError } from "../system/errors.ts";
import { tryStat } from "../system/stat.ts";
import { BUILT_IN_ROLES, type BuiltInRoleName } from "./roles.ts";
import { refersBack } from "./wording.ts";

const WEB_ADDRESS = /^https?:\/\/\S+$/i;
const PATH_START = /^(?:\.{0,2}[\\/]|~[\\/]|[a-z]:[\\/])[^\s*/]|^\.{1,2}[\\/]?$/i;
/** A list, because `Array.map` and `example.com` are not files. */
const EXTENSION =
  /[^\s.]\.(?:txt|te?x|md|mdx|rst|adoc|org|log|csv|tsv|jsonl?|ya?ml|toml|ini|conf|cfg|xml|html?|css|pdf|docx?|odt|rtf|xlsx?|pptx?|epub|eml|srt|vtt|po|png|jpe?g|gif|webp|svg|[cm]?[jt]sx?|py|ipynb|rb|go|rs|java|kt|swift|cs|c|h|cc|[ch]pp|php|pl|lua|sh|ps1|sql|diff|patch|zip|gz)$/i;
const MOST_WORDS_IN_A_NAME = 4;

const isFile = (path: string): boolean => tryStat(path)?.isFile() ?? false;

function looksLikePath(arg: string): boolean {
  if (arg.includes("\n") || arg.split(" ").length > MOST_WORDS_IN_A_NAME) return false;
  const folder = /^([^\s\\/]+)[\\/]\S*$/.exec(arg)?.[1];
  return PATH_START.test(arg) || EXTENSION.test(arg) || (folder !== undefined && tryStat(folder) !== undefined);
}

/** Among other words, a plain one such as "test" stays a word even where a file has that name. */
function namesFile(arg: string): boolean {
  return tryStat(arg) !== undefined && (looksLikePath(arg) || /[^.]\.\w/.test(arg));
}

function isSource(arg: string): boolean {
  return arg === "-" || WEB_ADDRESS.test(arg) || looksLikePath(arg) || namesFile(arg);
}

/** Whether a role would find a file or an address to read in `args`. */
export function holdsSource(args: readonly string[]): boolean {
  return args.some(isSource) || args.every((arg) => tryStat(arg) !== undefined);
}

/** Sorts the arguments of a built-in role into things to read and words. */
function sortArguments(role: BuiltInRoleName, args: readonly string[]): { files: string[]; words: string[] } {
  const kind = BUILT_IN_ROLES[role].words;
  const isReadable = (arg: string): boolean => (kind === "source" ? tryStat(arg) !== undefined : isFile(arg));
  if (args.every(isReadable)) return { files: [...args], words: [] };
  // A task may well name a file that it is about to make.
  const isTask = kind === "task" && /\s/.test(args.join(" "));
  const firstWord = isTask ? 0 : args.findIndex((arg) => !isSource(arg));
  const files = args.slice(0, firstWord === -1 ? undefined : firstWord);
  const missing = files.find((file) => !tryStat(file) && !WEB_ADDRESS.test(file) && !/^-$|[*?[{]/.test(file));
  if (missing) {
    throw new YoError(
      "input",
      `There is no file ${missing}.`,
      `Check its name. If it is text, run: yo ${role} -- TEXT`,
    );
  }
  const words = args.slice(files.length);
  const isMentioned = (word: string): boolean =>
    (namesFile(word) && isFile(word)) || (kind === "source" && WEB_ADDRESS.test(word));
  return { files: [...files, ...(kind === "text" ? [] : words.filter(isMentioned))], words };
}

export interface RoleSituation {
  /** Whether `--` came before the arguments. */
  literal?: boolean;
  /** The value of `--to`. */
  to?: string;
  /** A file or a pipe brings text. */
  hasInput: boolean;
  /** Whether `-c` or `-C` was given. */
  continues: boolean;
}

/** All that the arguments of a built-in role say: what to read, the words to send, and the language to translate into. */
export async function readRoleArguments(
  role: BuiltInRoleName,
  args: readonly string[],
  { literal, to, hasInput, continues }: RoleSituation,
): Promise<{ files: string[]; words: string[]; to?: string }> {
  if (literal) return { files: [], words: [...args], to };
  if (role === "translate" && to === undefined) {
    const found = (await import("./target-language.ts")).takeLanguage(args, hasInput);
    return { ...sortArguments(role, found.args), to: found.to };
  }
  const { files, words } = sortArguments(role, args);
  // "it in Rust" is half a sentence. It stays with the role, so that a pipe still gets the code alone.
  const needsVerb = role === "code" && continues && refersBack(words.join(" "));
  return { files, words: needsVerb ? [role, ...words] : words, to };
}
