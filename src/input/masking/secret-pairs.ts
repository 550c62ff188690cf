// Secrets whose name stands beside them: in records, lists, XML, calls and declarations.
import { isPasswordLike, type Lead } from "./secret-values.ts";

const CUE = /pass|pw|secret|token|key|salt|auth|credential/i;
const ENDINGS = "pass(?:word|wd|phrase)?|pwd?|secret|token|key(?:_base)?|salt|auth(?:orization)?|credentials?";
const NAME = String.raw`(?<name>[\w.:/-]{0,60}(?:${ENDINGS}))`;
/** Starts a pattern. Searching for a name's end is far quicker than trying every word. */
const ENDING = `(?<ending>${ENDINGS})`;
const QUOTE = String.raw`\\?["']`;
const BEFORE_STRING = `(?:[bruLN@]|u8)?(?=${QUOTE}|\`)`;
const LABEL = String.raw`\b(?:name|key|header|variable|(?:parameter|option)_?(?:key|name))(?:${QUOTE})?[ \t]{0,20}(?:=>|[:=])[ \t]{0,20}(?:${QUOTE})?`;
const VALUE = String.raw`\b(?:parameter_?|string_?|default_?)?(?:value|default)(?:${QUOTE})?[ \t]{0,20}(?:=>|[:=])[ \t]{0,20}`;
/** What may part two fields of one record, with up to two other fields between them. */
const GAP = String.raw`(?:[\s,+]|\\n){1,80}(?:["']?(?!name|key|value)\w{1,20}["']? {0,20}[:=] {0,20}(?:"[^"\n]{0,100}"|[\w.]{1,40})[\s,]{1,80}){0,2}(?:${QUOTE})?`;
const FIELD = /[^\s"',}]{1,4096}/y;
const ELEMENT = /[^<\r\n]{1,4096}?(?=\]\]>|\s{0,80}<\/)/y;

function lead(
  pattern: string,
  bare?: RegExp,
  needs = bare === FIELD ? /value|default/i : bare === ELEMENT ? /<\// : /["'`]/,
): Lead {
  return { cue: CUE, needs, bare, pattern };
}

