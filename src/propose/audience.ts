// Which shell and system a command in an answer is meant for.

export interface Target {
  /** As `shellName` gives it. */
  shell: string;
  platform: string;
}

const SHELLS: Record<string, RegExp> = {
  bash: /\bbash\b/i,
  zsh: /\bzsh\b/i,
  sh: /(?<![.\w])(?:k|da)?sh\b|\bposix\b/i,
  fish: /\bfish\b/i,
  csh: /\bt?csh\b/i,
  nu: /\bnu(?:shell)?\b/i,
  elvish: /\belvish\b/i,
  xonsh: /\bxonsh\b/i,
  powershell: /\b(?:powershell|pwsh|posh)\b|^ps1?$/i,
  cmd: /\bcmd\b|\bcommand prompt\b|^(?:bat|batch|batchfile|dos|doscon)$/i,
};
const SYSTEMS: Record<string, RegExp> = {
  Linux: /\b(?:linux|unix|gnu|wsl|ubuntu|debian|fedora|rhel|centos|alpine|opensuse)\b|\bArch\b/i,
  macOS: /\b(?:mac(?: ?os)?|os ?x|(?:free|open)?bsd|unix|homebrew)\b/i,
  Windows: /\bWindows\b|\b(?:on|for) windows\b|^\W*windows\W*$/,
};
const SYSTEM_OF_PLATFORM: Record<string, string> = { linux: "Linux", darwin: "macOS", win32: "Windows" };
const BOURNE = ["sh", "bash", "zsh"];
const DENIAL = /\b(?:not|unlike|instead of|rather than|except|\w+n['’]t)\b[^,.;:)]*/gi;
const FILLER = /^(?:and|or|the|command|prompt|shell|option|method|os|x|git|like|based)$/i;
const ADDRESS =
  /\b(?:on|in|for|with|using|under|you (?:use|run|have))(?: [\w/,.-]+){1,4}|\([^)]*\)|[\w/]+ (?:users?|version|equivalent|systems?|syntax|command|way|needs|uses)\b/gi;
const CMDLET = /(?:^|\| *)(?:Get|Set|New|Remove|Select|Where|ForEach|Invoke|Start|Stop|Copy|Move|Test|Write)-[A-Z]/m;

function named(names: Record<string, RegExp>, text: string): string[] {
  const words = text.replace(/`[^`]*`/g, "").replace(DENIAL, "");
  return Object.keys(names).filter((name) => names[name]?.test(words));
}

export function isShellLanguage(language: string): boolean {
  return (
    /^(?:shell[\w-]*|console|terminal|linux|unix|git|command(?:-?line)?|cli)$/.test(language) ||
    named(SHELLS, language).length > 0
  );
}

/** The parts of a sentence that say whom it is for. "Find the fish pictures" has none. */
function address(text: string): string {
  const words =
    text
      .replace(/`[^`]*`/g, "")
      .replace(DENIAL, "")
      .match(/[a-z]+/gi) ?? [];
  const others = words.filter((word) => named({ ...SHELLS, ...SYSTEMS }, word).length === 0 && !FILLER.test(word));
  return others.length <= 1 ? text : (text.replace(DENIAL, "").match(ADDRESS)?.join(" ") ?? "");
}

export function namesAudience(text: string): boolean {
  return named({ ...SHELLS, ...SYSTEMS }, address(text)).length > 0;
}

export interface Fit {
  /** Higher is better, and 0 says nothing either way. */
  score: number;
  /** The shell or system that it is for, when that is not the user's. */
  other?: string;
}

/** Judges by the words that introduce a command, its fence's language and its own look. */
export function fitOf(label: string, language: string, code: string, { shell, platform }: Target): Fit {
  const own = named(SHELLS, shell)[0] ?? "sh";
  const systems = named(SYSTEMS, address(label));
  const isOwnSystem = systems.includes(SYSTEM_OF_PLATFORM[platform] ?? "Linux");
  const [said, fenced] = [named(SHELLS, address(label)), CMDLET.test(code) ? ["powershell"] : named(SHELLS, language)];
  // Models write `bash` on the fence of any command, so the words before it count for more.
  const shells = said.length > 0 && fenced.every((name) => BOURNE.includes(name)) ? said : fenced;
  const isKin = BOURNE.includes(own) && shells.some((name) => BOURNE.includes(name));
  const isForeign = shells.length > 0 && !shells.includes(own) && !isKin;
  const bonus = Number(isOwnSystem) * 2 + Number(said.includes(own));
  if (systems.length > 0 && !isOwnSystem)
    return { score: isForeign ? -12 : -6, other: isForeign ? shells[0] : systems[0] };
  if (isForeign) return { score: bonus - (BOURNE.includes(shells[0] ?? "") ? 4 : 8), other: shells[0] };
  if (own !== "zsh" && shells.join() === "zsh") return { score: bonus - 1, other: "zsh" };
  // `sh` and `bash` are used alike, so neither puts a later block before an earlier one.
  return { score: bonus + Number(shells.includes(own) && own !== "sh" && own !== "bash") };
}
