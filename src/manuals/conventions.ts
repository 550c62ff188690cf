/** What a command does with its words that its manual says only in prose. Lists are space-separated. */
export interface Convention {
  /** Options end at the first operand. */
  readonly optionsFirst?: boolean;
  /** The options after which every word belongs to the code that they name. */
  readonly lastOptions?: string;
  /** Options are whole words, never clusters, in its subcommands too. */
  readonly wholeWords?: boolean;
  /** `--name` is the same as `-name`, in its subcommands too. */
  readonly eitherDash?: boolean;
  /** An option may be narrowed after a colon, as in `-c:v` and `-Xlint:all`. */
  readonly colonSuffixes?: boolean;
  /** Its page leaves options out, so the spec adds to it, in its subcommands too. */
  readonly partialPage?: boolean;
  /** Letters without a dash are options, in the first word or in any. */
  readonly dashless?: "first" | "anywhere";
  /** Words that are operands although they start with a dash. */
  readonly operands?: RegExp;
  /** The same, unless they come first: in `kill -9 -1`, the second is a process. */
  readonly laterOperands?: RegExp;
  /** What such an operand means. */
  readonly dashedOperand?: string;
  /** Words that are short for an option and its value, as `-5` is for `-n 5`. */
  readonly shorthand?: readonly [RegExp, string];
  /** Words that the manual lists under a pattern or another name. */
  readonly spellings?: readonly (readonly [RegExp, string])[];
  /** How many values an option takes, where its tag misleads. */
  readonly values?: Readonly<Record<string, number>>;
  /** The options whose value, if any, is the rest of their word. */
  readonly attachedOnly?: string;
  /** The options whose values have entries of their own. */
  readonly listedValues?: string;
  /** The operators of its expressions. */
  readonly operators?: string;
  /** `+x` undoes `-x`. */
  readonly plusOptions?: boolean;
  /** Only options under this heading are its own; the page also documents a language. */
  readonly heading?: RegExp;
  /** Its subcommands take none of its options. */
  readonly separateSubcommands?: boolean;
  /** Its subcommands take its options besides their own. */
  readonly sharesOptions?: boolean;
  /** Any long option has a `--no-` form, in its subcommands too. */
  readonly negates?: boolean;
  /** Subcommands that any prefix selects. The first that fits wins. */
  readonly abbreviates?: string;
  /** The commands whose options it accepts too. */
  readonly inherits?: readonly string[];
}

const NUMBER = /^-\d+$/;
const OPTIONS_FIRST: Convention = { optionsFirst: true };
const PYTHON: Convention = { optionsFirst: true, lastOptions: "-c -m" };
const ONLY_OPERANDS: Convention = { operands: /^(?!--(?:help|version)$)/ };
const SHELL: Convention = { optionsFirst: true, plusOptions: true, inherits: ["set"] };
const DECLARE: Convention = { optionsFirst: true, plusOptions: true };
const TEST: Convention = { wholeWords: true, operands: NUMBER, operators: "! ( ) = == != < >", inherits: ["test"] };
const SIGNAL = /^-(?:\d+|(?:SIG)?[A-Z]{3,}[\d+-]*|(?:sig)?(?:hup|int|quit|kill|term|stop|cont|usr[12]))$/;
const SEPARATE: Convention = { separateSubcommands: true };
const COMPILER: Convention = { attachedOnly: "-O -W", inherits: ["gcc"] };
const GREP: Convention = { inherits: ["grep"] };
const COMPRESSOR: Convention = { spellings: [[/^-\d$/, "-#"]] };
const WORDS: Convention = { wholeWords: true };
/** As https://pkg.go.dev/flag reads them. */
const GO_FLAGS: Convention = { wholeWords: true, eitherDash: true };
const FFMPEG: Convention = { wholeWords: true, colonSuffixes: true, partialPage: true };
const MAGICK: Convention = { wholeWords: true, partialPage: true, inherits: ["magick"] };
const PARTIAL: Convention = { partialPage: true };

