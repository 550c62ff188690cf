import type { Style } from "../style.ts";

/** A pattern and its colour. Patterns hold no capturing groups, and none may scan far and then fail. */
type Rule = readonly [pattern: RegExp, style?: Style];

/** A comment or string. It ends with its line, unless it is `multiline`. */
export interface Span {
  open: string;
  close: string;
  style: Style;
  escape?: string;
  multiline?: boolean;
}

export interface Language {
  /** What may follow the backticks of a fence, with spaces between. */
  names: string;
  /** Tried before the spans, in order. */
  rules?: readonly Rule[];
  spans?: readonly Span[];
  keywords?: string;
  ignoresCase?: boolean;
  /** Whether `name(` is coloured as a call. */
  calls?: boolean;
  /** What one word is, so that a keyword inside it stays plain. */
  word?: RegExp;
  /** Whether `<<END` starts text that runs to a line of `END`. */
  heredocs?: boolean;
}

// Yellow is left out: most light themes make it hard to read.
export const COLORS = { comment: "dim", string: "green", keyword: "magenta", value: "cyan", name: "blue" } as const;

const quoted = (mark: string, more?: Partial<Span>): Span => ({
  open: mark,
  close: mark,
  style: COLORS.string,
  ...more,
});
const comment = (open: string, close: string): Span => ({ open, close, style: COLORS.comment, multiline: true });
const ESCAPED = { escape: "\\" };
const LONG = { multiline: true };
const DOUBLE = quoted('"', ESCAPED);
const QUOTES = [DOUBLE, quoted("'", ESCAPED)];
const TRIPLES = [quoted('"""', { ...ESCAPED, ...LONG }), quoted("'''", LONG)];
const BLOCK = comment("/*", "*/");

