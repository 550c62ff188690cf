/** The form that a value must have. Each allows both GNU's and BSD's spellings. */
export interface Form {
  readonly fits: RegExp;
  /** Completes "it takes …". */
  readonly takes: string;
}

function form(fits: RegExp, takes: string): Form {
  return { fits, takes };
}

export function oneOf(words: string): Form {
  const choices = words.split(" ");
  return form(new RegExp(`^(?:${choices.join("|")})$`), `one of ${choices.join(", ")}`);
}

/** GNU programs accept any start of a choice. */
function startOf(words: string): Form {
  const starts = words.split(" ").flatMap((word) => [...word].map((_, at) => word.slice(0, at + 1)));
  return { ...oneOf(words), fits: oneOf(starts.join(" ")).fits };
}

const CLAUSE = "[ugoa]*(?:[-+=](?:[rwxXst]*|[ugo]|[0-7]+))+";
const MODE_PATTERN = `(?:0*[0-7]{1,4}|${CLAUSE}(?:,${CLAUSE})*)`;
export const MODE = form(new RegExp(`^${MODE_PATTERN}$`), "a mode such as 755 or u+x");
const NUMBER = form(/^\s*[-+]?\d+$/, "a whole number");
export const DURATION = form(
  /^(?:(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?[smhd]?|inf(?:inity)?)$/,
  "a number with s, m, h or d, such as 30s",
);
export const SIGNAL = form(
  /^(?:\d{1,2}|(?:SIG)?(?:HUP|INT|QUIT|ILL|TRAP|ABRT|IOT|BUS|EMT|FPE|KILL|USR[12]|SEGV|PIPE|ALRM|TERM|STKFLT|CH?LD|CONT|STOP|TSTP|TTIN|TTOU|URG|XCPU|XFSZ|VTALRM|PROF|WINCH|IO|POLL|PWR|INFO|SYS|EXIT|RTM(?:IN|AX)(?:[-+]\d+)?))$/i,
  "a signal such as TERM or 9",
);
export const BLOCKS = form(/^(?:\d+(?:[cwbB]|[kKmMgGtTPE](?:i?B)?)?x?)+$/, "a size such as 4M");
const SIZE = form(/^[-+<>/%]?(?:\d+(?:[bB]|[kKmMgGtTPE](?:i?B)?)?|[KMGT])$/, "a size such as 100K or 5M");
const RANGES = form(/^(?:0*[1-9]\d*-?\d*|-\d+)(?:[, ](?:\d+-?\d*|-\d+))*$/, "numbers from 1, such as 1,3 or 2-5");
const CHARACTER = form(/^(?:.|\\0)?$/su, "a single character");
const WHEN = startOf("always never auto yes no force none tty if-tty");
const BACKUP = startOf("none off numbered t existing nil simple never");
const PRIORITY = "(?:[0-7]|emerg|alert|crit|err|warning|notice|info|debug)";
const PORT = form(/^(?:\d{1,5}|ssh)$/, "a port number");
const PORTS = form(/^(?:(?:[\d.]+|\[.*\]):)?(?:[\d-]*:)?[\d-]+(?:\/(?:tcp|udp|sctp))?$|=/, "ports such as 8080:80");

/** By command, then by space-separated options. */
export const OPTION_FORMS: Readonly<Record<string, Readonly<Record<string, Form>>>> = {
  find: {
    "-size": form(/^[-+]?\d+[bcwkMGTP]?$/, "a whole number with c, k, M or G, such as +100M"),
    "-type -xtype": form(/^[bcdpflsDw](?:,[bcdpflsD])*$/, "a letter such as f, d or l"),
    "-mtime -atime -ctime": form(/^[-+]?(?:\d*\.?\d+|(?:\d+[smhdw])+)$/, "a number of days, such as +7"),
    "-mmin -amin -cmin": form(/^[-+]?\d*\.?\d+$/, "a number of minutes, such as -30"),
    "-maxdepth -mindepth": form(/^\d+$/, "a whole number"),
    "-links -inum -uid -gid": NUMBER,
    "-perm": form(new RegExp(`^[-/+]?${MODE_PATTERN}$`), "a mode such as 644 or -u+x"),
    "-regextype": form(
      /^(?:findutils-default|ed|emacs|gnu-awk|e?grep|awk|sed|posix-(?:awk|basic|egrep|extended|minimal-basic))$/,
      "a type such as posix-extended",
    ),
  },
  head: { "-n --lines -c --bytes": SIZE },
  tail: { "-n --lines -c --bytes": SIZE, "--follow": startOf("name descriptor") },
  cut: { "-d --delimiter": CHARACTER, "-f --fields -c --characters -b --bytes": RANGES },
  sort: {
    "-t --field-separator": CHARACTER,
    "-k --key": form(
      /^0*[1-9]\d*(?:\.\d+)?[bdfgiMhnRrV]*(?:,\d+(?:\.\d+)?[bdfgiMhnRrV]*)?$/,
      "a key such as 2 or 2,2n",
    ),
    "--sort": startOf("general-numeric human-numeric month numeric random version"),
  },
  join: { "-t": CHARACTER },
  split: { "-b --bytes -C --line-bytes": SIZE, "-l --lines": NUMBER },
  truncate: { "-s --size": SIZE },
  ls: {
    "--sort": startOf("none size time version extension width name"),
    "--color": WHEN,
    "--time": startOf("atime access use ctime status mtime modification birth creation"),
    "--format": startOf("across commas horizontal long single-column verbose vertical"),
    "--time-style": form(/^(?:\+|(?:posix-)?(?:full|long|iso|loc))/, "full-iso, long-iso, iso, locale or +FORMAT"),
  },
  grep: {
    "--color --colour": WHEN,
    "-A -B -C -m --after-context --before-context --max-count": NUMBER,
    "--binary-files": oneOf("binary text without-match"),
    "-d --directories": startOf("read skip recurse"),
  },
  diff: { "--color": WHEN },
  du: { "--time": startOf("atime access use ctime status"), "-d --max-depth": NUMBER, "-t --threshold": SIZE },
  cp: { "--backup": BACKUP, "--reflink --sparse": startOf("auto always never") },
  df: { "-B --block-size": SIZE },
  rsync: { "--max-size --min-size --bwlimit": form(/^[\d.]/, "a size such as 100M") },
  base64: { "-w --wrap": NUMBER },
  mv: { "--backup": BACKUP },
  date: { "-I --iso-8601": startOf("date hours minutes seconds ns"), "--rfc-3339": startOf("date seconds ns") },
  numfmt: { "--to --from": oneOf("none auto si iec iec-i") },
  mkdir: { "-m --mode": MODE },
  install: { "-m --mode": MODE },
  xargs: { "-n --max-args -P --max-procs -L": NUMBER, "-d --delimiter": form(/^(?:.|\\.+)$/su, "a single character") },
  timeout: { "-s --signal": SIGNAL, "-k --kill-after": DURATION },
  pkill: { "--signal": SIGNAL },
  nice: { "-n --adjustment": NUMBER },
  watch: { "-n --interval": form(/^\d*[.,]?\d+$/, "a number of seconds") },
  ping: { "-c": NUMBER },
  ssh: { "-p": PORT, "-L": form(/:/, "a forwarding such as 8080:localhost:80") },
  scp: { "-P": PORT },
  "ssh-keygen": {
    "-t": form(/^(?:ssh-|sk-)?(?:[rd]sa|ecdsa|ed25519)/i, "a type such as ed25519 or rsa"),
    "-b": NUMBER,
  },
  curl: { "-m --max-time --connect-timeout --retry --retry-delay --max-redirs": form(/^\d*\.?\d+$/, "a number") },
  tar: { "--strip-components": NUMBER, "--sort": startOf("none name inode") },
  ps: { "-o --sort": form(/^(?!(?:.*,)?[-+]?(?:mem|memory|ram)(?:,|$))/, "a column such as %mem or %cpu") },
  journalctl: {
    "-p --priority": form(
      new RegExp(`^${PRIORITY}(?:\\.\\.${PRIORITY})?$`),
      "0 to 7, or a name such as err or warning",
    ),
    "-o --output": form(
      /^(?:short(?:-\w+)*|verbose|export|json(?:-pretty|-sse|-seq)?|cat|with-unit|help)$/,
      "a format such as short, json or cat",
    ),
    "--vacuum-size": form(/^[\d.]+[BKMGT]?$/, "a size such as 500M"),
  },
  systemctl: {
    "-t --type": form(
      /^(?:(?:service|socket|target|device|mount|automount|swap|timer|path|slice|scope|help)(?:,|$))+$/,
      "a unit type such as service or timer",
    ),
  },
  "git log": {
    "-n --max-count --skip": NUMBER,
    "--date": form(
      /^(?:format(?:-local)?:|auto:|(?:relative|local|iso(?:8601)?(?:-strict)?|rfc(?:2822)?|short|raw|human|unix|default)(?:-local)?$)/,
      "a format such as iso, short or relative",
    ),
    "--decorate": oneOf("short full auto no"),
  },
  "git diff": {
    "--diff-filter": form(/^[ACDMRTUXB*]*$/i, "letters such as A, M or D"),
    "--word-diff": oneOf("color plain porcelain none"),
  },
  "git status": { "--untracked-files": oneOf("no normal all true false") },
  "git commit": { "--cleanup": oneOf("strip whitespace verbatim scissors default") },
  "git clone": { "--depth": NUMBER },
  "git fetch": { "--depth": NUMBER },
  "docker run": {
    "--restart": form(/^(?:no|always|unless-stopped|on-failure(?::\d+)?)$/, "no, always, unless-stopped or on-failure"),
    "-p --publish": PORTS,
    "--pull": oneOf("always missing never"),
  },
  "kubectl get": {
    "-o --output": form(
      /^(?:json|k?yaml|name|wide|(?:go-template|template|jsonpath|custom-columns).*)$/is,
      "a format such as wide, json or yaml",
    ),
  },
  "kubectl logs": {
    "--tail": NUMBER,
    "--since": form(/^(?:[\d.]+(?:[mun]?s|m|h))+$/, "a time in s, m or h, such as 24h"),
  },
};