const CONVENTIONS: Readonly<Record<string, Convention>> = {
  find: {
    wholeWords: true,
    operators: "! ( ) ,",
    listedValues: "-type -xtype",
    spellings: [
      [/^-newer[aBcm][aBcmt]$/, "-newerXY"],
      [/^-O\d$/, "-Olevel"],
    ],
    values: { "-not": 0, "-fprintf": 2, "-perm": 1 },
  },
  test: TEST,
  "[": TEST,
  "[[": TEST,
  tar: { dashless: "first" },
  jar: { dashless: "first" },
  ar: { dashless: "first" },
  ps: { dashless: "anywhere" },
  head: { shorthand: [NUMBER, "-n"] },
  tail: { shorthand: [/^[-+]\d+$/, "-n"] },
  fold: { shorthand: [NUMBER, "-w"] },
  fmt: { shorthand: [NUMBER, "-w"] },
  split: { shorthand: [NUMBER, "-l"] },
  expand: { shorthand: [NUMBER, "-t"] },
  unexpand: { shorthand: [NUMBER, "-t"] },
  uniq: { shorthand: [NUMBER, "-f"] },
  strings: { shorthand: [NUMBER, "-n"] },
  nice: { shorthand: [/^--?\d+$/, "-n"] },
  env: { spellings: [[/^-$/, "-i"]] },
  su: { spellings: [[/^-$/, "-l"]] },
  renice: { operands: NUMBER },
  kill: {
    shorthand: [SIGNAL, "-s"],
    optionsFirst: true,
    laterOperands: NUMBER,
    dashedOperand: "A process group; -1 means every process that you may signal.",
  },
  pkill: { shorthand: [SIGNAL, "--signal"] },
  killall: { shorthand: [SIGNAL, "-s"] },
  chmod: {
    operands: /^-[rwxXstugo0-7][rwxXstugoa0-7,+=-]*$/,
    dashedOperand: "A mode, not an option: takes these permissions away.",
  },
  seq: { operands: /^-[\d.]/, optionsFirst: true },
  echo: { operands: /^(?!-[neE]+$)/, optionsFirst: true },
  printf: OPTIONS_FIRST,
  exit: { operands: NUMBER },
  return: { operands: NUMBER },
  expr: ONLY_OPERANDS,
  let: ONLY_OPERANDS,
  set: { optionsFirst: true, plusOptions: true, values: { "-o": 1 } },
  declare: DECLARE,
  typeset: { ...DECLARE, inherits: ["declare"] },
  local: { ...DECLARE, inherits: ["declare"] },
  sh: SHELL,
  bash: { ...SHELL, heading: /^options$/i },
  dash: SHELL,
  ksh: SHELL,
  zsh: SHELL,
  egrep: GREP,
  fgrep: GREP,
  zgrep: GREP,
  bzgrep: GREP,
  xzgrep: GREP,
  zdiff: { inherits: ["diff"] },
  gzip: COMPRESSOR,
  zip: COMPRESSOR,
  zstd: COMPRESSOR,
  ip: { abbreviates: "address addrlabel maddress route rule neighbour ntable link" },
  stty: { wholeWords: true },
  curl: { negates: true },
  wget: { negates: true },
  rsync: { negates: true },
  perf: { negates: true },
  gcloud: { negates: true, sharesOptions: true },
  npm: { negates: true, partialPage: true },
  jq: { values: { "--arg": 2, "--argjson": 2, "--slurpfile": 2, "--rawfile": 2 } },
  git: { optionsFirst: true, separateSubcommands: true, negates: true },
  "git show": { inherits: ["git log"] },
  "git stash show": { inherits: ["git diff"] },
  "git stash list": { inherits: ["git log"] },
  "git fast-export": { inherits: ["git rev-list"] },
  "git reflog": { inherits: ["git log"] },
  "git whatchanged": { inherits: ["git log"] },
  gitk: { inherits: ["git log"] },
  cargo: SEPARATE,
  docker: SEPARATE,
  go: { ...SEPARATE, ...GO_FLAGS, partialPage: true },
  "go run": OPTIONS_FIRST,
  gofmt: GO_FLAGS,
  terraform: GO_FLAGS,
  tofu: GO_FLAGS,
  packer: GO_FLAGS,
  vault: GO_FLAGS,
  consul: GO_FLAGS,
  nomad: GO_FLAGS,
  openssl: { ...GO_FLAGS, partialPage: true },
  sqlite3: GO_FLAGS,
  ffmpeg: FFMPEG,
  ffprobe: FFMPEG,
  ffplay: FFMPEG,
  magick: MAGICK,
  convert: MAGICK,
  mogrify: MAGICK,
  identify: MAGICK,
  montage: MAGICK,
  javac: { wholeWords: true, colonSuffixes: true },
  keytool: WORDS,
  xcodebuild: WORDS,
  xcrun: WORDS,
  xclip: WORDS,
  exiftool: WORDS,
  pdftotext: WORDS,
  pdftoppm: WORDS,
  pwsh: WORDS,
  powershell: WORDS,
  pip: PARTIAL,
  pip3: PARTIAL,
  podman: SEPARATE,
  cc: COMPILER,
  "c++": COMPILER,
  clang: COMPILER,
  "g++": COMPILER,
  gcc: COMPILER,
  awk: OPTIONS_FIRST,
  gawk: OPTIONS_FIRST,
  mawk: OPTIONS_FIRST,
  node: OPTIONS_FIRST,
  npx: OPTIONS_FIRST,
  perl: { optionsFirst: true, inherits: ["perlrun"], attachedOnly: "-i -F -M -m -x -C -D" },
  php: OPTIONS_FIRST,
  python: PYTHON,
  ruby: OPTIONS_FIRST,
  screen: OPTIONS_FIRST,
  source: OPTIONS_FIRST,
  ".": OPTIONS_FIRST,
  tmux: { optionsFirst: true, separateSubcommands: true },
  tr: OPTIONS_FIRST,
  java: {
    optionsFirst: true,
    wholeWords: true,
    partialPage: true,
    spellings: [
      [/^-XX:./, "-XX:name"],
      [/^-Xss\d/, "-Xss"],
      [/^-Xmx\d/, "-Xmx"],
      [/^-Xms\d/, "-Xms"],
      [/^-D./, "-D"],
    ],
  },
};

/** For a program, or a subcommand such as `["git", "show"]`. */
export function findConvention(words: readonly string[]): Convention {
  const key = words.join(" ").replace(/^python[\d.]+$/, "python");
  return (Object.hasOwn(CONVENTIONS, key) && CONVENTIONS[key]) || {};
}