const HASH: Rule = [/(?<!\S)#.*/, COLORS.comment];
const SLASHES: Rule = [/\/\/.*/, COLORS.comment];
const NUMBER: Rule = [/\d\w*(?:\.\d\w*)*/, COLORS.value];
const CONSTANT: Rule = [/(?:true|false|null|nil|undefined|None|True|False|NULL|nullptr)\b/, COLORS.value];
const CHARACTER: Rule = [/'(?:[^'\\]|\\.[^']{0,8})'/, COLORS.string];
const DECORATOR: Rule = [/@[\w.]+/, COLORS.name];
const VARIABLE: Rule = [/\$(?:\{[^${}]*\}|\w+|[@#?$!*])/, COLORS.value];
const OPTION: Rule = [/(?<![^\s(])--?[A-Za-z0-9][\w-]*/, COLORS.value];
const APOSTROPHE: Rule = [/(?<=\w)'/];
const CODE = [CONSTANT, NUMBER];
const SHELL_WORD = /\\.|[\w./~:@%+,-]+/;
const SHELL_KEYWORDS = "if then elif else fi for in do done while until case esac function select end switch begin";
const COMMAND: Rule = [
  new RegExp(
    `(?=[A-Za-z_.~/])(?<=^\\s{0,16}|(?:\\||&&|;|\\$\\(|\\b(?:sudo|then|do|if)\\s)\\s?)(?!(?:${SHELL_KEYWORDS.replaceAll(" ", "|")})\\b)[\\w.~/+-]+(?![\\w.~/+=:-])`,
  ),
  COLORS.name,
];

export const SHELL: Language = {
  names: "sh bash zsh fish ksh dash shell shellscript",
  rules: [HASH, VARIABLE, OPTION, COMMAND],
  spans: [quoted('"', { ...ESCAPED, ...LONG }), quoted("'", LONG)],
  keywords: SHELL_KEYWORDS,
  word: SHELL_WORD,
  heredocs: true,
};

export const LANGUAGES: readonly Language[] = [
  SHELL,
  {
    names: "powershell pwsh ps1 ps",
    rules: [HASH, [/\$[\w:]+/, COLORS.value], OPTION, [/[A-Z][a-z]+(?:To|From|Each)?-[A-Z]\w+/, COLORS.name]],
    spans: [
      comment("<#", "#>"),
      quoted('@"', { close: '"@', ...LONG }),
      quoted("@'", { close: "'@", ...LONG }),
      quoted('"', { escape: "`", ...LONG }),
      quoted("'", LONG),
    ],
    keywords:
      "if elseif else switch for foreach in while do function param return try catch finally throw break continue",
    ignoresCase: true,
    word: /`.|[\w.\\/-]+/,
  },
  {
    names: "python py python3",
    rules: [[/#.*/, COLORS.comment], DECORATOR, ...CODE],
    spans: [...TRIPLES, ...QUOTES],
    keywords:
      "and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield",
    calls: true,
  },
  {
    names: "javascript js jsx mjs cjs node typescript ts tsx",
    rules: [
      SLASHES,
      [/(?<=[(=,] ?)\/(?![*>])(?:\\.|[^\\/]){1,200}\/[a-z]*/, COLORS.string],
      APOSTROPHE,
      DECORATOR,
      ...CODE,
    ],
    spans: [BLOCK, ...QUOTES, quoted("`", { ...ESCAPED, ...LONG })],
    keywords:
      "as async await break case catch class const continue default delete do else enum export extends finally for from function if implements import in instanceof interface let new of private public readonly return static super switch this throw try type typeof var void while yield",
    calls: true,
  },
  {
    names: "json jsonc json5 jsonl ndjson",
    rules: [SLASHES, [/"[^"\\]*"(?=\s*:)/, COLORS.name], ...CODE],
    spans: [BLOCK, DOUBLE],
  },
  {
    names: "yaml yml",
    rules: [HASH, [/(?=\w)(?<=^[\s-]{0,40})[\w./-]+(?=:(?:\s|$))/, COLORS.name], APOSTROPHE, ...CODE],
    spans: [DOUBLE, quoted("'")],
    word: /[A-Za-z_][\w./:-]*/,
  },
  {
    names: "toml ini cfg conf properties env dotenv gitconfig systemd",
    rules: [
      HASH,
      [/^\s*;.*/, COLORS.comment],
      [/^\[.*\]/, COLORS.keyword],
      [/^\s*[\w.-]+(?=\s*=)/, COLORS.name],
      APOSTROPHE,
      ...CODE,
    ],
    spans: [...TRIPLES, DOUBLE, quoted("'")],
  },
  {
    names: "go golang",
    rules: [SLASHES, CHARACTER, ...CODE],
    spans: [BLOCK, DOUBLE, quoted("`", LONG)],
    keywords:
      "break case chan const continue default defer else fallthrough for func go goto if import interface map package range return select struct switch type var",
    calls: true,
  },
  {
    names: "rust rs",
    rules: [SLASHES, CHARACTER, [/#!?\[\w*|[a-z_]\w*!(?!=)/, COLORS.name], ...CODE],
    spans: [BLOCK, quoted('r#"', { close: '"#', ...LONG }), quoted('"', { ...ESCAPED, ...LONG })],
    keywords:
      "as async await break const continue crate dyn else enum extern fn for if impl in let loop match mod move mut pub ref return self Self static struct super trait type unsafe use where while",
    calls: true,
  },
  {
    names: "c h cpp c++ cc cxx hpp objc",
    rules: [SLASHES, CHARACTER, [/^\s*#\s*\w+/, COLORS.keyword], [/(?<=#include )<[\w./]+>/, COLORS.string], ...CODE],
    spans: [BLOCK, DOUBLE],
    keywords:
      "auto bool break case catch char class const constexpr continue default delete do double else enum extern float for goto if inline int long namespace new private protected public return short signed sizeof static struct switch template this throw try typedef typename union unsigned using virtual void volatile while",
    calls: true,
  },
  {
    names: "java kotlin kt kts csharp cs c#",
    rules: [SLASHES, CHARACTER, DECORATOR, ...CODE],
    spans: [BLOCK, quoted('"""', LONG), quoted('@"', { close: '"', ...LONG }), DOUBLE],
    keywords:
      "abstract async await bool boolean break case catch char class const continue default do double else enum extends final finally float for foreach fun if implements import in instanceof int interface internal is long namespace new object override package private protected public readonly record return sealed static string super suspend switch this throw throws try using val var void when while",
    calls: true,
  },
  {
    names: "ruby rb",
    rules: [HASH, [/(?<![\w:]):\w+|@@?\w+/, COLORS.value], ...CODE],
    spans: QUOTES,
    keywords:
      "and begin break case class def do else elsif end ensure for if in module next not or raise require rescue return self then unless until when while yield",
    calls: true,
  },
  {
    names: "php",
    rules: [SLASHES, HASH, [/\$\w+/, COLORS.value], [/<\?php|\?>/, COLORS.keyword], ...CODE],
    spans: [BLOCK, ...QUOTES],
    keywords:
      "as break case catch class const continue default do echo else elseif extends finally fn for foreach function if implements interface match namespace new private protected public require return static switch throw try use while",
    calls: true,
  },
  {
    names: "sql mysql postgres postgresql psql sqlite plsql tsql",
    rules: [[/--.*/, COLORS.comment], NUMBER],
    spans: [BLOCK, quoted("'", LONG), quoted('"')],
    keywords:
      "add all alter and as asc begin between by case column commit constraint create cross database default delete desc distinct drop else end exists foreign from full grant group having if in index inner insert into is join key left like limit not null offset on or order outer over partition primary references returning right rollback select set table then union unique update using values view when where with",
    ignoresCase: true,
    calls: true,
  },
  {
    names: "html xml svg xhtml plist vue svelte",
    rules: [
      [/<(?!!--)[/?!]?[A-Za-z][\w:.-]*|[/?]?>/, COLORS.name],
      [/(?<=\s)[\w:@.-]+(?==["'])/, COLORS.value],
      [/(?<!=)["']/],
    ],
    spans: [comment("<!--", "-->"), quoted('"', LONG), quoted("'", LONG)],
  },
  {
    names: "css scss less",
    rules: [
      [/@[\w-]+|!important/, COLORS.keyword],
      [/(?<![\w-])[\w-]+(?=:\s)/, COLORS.name],
      [/#[\da-fA-F]{3,8}\b/, COLORS.value],
      NUMBER,
    ],
    spans: [BLOCK, ...QUOTES],
    word: /[\w-]+/,
  },
  {
    names: "dockerfile docker containerfile",
    rules: [HASH, [/^[A-Z]+\b|AS\b/, COLORS.keyword], VARIABLE, OPTION],
    spans: [DOUBLE, quoted("'")],
    word: SHELL_WORD,
  },
  {
    names: "makefile make mk",
    rules: [HASH, [/^[\w./%-]+(?=\s*[:?+]?=|:)/, COLORS.name], [/\$(?:\([\w.-]+\)|[<^])/, COLORS.value], VARIABLE],
    spans: [DOUBLE, quoted("'")],
    keywords: "ifeq ifneq ifdef ifndef else endif include define endef export",
    word: SHELL_WORD,
  },
  {
    names: "diff patch udiff",
    rules: [
      [/^(?:\+\+\+ |--- |diff ).*/, "bold"],
      [/^@@.*/, "cyan"],
      [/^[+>].*/, "green"],
      [/^[-<].*/, "red"],
    ],
  },
];
