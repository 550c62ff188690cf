// Passwords on command lines, where only the program tells that `-p` is not a port.
import { compile, isStandIn, matches, type Span, valueAt } from "./secret-values.ts";

/** Between two arguments: spaces, a continued line, or the comma of a list of strings. */
const GAP = String.raw`(?:["'],\s{0,40}(?=["'])|(?:[ \t]|[\\^\x60]\r?\n){1,80})`;
/** The user's name before a password, as in `-u ann:…`. */
const USER = String.raw`["']?[\w.@\\+$/{}-]{0,100}`;

/** Programs, and what comes just before a secret among their arguments. `␣` stands for a gap. */
const COMMANDS: readonly (readonly [programs: string, option: string])[] = [
  ["curl", `(?:-[a-zA-Z]{0,8}[uU]␣?|--(?:proxy-)?user(?:=|␣))${USER}:|--oauth2-bearer␣`],
  ["xfreerdp3?", "/p:"],
  ["net use", String.raw`/(?:user|USER):\S{1,100}␣(?!/)`],
  ["doctl", "-t␣"],
  ["https?|xh", `(?:-a|--auth)(?:=|␣)${USER}:`],
  ["(?:mysql|mariadb)[a-z-]{0,8}", String.raw`-[ABCNefstv]{0,4}p(?![\s,]|["'][\s,\]])`],
  ["7z[ar]?|rar|unrar", String.raw`-h?p(?!\s)`],
  ["sshpass", String.raw`(?<=sshpass["',\s\\]{1,40}(?:-v )?)-v?p␣?`],
  ["(?:docker|podman|buildah|nerdctl|skopeo|oras|helm registry|az|az acr|oc|cf) login", "-p␣"],
  ["mongo(?:sh|dump|restore|export|import|stat)?|cqlsh|cypher-shell|twine", "-p␣"],
  ["(?:redis|valkey|keydb)-(?:cli|benchmark)", "-a␣"],
  ["sqlcmd|bcp|osql|isql|tsql|mosquitto_[ps]ub|ipmitool|zip|unzip", "-P␣?"],
  ["ldap(?:search|add|modify|delete|passwd|whoami)", "-[xLZ]{0,5}w␣"],
  ["ldappasswd|slappasswd", "-s␣"],
  ["smbclient|rpcclient|smbget|net (?:ads|rpc)", `(?:-U␣?|--user=)${USER}%`],
  ["lftp", `-u␣${USER},`],
  ["openssl", "-pass(?:in|out|word)?␣[\"']?pass:|-k␣"],
  ["keytool|jarsigner", "-(?:src|dest)?(?:store|key)pass␣"],
  ["ssh-keygen", "-[NP]␣"],
  ["snmp(?:walk|get|set|bulkwalk)", "-[AXc]␣"],
  ["htpasswd|mosquitto_passwd", String.raw`-[a-zA-Z]{0,4}b[a-zA-Z]{0,4}␣(?:[^\s|]{1,200} ){1,4}(?=\S{1,200}\s{0,4}$)`],
  ["rabbitmqctl", String.raw`(?:add_user|change_password|authenticate_user)␣\S{1,100}␣`],
  ["mysqladmin|nmcli", "password␣"],
  ["(?:vault|bao) (?:login|operator unseal)", String.raw`(?<=(?:login|unseal) )(?![a-z_]{1,20}=)(?=\S{0,40}\d)`],
  ["gh secret set", "(?:-b|--body)(?:=|␣)"],
  ["aws (?:secretsmanager|ssm put-parameter)|az keyvault secret", "--(?:secret-string|value)(?:=|␣)"],
  ["az (?:storage|sql|vm|postgres|mysql)", "(?:-p|--sas-token)␣"],
  ["mc (?:alias set|config host add)", String.raw`https?://\S{1,200}␣\S{1,100}␣`],
  ["wpa_passphrase|net user", String.raw`(?<=(?:wpa_passphrase|net user) )\S{1,100}␣(?!/)`],
  ["security add-(?:generic|internet)-password|influx", "(?:-w|-password)␣"],
];

/** Quoted text, a continued line or a list of strings goes on; a line break, a pipe or the next command does not. */
const END = /'[^'\n]{0,2000}'|"[^"\n]{0,2000}"|[\\^`,]\r?\n|(\r?\n|\| | && |; )/g;

/** Each program's name holds one of these: the letters that start one of its pattern's alternatives. */
const PROGRAM_WORDS = COMMANDS.flatMap(([names]) => alternativesStart(names));

function alternativesStart(names: string): string[] {
  const withoutLaterGroups = names.replace(/(?<=[\w )-])\(\?:[^)]*\)/g, "");
  return withoutLaterGroups.split("|").map((name) => /\w+(?!\?)/.exec(name)?.[0] ?? "");
}

function kindOf(program: string): number {
  return COMMANDS.findIndex(([names]) => program.search(compile(`^(?:${names})$`)) === 0);
}

function endOfCommand(text: string, from: number): number {
  END.lastIndex = from;
  for (let match = END.exec(text); match; match = END.exec(text)) if (match[1]) return match.index;
  return text.length;
}

export function* commandSecrets(text: string): Generator<Span> {
  // Most questions name none of the programs, and plain words are cheaper to look for than their pattern.
  if (PROGRAM_WORDS.some((word) => text.includes(word))) yield* optionSecrets(text);
  if (!text.includes("chpasswd") && !text.includes("stdin") && !text.includes("sudo -S")) return;
  for (const { 1: lead = "", 2: value = "", index } of text.matchAll(PIPED)) {
    if (!isStandIn(value)) yield [index + lead.length, index + lead.length + value.length];
  }
}

function* optionSecrets(text: string): Generator<Span> {
  const programs = String.raw`\b(${COMMANDS.map(([names]) => names).join("|")})(?:\.exe)?(?=[ \t]|["'],)`;
  // Each stretch of text is searched once for each kind of program, however often it names one.
  const searched: number[] = [];
  for (const match of matches(compile(programs), text)) {
    const kind = kindOf(match[1] ?? "");
    if (match.index < (searched[kind] ?? 0)) continue;
    const end = endOfCommand(text, match.index);
    searched[kind] = end;
    let done = 0;
    for (const option of text
      .slice(match.index, end)
      .matchAll(compile(String.raw`(?<=[\s"'])(?:${COMMANDS[kind]?.[1].replaceAll("␣", GAP)})`))) {
      const at = match.index + option.index + option[0].length;
      if (at < done) continue;
      const span = argumentAt(text, at, option[0]);
      const value = text.slice(...span);
      done = span[1];
      if (!isStandIn(value) && !/^-|^\+?\[|^\d+:\d+$/.test(value)) yield span;
    }
  }
}

const PIPED =
  /(\becho (?:-n )?["']?(?:[\w-]{1,40}:)?)([^\s"'|]{1,256})["']? ?\| ?(?:sudo -S|(?:sudo )?chpasswd|[^\n|]{0,200}(?:--password-stdin|passwd --stdin))/g;

/** In `-u 'ann:two words'` the quote opened before the password. */
function argumentAt(text: string, at: number, option: string): Span {
  const quote = /(["'])[^\s"']*[:%,]$/.exec(option)?.[1];
  if (!quote) return valueAt(text, at);
  return valueAt(text, at, quote === '"' ? /[^"\r\n]{1,1024}/y : /[^'\r\n]{1,1024}/y);
}