export const PAIRS: readonly Lead[] = [
  // {"name": "DB_PASSWORD", "value": "…"} in JSON, YAML, HCL and XML attributes, in either order.
  lead(`${LABEL}${NAME}(?:${QUOTE})?${GAP}${VALUE}`, FIELD),
  lead(
    String.raw`${VALUE}(?=(?:"[^"\n]{1,512}"|'[^'\n]{1,512}'|[^\s"',]{1,512})${GAP}${LABEL}${NAME}(?![\w.-])(?!(?:${QUOTE})?${GAP}${VALUE}))`,
    FIELD,
  ),
  // Terraform's variable "db_password" { default = "…" }, and a mapping with the value one level down.
  lead(String.raw`${ENDING}["']?(?: ?\{|: ?\{|:(?=\r?\n))(?:${GAP}|["'])?${VALUE}`, FIELD),
  // XML: an element named for a secret, an entry with such a name, and the two elements of a property.
  lead(String.raw`<${NAME}(?: [^<>\n]{0,200})?>\s{0,80}(?:<!\[CDATA\[)?`, ELEMENT),
  lead(String.raw`\b(?:name|key)=["']${NAME}["'][^<>\n]{0,100}>\s{0,80}(?:<value>)?(?:<!\[CDATA\[)?`, ELEMENT),
  lead(String.raw`>${NAME}</(?:[\w-]{0,12}name|key)>\s{0,80}<(?:[\w-]{0,12}value|string)>`, ELEMENT),
  // define("DB_PASSWORD", "…"), getenv("TOKEN", "…"), setHeader("X-Api-Key", "…") and ["--password", "…"].
  lead(String.raw`${ENDING}${QUOTE}(?:\s{0,8},\s{0,80}(?:default(?:_?value)? ?[=:] ?)?|: ?\[\s{0,80})${BEFORE_STRING}`),
  // A fallback: env.TOKEN || "…", getenv("TOKEN") ?: "…" and var("TOKEN").unwrap_or("…").
  lead(
    String.raw`${ENDING}["']?[)\]]{0,2}\s{0,40}(?:\|\|=?|\?\?=?|\?:|//=?|or\b|\.(?:unwrap_or(?:_else)?|orElse|getOrElse)\((?:\|_\|)?|\) ?\{)\s{0,40}${BEFORE_STRING}`,
  ),
  // The shell's and Spring's defaults.
  lead(String.raw`\$\{${NAME}:[-=]?(?![-?+=])`, /[^\s}]{1,4096}(?=\})/y, /\$\{/),
  // A type between the name and the value: `key: &str = "…"`, `key string = "…"`, `key[] = "…"`, `key As String = "…"`.
  lead(
    String.raw`${ENDING}(?:\??[ ]?: {0,8}[\w&][\w&'.<>[\]|?!; ]{0,40}?| {1,20}(?:As |constant )?(?:string|text|n?varchar2?(?:\(\w{1,5}\))?)| ?\[\w{0,20}\])? {0,20}(?:\{ get;[ a-z;]{0,20}\} )?(?::?=|<-) ?\s{0,40}(?:\(\s{0,40}|Field\((?:default=)?|(?:\[\]byte|String::from|new String|SecretStr|Secret|Some|ConvertTo-SecureString(?: -String)?)[( ])?${BEFORE_STRING}`,
  ),
  // #define API_KEY "…", setPassword("…"), .password("…") and `set :password, "…"`.
  lead(String.raw`(?:# ?define|\(def(?:var|const)?|\bmy|\bconst)[ \t]{1,20}${NAME}[ \t]{1,60}${BEFORE_STRING}`),
  lead(String.raw`(?:\b(?:set|with)_?|\.(?!get|has|is|read))(?=\w{2,40}\()${NAME}\(${BEFORE_STRING}`),
  lead(String.raw`(?:\bset\(|string )${NAME}[ ({]${BEFORE_STRING}`),
  lead(String.raw`\b(?:crypt|md5|sha[12]?)\((?<=${NAME} ?= ?\w{3,5}\()(?=')`, undefined, /(?:crypt|md5|sha[12]?)\('/i),
  lead(`[ ({](?=[:@])@?${NAME},? ${BEFORE_STRING}`),
  // A name and a value with only space between, as in server configs, Dockerfiles and `config set` commands.
  lead(
    String.raw`(?:^|\n|\b(?:set(?:env|x)?|env|arg|option|config|\w{1,10}_(?:set_header|param)|add_header) (?:--?\w{1,6} ){0,3})[ \t+]{0,40}\$?(?!pass\b|key\b|token\b)${NAME}[ \t]{1,40}(?=(?:"[^"\n]{1,512}"|[^\s=:(][^\s(]{0,512});?[ \t]{0,40}(?:[\r\n#]|--|$))`,
    undefined,
    /(?:pass\w{0,6}|pwd?|secret|token|key\w{0,5}|salt|auth\w{0,9}|credentials?)[ \t]+\S/i,
  ),
  // A user's name and password as the arguments of a call.
  {
    cue: /auth|credential|login\(|basic\(|connect(?:ion)?\(|new (?:mysqli|PDO)/i,
    pattern:
      /(?:\bauth ?[=:] ?[([]|(?:Auth|Authentication|Credentials?|\.login|\.basic|basic_auth)\(|(?:getConnection|mysqli?_connect|new mysqli|new PDO|DBI->connect)\([^,\n]{1,200}, ?)\s{0,40}(?:["'][^"'\n]{0,100}["']|[\w$.]{1,40}),\s{0,40}(?=["'])/g,
    accepts: isPasswordLike,
  },
  { cue: /new (?:PDO|mysqli)/, pattern: /new (?:PDO|mysqli)\([^,\n]{1,200}, ?[^,\n]{1,100}, ?(?=["'])/g },
  { cue: /-SecureString/i, pattern: /ConvertTo-SecureString (?:-AsPlainText |-Force |-String ){0,3}(?=["'])/gi },
];
