import { isInstalled, WELL_KNOWN } from "../mend-program.ts";
import { localProgram } from "./files.ts";
import { isFile, isFolder } from "./paths.ts";
import { names, type Rule, rename, replace, type Step } from "./rule.ts";

const INSTALLERS = {
  apt: "apt install",
  dnf: "dnf install",
  pacman: "pacman -S",
  apk: "apk add",
  zypper: "zypper install",
  brew: "brew install",
};
type Manager = keyof typeof INSTALLERS;

const SAME_NAME =
  names(`htop btop tree jq curl wget git vim nano tmux screen zip unzip make cmake gcc clang gdb rsync ncdu
  fzf bat nmap ffmpeg lsof strace traceroute whois zsh fish ruby php pandoc socat tcpdump less file bc rclone podman pipx
  cowsay figlet neofetch iotop iperf3 mtr emacs shellcheck tig pv parallel dos2unix valgrind mpv`);
/** The usual package, and then the managers that call it otherwise. */
const PACKAGES = new Map<string, [string, Partial<Record<Manager, string>>?]>(
  Object.entries({
    rg: ["ripgrep"],
    nvim: ["neovim"],
    http: ["httpie"],
    mvn: ["maven"],
    killall: ["psmisc"],
    ifconfig: ["net-tools"],
    netstat: ["net-tools"],
    fd: ["fd", { apt: "fd-find", dnf: "fd-find" }],
    ag: ["the_silver_searcher", { apt: "silversearcher-ag" }],
    dig: ["bind-utils", { apt: "dnsutils", pacman: "bind", apk: "bind-tools", brew: "bind" }],
    nslookup: ["bind-utils", { apt: "dnsutils", pacman: "bind", apk: "bind-tools", brew: "bind" }],
    convert: ["imagemagick", { dnf: "ImageMagick", zypper: "ImageMagick" }],
    node: ["nodejs", { brew: "node" }],
    npm: ["npm", { brew: "node" }],
    go: ["go", { apt: "golang-go", dnf: "golang" }],
    pip3: ["python3-pip", { pacman: "python-pip", apk: "py3-pip", brew: "python" }],
    psql: ["postgresql", { apt: "postgresql-client", apk: "postgresql-client" }],
    sqlite3: ["sqlite", { apt: "sqlite3", zypper: "sqlite3" }],
    pdftotext: ["poppler-utils", { pacman: "poppler", brew: "poppler", zypper: "poppler-tools" }],
    docker: ["docker", { apt: "docker.io", dnf: "moby-engine" }],
    gh: ["gh", { pacman: "github-cli", apk: "github-cli" }],
    ping: ["iputils", { apt: "iputils-ping" }],
    "g++": ["g++", { dnf: "gcc-c++", zypper: "gcc-c++", pacman: "gcc", brew: "gcc" }],
  }),
);
/** Names that take the same arguments, on other systems or in other versions. */
const OTHER_NAMES = new Map(
  Object.entries({
    python: "python3",
    py: "python3",
    pip: "pip3",
    nodejs: "node",
    fd: "fdfind",
    bat: "batcat",
    vim: "vi",
    cls: "clear",
    open: "xdg-open",
    "xdg-open": "open",
    md5: "md5sum",
    "docker-compose": "docker compose",
  }),
);
const VERBS =
  names(`status add commit push pull fetch clone checkout switch branch log diff stash merge rebase init install
  update upgrade remove run start stop restart test build ps images compose get apply`);
const HAS_VERBS = names("git npm yarn pnpm docker cargo apt brew pip pip3 kubectl systemctl go make");

function installLine({ program, machine }: Step): string | undefined {
  const manager = (Object.keys(INSTALLERS) as Manager[]).find((name) => isInstalled(name, machine));
  const [usual, others] = PACKAGES.get(program) ?? [SAME_NAME.find((name) => name === program)];
  if (!manager || !usual) return undefined;
  const sudo = manager !== "brew" && machine.env.USER !== "root" && isInstalled("sudo", machine) ? "sudo " : "";
  return `${sudo}${INSTALLERS[manager]} ${others?.[manager] ?? usual}`;
}

