// Programs that report on the machine and read no file of the user's.

export interface SystemProgram {
  /** Must match all the arguments, each followed by one space. */
  form: RegExp;
  /** The arguments to run with, where they differ from those given. */
  adjust?(words: string[]): string[];
}

/** Any number of these pieces, in any order. */
const anyOf = (...pieces: string[]): RegExp => new RegExp(`^(?:(?:${pieces.join("|")}) )*$`);
const oneOf = (...pieces: string[]): RegExp => new RegExp(`^(?:${pieces.join("|")}) $`);
const NOTHING = /^$/;

/** Not `environ`, which holds a process's keys. */
const COLUMN =
  "(?:p?pid|pgid|uid|user|comm|command|cmd|args|[%p]cpu|[%p]mem|rss|vsz|size|stat|state|l?start|start_time|" +
  "etimes?|time|tty|ni|nice|pri|nlwp)";
const COLUMNS = `${COLUMN}=?(?:,${COLUMN}=?)*`;
const PORTS = String.raw`(?:[46]?(?:tcp|udp|TCP|UDP)|[46])?(?::\d[\d,-]*)?`;
const SOCKET_FILTER = String.raw`(?:\( )?[sd]port (?:=|==|eq) :?\d+(?: \))?`;

export const SYSTEM_PROGRAMS: Record<string, SystemProgram> = {
  ps: {
    form: anyOf(
      "[auxwfrc]+",
      "-[Aaefuxwlrmc]+",
      `(?:-[Aaefxwrmc]*|[axwc]*)o ${COLUMNS}`,
      String.raw`(?:-f?p|--pid|--ppid) \d+(?:,\d+)*`,
      `--sort[= ][-+]?${COLUMN}(?:,[-+]?${COLUMN})*`,
      "--no-headers?|--forest",
    ),
    // -e means -A, but shows environments on the BSDs, and on Linux when procps falls back to their syntax.
    adjust: (words) =>
      words.map((word, at) => (/^-\w+$/.test(word) && words[at - 1] !== "--sort" ? word.replaceAll("e", "A") : word)),
  },
  pgrep: { form: /^(?:-[lafxinoc]+ )*\w[\w.|/-]* $/ },
  // The added options turn off name look-ups, which use the network.
  ss: {
    form: anyOf(
      "-[tulpnaxs46H]+",
      "--(?:tcp|udp|listening|processes|numeric|all)",
      "state (?:listening|established)",
      SOCKET_FILTER,
    ),
    adjust: (words) => ["-n", ...words],
  },
  netstat: { form: anyOf("-[tulpnavr46]+", "-[anv]*p (?:tcp|udp)"), adjust: (words) => ["-n", ...words] },
  lsof: {
    // Without -i it lists every open file.
    form: new RegExp(
      `(?=.*-[nPt]*i)${anyOf("-[nPt]+", `-[nPt]*i ?${PORTS}`, "-s ?(?:TCP|tcp):(?:LISTEN|ESTABLISHED)").source}`,
    ),
    adjust: (words) => ["-nP", ...words],
  },
  free: { form: anyOf("-[hbkmgtw]+", "--(?:human|si|mega|giga|total)") },
  vm_stat: { form: NOTHING },
  sysctl: { form: /^(?:-n )?(?:(?:hw\.(?:memsize|ncpu|model)|machdep\.cpu\.brand_string|vm\.swapusage) )+$/ },
  lsblk: { form: anyOf("-[fl]+") },
  lscpu: { form: NOTHING },
  nproc: { form: anyOf("--all") },
  uptime: { form: anyOf("-[ps]") },
  uname: { form: anyOf("-[amnoprsv]+") },
  sw_vers: { form: anyOf("--?product(?:Name|Version)") },
  hostname: { form: NOTHING },
  whoami: { form: NOTHING },
  id: { form: anyOf("-[ugGn]+") },
  pwd: { form: NOTHING },
  date: { form: /^(?:-u )?(?:\+\S+ )?$/ },
  which: { form: /^(?:-a )?(?:\w[\w.+-]* )+$/ },
};

/**
 * The arguments that make a program print its version and do nothing else. npm, yarn, pnpm, go, cargo, rustc, mvn
 * and gradle are left out: a project's files can make them fetch or run another program first.
 */
export function versionForm(name: string): RegExp | undefined {
  if (/^(?:node|ruby|perl|docker|git)$/.test(name))
    return oneOf("--version", "-v", ...(name === "git" ? ["version"] : []));
  if (/^python(?:3(?:\.\d+)?)?$/.test(name)) return oneOf("--version", "-V");
  if (name === "openssl") return oneOf("version");
  if (name === "tmux") return oneOf("-V");
  const isPlain = /^(?:bash|zsh|gcc|g\+\+|clang|make|cmake|curl|jq|rg|tar|grep|sed|ls|sqlite3)$/.test(name);
  return isPlain ? oneOf("--version") : undefined;
}
