export type Words = [program: string, ...rest: string[]];

const BARE = String.raw`[\p{L}\p{N}_@%+=:,./^~-]`;
/** In double quotes, a backslash is plain text unless it escapes one of the shell's own characters. */
const QUOTED = String.raw`'[^']*'|"(?:[^"$\x60\\!]|\\[^"$\x60\\!])*"`;
const TOKEN = new RegExp(String.raw` *(\||(?![~=])(?:${BARE}|${QUOTED})+(?=[ |]|$))`, "guy");
const MAX_LENGTH = 2000;

/** The commands of a pipeline that holds only plain words and quotes. Undefined for any other line. */
export function plainPipeline(line: string): Words[] | undefined {
  if (line.length > MAX_LENGTH || /[\p{C}\p{Zl}\p{Zp}]/u.test(line)) return undefined;
  const commands: string[][] = [[]];
  let read = 0;
  for (const [match, token = ""] of line.matchAll(TOKEN)) {
    read += match.length;
    if (token === "|") commands.push([]);
    else commands.at(-1)?.push(token.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
  }
  const isCommand = (words: string[]): words is Words => /^[^=]+$/.test(words[0] ?? "");
  return line.slice(read).trim() === "" && commands.every(isCommand) ? commands : undefined;
}
