// Answers `yo --tab-complete SHELL …`, which the completion scripts run. Scripts that users have saved outlive an
// update, so the arguments and the replies must stay compatible.
import { quoteForBash, quoteForPowerShell, readTypedLine } from "../../shell/completions/typed-line.ts";
import type { Host } from "../../system/host.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import { FILES, type Offer, offerFor } from "./offer.ts";

const isPrintable = (text: string): boolean => !/\p{Cc}/u.test(text) && sanitize(text) === text;

/** Each candidate once, and none that could break a line of the reply or drive the terminal. */
async function cleanOffer(words: readonly string[], host: Host): Promise<Offer> {
  const offer = await offerFor(words, host);
  const unique = new Map(
    offer.candidates.filter(({ value }) => isPrintable(value)).map((one) => [one.value, one.help]),
  );
  const candidates = [...unique].map(([value, help = ""]) => ({ value, help: sanitize(help).replace(/\s+/g, " ") }));
  return { ...offer, candidates };
}

/** Readline replaces only `replaced`, the end of the word after its last `:`, `=` or open quote. */
async function forBash([line = "", replaced = ""]: readonly string[], host: Host): Promise<string[]> {
  const { words, hasRedirect } = readTypedLine(line, "posix");
  const { kind, kept, candidates } = hasRedirect ? FILES : await cleanOffer(words, host);
  const staying = readTypedLine(line.slice(0, line.length - replaced.length), "posix");
  const from = staying.words.at(-1)?.length;
  return [kind, ...candidates.map(({ value }) => quoteForBash((kept + value).slice(from), staying.open))];
}

async function forPowerShell([encoded = ""]: readonly string[], host: Host): Promise<string[]> {
  const { words, hasRedirect } = readTypedLine(decodeURIComponent(encoded), "powershell");
  const { kind, kept, candidates } = hasRedirect ? FILES : await cleanOffer(words, host);
  const rows = candidates.map(({ value, help }) => [quoteForPowerShell(kept + value), value, help || value]);
  return [kind, ...rows.map((fields) => fields.map((field) => encodeURIComponent(field.toWellFormed())).join(" "))];
}

/** For the shells that split the line and quote the replies themselves. */
async function forWords(words: readonly string[], host: Host): Promise<string[]> {
  const { kind, kept, candidates } = await cleanOffer(words, host);
  return [`${kind}\t${kept}`, ...candidates.map(({ value, help }) => `${value}\t${help}`)];
}

function replyLines([shell, ...args]: readonly string[], host: Host): Promise<string[]> {
  if (shell === "bash") return forBash(args, host);
  if (shell === "powershell") return forPowerShell(args, host);
  if (shell === "elvish") return forWords(args, host);
  // zsh and fish pass the last word as it was typed.
  const { words } = readTypedLine(args.at(-1) ?? "", shell === "fish" ? "fish" : "posix");
  return forWords([...args.slice(0, -1), words.join(" ")], host);
}

export async function replyToTab(args: readonly string[], host: Host): Promise<number> {
  try {
    host.stdout.write(`${(await replyLines(args, host)).join("\n")}\n`);
  } catch {
    // An error would land in the middle of the user's line. It shows when the command is run.
  }
  return 0;
}
