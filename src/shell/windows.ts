const DESTRUCTIVE: readonly (readonly [RegExp, string])[] = [
  [/^(?:(?:remove|clear|uninstall)-\w+|rm|ri|del|erase|rd|rmdir|clc)$/, "deletes"],
  [/^(?:(?:set|move|copy|rename|out|export)-\w+|move|mv|mi|copy|cp|cpi|ren|xcopy|robocopy|tee)$/, "can overwrite"],
  [/^(?:format|format-volume|initialize-disk|diskpart|bcdedit|cipher)$/, "changes disks"],
  [/^(?:icacls|cacls|takeown|attrib)$/, "changes permissions or owners"],
  [/^(?:(?:stop|restart)-\w+|kill|spps|taskkill|shutdown)$/, "stops processes or the machine"],
  [/^(?:invoke-expression|iex)$/, "runs code that cannot be checked"],
];
const READS_ONLY = new RegExp(
  `^(?:${[
    /(?:get|test|measure|compare|resolve|convertto|convertfrom)-\w+/,
    /(?:select|where|sort|group)-object|select-string|(?:split|join)-path|format-(?:table|list|wide|hex)/,
    /write-(?:host|output)|out-(?:string|host|null)|set-location/,
    /dir|ls|gci|gc|cat|type|echo|cd|pwd|cls|ps|gps|sls|select|where|sort|measure|group|ft|fl|\?/,
    /find|findstr|more|tree|ver|vol|whoami|hostname|systeminfo|tasklist|netstat|ping|tracert|nslookup/,
  ]
    .map(({ source }) => source)
    .join("|")})$`,
);
/** Programs that take the same words on every system. */
const PORTABLE = /^(?:git|docker|kubectl|npm|pip|cargo|winget)$/;
/** A value or a comparison, with no assignment. */
const EXPRESSION = /^(?:\$[\w:]+|\.\w+|\d+(?:[kmg]b)?\b|""|-[a-z]+\b|,)[^=]*$/i;

interface WindowsReading {
  readonly reasons: string[];
  /** The commands that are plain enough to be judged as Bash. */
  readonly portable: string[];
}

/** Judges a PowerShell or cmd line without a parser: a command is risky unless it is known only to read. */
export function readWindowsLine(line: string, shell: string): WindowsReading {
  const isCmd = shell === "cmd";
  const reasons: string[] = [];
  const portable: string[] = [];
  const bare = line
    .replace(isCmd ? /"[^"\n]*"/g : /'[^']*'|"[^"]*"/g, (text) => (/^".*\$\(/s.test(text) ? "`" : '""'))
    .replace(/[\d*]?>&\d|[\d*]?>\s*(?:\$null|nul)(?![^\s;|&)])/gi, "");
  const hidesCode = isCmd ? /\^|^\s*[%!]|"/ : /[`'"#]|::|\.[\w$]*\(|(?<!&)&(?!&)/;
  if (hidesCode.test(bare.replaceAll('""', "")) || (!isCmd && /[‘-„]/.test(line))) {
    reasons.push("it cannot be followed");
  }
  if (bare.includes(">")) reasons.push("it can overwrite a file");
  for (const command of bare.split(isCmd ? /[|&()\n]/ : /[|&;(){}\n]/).map((text) => text.trim())) {
    const typed = command.split(/\s/, 1)[0] ?? "";
    const name = typed.toLowerCase().replace(/\.exe$/, "");
    const sortsToFile = name === "sort" && /\s\/o/i.test(command);
    if (!command || (READS_ONLY.test(name) && !sortsToFile) || (!isCmd && EXPRESSION.test(command))) continue;
    const does = DESTRUCTIVE.find(([names]) => names.test(name))?.[1];
    if (does) reasons.push(`${typed} ${does}`);
    else if (PORTABLE.test(name) && /^[\w\s./:=@+~-]+$/.test(command)) portable.push(command);
    else reasons.push(`the effect of ${typed} is not known`);
  }
  return { reasons, portable };
}
