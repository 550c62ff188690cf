// Passwords in addresses, connection strings, SQL and the config files of servers.
import { isPasswordLike, isStandIn, type Lead, type Span, valuesAfter } from "./secret-values.ts";

/** Every secret in this file needs one of these, so most questions compile none of its patterns. */
const CUE =
  /@|pass|pw|identified|auth|psk|eap |insert | >\S|enable |username |snmp|:[\d*]|curl |sql|oracle:|pdp |rman /i;

export function serverSecrets(text: string): Span[] {
  return CUE.test(text) ? [...urlPasswords(text), ...insertedPasswords(text), ...valuesAfter(SERVERS, text)] : [];
}

/** A URL's password is often pasted unescaped, so it may hold a slash, a quote or an @ of its own. */
function* urlPasswords(text: string): Generator<Span> {
  if (!text.includes("@")) return;
  for (const { 0: lead, index } of text.matchAll(/:(?:\/\/|\\\/\\\/)[^\s:/?#"'<>[\]]{0,256}:/g)) {
    const start = index + lead.length;
    const run = /^(?:(?!:\/\/|["'`][,:)\]>]|<\/)\S)*/.exec(text.slice(start, start + 512))?.[0] ?? "";
    const first = run.indexOf("@");
    if (first < 0) continue;
    // An @ in the query is not the one before the host.
    const host = run.slice(first).replace(/(?:\?\w+=|\/@|\/[\w.-]+\/).*/, "");
    const password = run.slice(0, first + host.lastIndexOf("@"));
    const isWeb = /(?:https?|wss?)$/.test(text.slice(Math.max(0, index - 5), index));
    const isPort = isWeb ? /^\d{1,5}[/?#,;]/ : /^\d{1,5}[/?#,;](?:.*[=/])?$|^\d{1,5}[/?#,;].*\w=/;
    if (!isPort.test(password) && !password.includes("\0") && !isStandIn(password.replace(/^\//, "_")))
      yield [start, start + password.length];
  }
}

/** The values under a password's column in `INSERT INTO … (columns) VALUES (…), (…)`. */
function* insertedPasswords(text: string): Generator<Span> {
  const cell =
    /\s{0,80}(?:(?:\w{1,20}\()?'((?:[^'\n]|''){0,1024})'(?:\)(?=\s{0,8}[,)]))?|[\w.-]{1,40}(?:\(\))?)\s{0,80}(,|\)(?:\s{0,80},\s{0,80}\()?)/dy;
  for (const { 0: lead, 1: names = "", index } of text.matchAll(
    /insert into \S{1,100} ?\(([^()]{1,1000})\)\s{0,80}values\s{0,80}\(/gi,
  )) {
    const isSecret = names.split(",").map((name) => /(?:passw(?:or)?d|pwd|secret|token|api_?key)\W*$/i.test(name));
    cell.lastIndex = index + lead.length;
    let column = 0;
    for (let match = cell.exec(text); match; match = cell.exec(text)) {
      const span = match.indices?.[1];
      if (span && isSecret[column] && !isStandIn(match[1] ?? "")) yield span;
      if (match[2] === ")") break;
      column = match[2] === "," ? column + 1 : 0;
    }
  }
}

const SQL = /password|identified/i;

const SERVERS: readonly Lead[] = [
  // Go's MySQL driver, Oracle, and an address with no scheme.
  {
    cue: /@(?:tcp|unix)\(|@\/\w/,
    pattern: /\w:(?!\/\/)(?=\S{1,256}@[tu/])/g,
    bare: /\S{1,256}(?=@(?:tcp6?\(|unix\(|\/\w))/y,
  },
  {
    cue: /@[\w.-]{1,100}:\d/,
    pattern: /(?:^|[\s"'`=(])(?!mailto|npm|sips?)[\w.-]{1,64}:(?![/"'`\\])(?=\S{1,256}@)/g,
    bare: /[^\s"']{1,256}(?=@[\w.-]{1,100}:\d{2,5}\b)/y,
    accepts: isPasswordLike,
  },
  {
    cue: /oracle:|sqlplus|sqlldr|pdp |rman /,
    pattern:
      /(?:oracle:(?:thin|oci):|\b(?:sqlplus|sqlldr|expdp|impdp|rman target) (?:-\w{1,10} ){0,3}(?:userid=)?["']?)\w{1,64}\//g,
    bare: /\S{1,256}(?=@)|[^\s"']{1,256}/y,
  },
  // In ADO.NET and ODBC only a semicolon ends a value, and braces quote one.
  {
    cue: /(?:password|pwd) ?=/i,
    pattern:
      /(?:password|pwd) ?= ?(?<=\b(?:server|data source|host|user(?: id|name)?|uid|driver|dsn|database|catalog) ?=[^\n]{1,200}; ?(?:password|pwd) ?= ?)(?!["'] ?[+.,;)])/gi,
    bare: /\{(?:[^}\r\n]|\}\}){1,256}\}|(?:[^;"'\r\n]|'(?=\w)){1,256}(?=[;"'])|[^\s;"']{1,256}/y,
  },
  {
    cue: SQL,
    pattern:
      /\bidentified (?:(?:with|via) ["']?\w{1,40}["']? )?\s{0,40}(?:by|as|using)\s{1,40}(?:password[ (])?(?=\\?["'])/gi,
  },
  {
    cue: SQL,
    pattern: /\bidentified by (?=\w)/gi,
    bare: /[\w#$!@%^&*-]{1,128}(?=;|\s{1,40}(?:default|account|quota)|\r?\n|$)/iy,
    accepts: isPasswordLike,
  },
  {
    cue: SQL,
    pattern:
      /password(?<=\b(?:(?:create|alter) (?:user|role|login|database|subscription)|options ?\(|set|with|encrypted)\s?[^;]{0,200}\bpassword)(?: for \S{1,100} ?= ?| ?= ?N|\(|\s{1,20}E?)(?=\\?'[^\s,.)])/gi,
  },
  {
    cue: /requirepass|masterauth|auth[_-]pass|rootpw|bindpw|wpa-psk/,
    pattern:
      /(?:^[ \t+#]{0,40}|--|(?:SET|set) )(?:requirepass|masterauth|auth_pass|rootpw|bindpw|wpa-psk)[ \t]{1,40}(?!=)|^sentinel auth-pass \S{1,100} /gm,
  },
  { cue: /AUTH /, pattern: /(?:^|> )AUTH (?:\w{1,40} )?(?=\S{6,200}\r?$)/gm, accepts: isPasswordLike },
  // HAProxy, Redis's access lists, Erlang terms, IPsec and Cisco.
  { cue: /stats auth|insecure-password/, pattern: /\bstats auth [\w.-]{1,64}:|\binsecure-password /g },
  { cue: / >\S/, pattern: /(?:^user|SETUSER) \S{1,64} (?:\S{1,40} ){0,6}>/gm, accepts: isPasswordLike },
  { cue: /<<"/, pattern: /\{\w{0,30}pass(?:word)?, ?<<(?=")/g },
  { cue: /: (?:PSK|EAP) /, pattern: /: (?:PSK|EAP) (?=")/g },
  {
    cue: /enable |username |snmp-server /,
    pattern:
      /^(?:(?:enable|username \S{1,64}(?: privilege \d{1,2})?) (?:secret|password)(?: \d)?|snmp-server community) /gm,
    accepts: isPasswordLike,
  },
  // Postfix's sasl_passwd, and a key given to curl as the user's name.
  { cue: /:(?:25|465|587)\s/, pattern: /^\[?[\w.-]{1,200}\]?:(?:25|465|587)[ \t]{1,40}[\w.@+-]{1,100}:/gm },
  { cue: /curl /, pattern: / (?:-u|--user) ["']?(?=[\w-]{10,200}:["']?\s)/g, bare: /[\w-]+/y, accepts: isPasswordLike },
  // A line of .pgpass.
  {
    cue: /:(?:[56]\d{3}|\*):/,
    pattern: /^[a-z\d.*_-]{1,200}:(?:[56]\d{3}|\*):(?:[a-z][\w-]{0,63}|\*):[a-z][\w.@-]{0,63}:(?=\S{1,256}\r?$)/gim,
    bare: /\S+/y,
  },
  // The fields of .netrc come in any order, on one line or several.
  {
    cue: /password[ \t]/,
    pattern:
      /password(?<=(?:\bmachine\s{1,40}\S{1,200}|(?:^|\n)default)(?:\s{1,40}(?:login|user|account|port|protocol)\s{1,40}\S{1,200}|\s{1,40}#[^\n]{0,100}){0,4}\s{1,40}password)[ \t]{1,40}(?=(?:"[^"\n]{1,256}"|\S{1,256})(?:[ \t]{0,40}(?:[\r\n#]|$)|[ \t]{1,40}(?:login|user|account|port|machine|macdef|default|>)))/g,
    bare: /\S{1,256}?(?=["']?(?:\s|$))/y,
  },
];
