// Tells `git rebase`, which is a command line, from `docker volumes`, which is a subject.
import { annotate } from "../manuals/annotate/annotate.ts";
import { hasManual } from "../manuals/find.ts";
import { isEverydayWord, isFunctionWord } from "../manuals/questions/english.ts";
import { findProgram } from "../system/find-program.ts";
import type { Host } from "../system/host.ts";
import { tryStat } from "../system/stat.ts";

/** Any word can be the argument of these. */
const TAKES_ANY_WORD =
  /^(?:echo|printf|yes|man|info|help|which|type|whereis|whatis|cd|ls|cat|mkdir|rmdir|touch|rm|cp|mv|ln|unset)$/;
const LANGUAGE = /^(?:(?:ba|z|fi|da|k)?sh|pwsh|python\d?|node|ruby|perl|php|lua|java|g?awk|sqlite\d?|vim?|cron)$/;
/** The ending of a word that names a subject: "tunneling", "keys", "authentication". */
const NAMES_A_SUBJECT = /[a-z]{2}(?:ing|ity|[st]ion|ment|[ae]nce|ism|ure|ax|age|[^su]s)$/i;
const USUAL_TARGET = /^make (?:tests|docs|deps|package|coverage|modules|configure)$/;
const SENTENCE_END = /[,.:?!]+$/;

/** Whether plain words that start with a command's name read better as a subject than as a use of that command. */
export async function namesSubject(words: readonly string[], host: Host): Promise<boolean> {
  const [first = "", ...rest] = words;
  if (rest.length === 0 || TAKES_ANY_WORD.test(first) || USUAL_TARGET.test(words.join(" "))) return false;
  const { programs } = await annotate(words.join(" "), host);
  // The last program, so that `sudo apt update` is judged as `apt update`.
  const last = programs.at(-1);
  if (!last || TAKES_ANY_WORD.test(last.name)) return false;
  const operands = last.operands.map(({ text }) => text);
  if (words.at(-1)?.endsWith("?") || operands.some((word) => word.length > 1 && isFunctionWord(word))) return true;
  // `time` starts the next word as a program, and there is none called "complexity".
  if (last.name !== first && !findProgram(last.name, host.env) && !(await hasManual(last.name, host))) {
    return isEverydayWord(first) || NAMES_A_SUBJECT.test(last.name);
  }
  const isUse = last.subcommands.length > 0 || last.options.length > 0 || operands.length === 0;
  if (isUse || operands.some((word) => /^\d+$/.test(word) || tryStat(word))) return false;
  if (last.manuals.some(({ subcommands }) => subcommands.length > 0) || LANGUAGE.test(last.name)) return true;
  return (
    NAMES_A_SUBJECT.test(operands.at(-1)?.replace(SENTENCE_END, "") ?? "") ||
    (isEverydayWord(last.name) && last.name !== "make")
  );
}