/** `gitstatus`, `cd..`, `ls-la`. */
function separated(step: Step, text: string): string | undefined {
  for (let at = text.length - 1; at > 1; at--) {
    const [head, tail] = [text.slice(0, at), text.slice(at)];
    if (!WELL_KNOWN.has(head) || !isInstalled(head, step.machine)) continue;
    const isOption = /^--\w|^-\w{1,3}$/.test(tail) && !HAS_VERBS.includes(head);
    const isPath = /^(?:\.\.|~)/.test(tail) || isFolder(tail) || isFile(tail) || text === "cd-";
    const isStarted = head === "sudo" && isInstalled(tail, step.machine);
    if (isOption || isPath || isStarted || tail === "--version" || (HAS_VERBS.includes(head) && VERBS.includes(tail)))
      return `${head} ${tail}`;
  }
  return undefined;
}

function misplacedSpace(step: Step): string | undefined {
  const [first, second] = step.words;
  const alone = separated(step, first.text);
  if (alone || !second) return alone && rename(step, alone);
  const joined = first.text + second.text;
  const meant = WELL_KNOWN.has(joined) && isInstalled(joined, step.machine) ? joined : separated(step, joined);
  return meant && replace(step, first, meant, second);
}

function swapped(step: Step): string | undefined {
  const [first, second] = step.words;
  if (!second || !HAS_VERBS.includes(second.text) || !VERBS.includes(first.text)) return undefined;
  return replace(step, first, `${second.text} ${first.text}`, second);
}

function isNotFound({ program, status, output, machine, hasSudo }: Step): boolean {
  const isSaid = output.includes(program) && /not found|unknown command/i.test(output);
  return (
    (output ? isSaid || status === 127 : status === 127 || hasSudo) &&
    !isFile(program.includes("/") ? program : "") &&
    !isInstalled(program, machine)
  );
}

const whenNotFound = (why: string, mend: Rule["mend"]): Rule => ({
  why,
  mend: (step) => isNotFound(step) && mend(step),
});

export const PROGRAM_RULES: readonly Rule[] = [
  whenNotFound("That program is in this folder, not on PATH.", localProgram),
  whenNotFound("A space is missing or in the wrong place.", misplacedSpace),
  whenNotFound("The first two words are swapped.", swapped),
  whenNotFound("That program has another name on this machine.", (step) => {
    const other = OTHER_NAMES.get(step.program);
    return other && isInstalled(names(other)[0] ?? "", step.machine) && rename(step, other);
  }),
  whenNotFound("That program is not installed. This installs it.", installLine),
  {
    programs: [...HAS_VERBS, ...names("sudo cd ls cat mkdir")],
    why: "A word is there twice.",
    mend: (step) => {
      const at = step.words.slice(0, 2).findIndex(({ text }, index) => text === step.words[index + 1]?.text);
      const [first, second] = step.words.slice(at);
      // `npm test test` and `git branch branch` can be meant.
      const isTwice = at === 0 || (at === 1 && /^(?:push|pull|commit|status|install)$/.test(first?.text ?? ""));
      return (
        isTwice &&
        first &&
        second &&
        !isFile(second.text) &&
        !isFolder(second.text) &&
        replace(step, first, first.text, second)
      );
    },
  },
];

/** Tried only once the name has proved to be no typo. */
export const SUGGESTED_INSTALL: Rule = whenNotFound(
  "That program is not installed. This installs it.",
  ({ program, output }) => {
    if (!output.includes(`Command '${program}' not found, but can be installed with:`)) return undefined;
    return /^(?:sudo )?apt install \w[\w.+-]*/m.exec(output)?.[0];
  },
);
