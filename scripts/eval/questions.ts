// Questions about the options of GNU's programs and a few others. As with the tasks, places decide the halves.

export interface Question {
  readonly words: string;
  /** The name of its man page. */
  readonly page: string;
  /** The spellings of the option that is asked about, or asked for. */
  readonly options: readonly string[];
  /** For "what does it do": words that the manual's entry has, or their like. */
  readonly meaning?: RegExp;
}

function what(line: string, meaning: RegExp): Question {
  const words = line.split(" ");
  return { words: `what does ${line} do`, page: words.slice(0, -1).join("-"), options: words.slice(-1), meaning };
}

function which(program: string, does: string, options: string): Question {
  return { words: `which option of ${program} ${does}`, page: program.replace(" ", "-"), options: options.split(" ") };
}

export const QUESTIONS: readonly Question[] = [
  what("ls -S", /sort.*size|largest/is),
  what("ls -t", /sort.*time|newest/is),
  what("grep -c", /count|number of/i),
  what("grep -v", /invert|non-matching|not (match|contain)|don't (match|contain)/i),
  what("grep -x", /(whole|entire|full) line/i),
  what("grep -w", /(whole|entire|full|complete) word/i),
  what("sort -h", /human/i),
  what("sort -V", /(sort|order).*version|version.*(sort|order)/is),
  what("cp -u", /newer|older|updat/i),
  what("cp -l", /hard.?link/i),
  what("tar -j", /bzip2/i),
  what("tar -t", /list/i),
  what("du -x", /(different|other|one|same|single) file ?system/i),
  what("df -i", /inode/i),
  what("uniq -d", /(only|print|show|display)s? (the )?(print )?(duplicate|repeated)/i),
  what("wc -L", /maximum|longest/i),
  what("xargs -r", /empty|no (input|arguments)|not contain/i),
  what("xargs -P", /parallel|at a time|concurrent|simultaneous/i),
  what("curl -L", /redirect|moved|new (place|location)/i),
  what("curl -k", /insecure|(skip|without|disabl|ignor).*(verif|certificate)/is),
  what("mkdir -m", /mode|permission/i),
  what("touch -c", /not create|n't create|without creating/i),
  what("git commit -s", /sign(ed|s)?.?off/i),
  what("git clean -n", /dry.run|would be|without (actually )?(remov|delet)/i),
  which("grep", "ignores case", "-i --ignore-case"),
  which("grep", "shows line numbers", "-n --line-number"),
  which("grep", "prints only the part of a line that matches", "-o --only-matching"),
  which("grep", "stops after a number of matches", "-m --max-count"),
  which("ls", "shows inode numbers", "-i --inode"),
  which("ls", "puts directories before files", "--group-directories-first"),
  which("sort", "removes duplicates", "-u --unique"),
  which("sort", "sets the field separator", "-t --field-separator"),
  which("tar", "drops leading folders from names when extracting", "--strip-components"),
  which("tar", "compresses with xz", "-J --xz"),
  which("cp", "asks before overwriting", "-i --interactive"),
  which("cp", "makes symbolic links instead of copies", "-s --symbolic-link"),
  which("du", "limits how deep it reports", "-d --max-depth"),
  which("du", "adds a grand total", "-c --total"),
  which("curl", "limits the download speed", "--limit-rate"),
  which("curl", "sets the user agent", "-A --user-agent"),
  which("diff", "ignores blank lines", "-B --ignore-blank-lines"),
  which("diff", "shows the files side by side", "-y --side-by-side"),
  which("tail", "keeps printing as the file grows", "-f -F --follow"),
  which("cut", "selects everything except the given fields", "--complement"),
  which("gzip", "keeps the original file", "-k --keep"),
  which("df", "shows the type of each file system", "-T --print-type"),
  which("git log", "leaves out merge commits", "--no-merges"),
  which("git commit", "skips the hooks", "-n --no-verify"),
  which("sed", "turns on extended regular expressions", "-E -r --regexp-extended"),
  which("uniq", "skips the first fields when comparing", "-f --skip-fields"),
];
