// What a secret looks like. Each pattern starts at a literal or a word boundary, and any run that can be followed by a
// failure is bounded or cannot hold a second start, which keeps masking linear.

export const MASK = "[REDACTED]";

/** Every secret below needs one of these. Most questions have none, and then no other pattern is compiled. */
export const ANY_CUE =
  /[:=<]|[\s,]["']?-|[\w.+/-]{15}|pass|pw|psk|auth|credential|salt|connect[(i]|[\w.-]key|key["'(]|token|secret|identified|sql|pdp |rman |login|unseal|user |snmp|--/i;

/** Tokens that their prefix gives away, as regular expression sources. */
export const VENDOR_TOKENS: Readonly<Record<string, string>> = {
  "OpenAI, Anthropic, OpenRouter, DeepSeek": String.raw`sk-[\w-]{20,}`,
  "Google API key": String.raw`AIza[\w-]{30,}`,
  "Google OAuth": String.raw`(?:ya29\.|GOCSPX-|1//0)[\w-]{24,}(?:\.[\w-]{20,})?`,
  GitHub: String.raw`(?:gh[pousr]_|github_pat_)\w{30,}`,
  GitLab: String.raw`gl(?:pat|ptt|dt|rt|cbt|ft|oas|soat|imt|agent)-[\w-]{20,}(?:\.\w{2}\.\w{9})?`,
  AWS: String.raw`(?:AKIA|ASIA|ABIA|ACCA)[A-Z0-9]{16}\b`,
  "Amazon Bedrock": "ABSK[A-Za-z0-9+/]{80,}={0,2}",
  Slack: String.raw`(?:xox[abcdeprs]|xapp)-\d[\w-]{9,}`,
  Stripe: "(?:[sr]k_(?:live|test)|whsec)_[A-Za-z0-9]{16,}",
  npm: "npm_[A-Za-z0-9]{36,}",
  PyPI: String.raw`pypi-Ag[\w-]{30,}`,
  RubyGems: "rubygems_[a-f0-9]{48,}",
  "Hugging Face": "hf_[A-Za-z0-9]{30,}",
  "Groq, xAI, Perplexity, Replicate, Cerebras": "(?:gsk_|xai-|pplx-|r8_|csk-)[A-Za-z0-9]{32,}",
  "NVIDIA, Tavily, LangSmith, Pinecone": String.raw`(?:nvapi-|tvly-|lsv2_|pcsk_)[\w-]{30,}`,
  SendGrid: String.raw`SG\.[\w-]{16,32}\.[\w-]{32,}`,
  "DigitalOcean, Shopify, Supabase": "(?:do[opr]_v1_|shp(?:at|ca|pa|ss)_|sbp_)[a-fA-F0-9]{32,}",
  Databricks: "dapi[a-f0-9]{32,}",
  "Docker, Tailscale, Supabase, Netlify": String.raw`(?:dckr_pat_|tskey-|sb_secret_|nfp_)[\w-]{24,}`,
  "Linear, Notion, Figma, Postman": String.raw`(?:lin_api_|ntn_|figd_|PMAK-)[\w-]{36,}`,
  "Atlassian, Grafana, Sentry": String.raw`(?:ATATT3|glsa_|glc_|sntry[su]_)[\w+/=-]{32,}`,
  "Vault, Doppler": String.raw`(?:hv[sbr]\.|dp\.(?:pt|st|sa|ct)\.(?:\w{1,32}\.)?)[\w-]{24,}`,
  "1Password": String.raw`ops_eyJ[\w+/=-]{40,}`,
  age: "AGE-SECRET-KEY-1[A-Z0-9]{50,}",
  JWT: String.raw`eyJ[\w-]{8,}\.[\w-]{2,}\.[\w-]*`,
};

/** A token starts a word, or follows dashes or an escape such as `\n` or `%3D`. */
export const TOKEN_START = String.raw`(?:(?<![\w-])|(?<=\\[nrt]|%3D|%20|(?<![\w-])-{1,8}|--))`;

/** Secrets known by what stands before them. Group 1 is kept and group 2 is the secret. */
export const IN_CONTEXT: readonly { readonly cue: RegExp; readonly pattern: RegExp }[] = [
  { cue: /:\/\//, pattern: /(https?:\/\/)((?=[a-z]{0,200}\d)[a-z\d]{32,200})(?=@)/gi },
  {
    cue: /authorization/i,
    pattern:
      /(authorization\\?["']?\]?[ \t]{0,8}(?:[:=,]|=>)[ \t]{0,8}\\?["'`]?(?:bearer|basic|token|bot|apikey|api-key|key|negotiate|ntlm) {1,8})(?!(?:auth\w{0,12}|parsing|headers?|scheme|support)(?![\w-]))([\w.~+/=:|-]{4,})/gi,
  },
  { cue: /authorization/i, pattern: /(authorization\\?["']?: {0,8}\\?["']?)((?=[a-z_-]{0,64}\d)[\w.~+/=-]{20,})/gi },
  { cue: /Bearer /, pattern: /(\bBearer )((?=[A-Za-z_-]{0,64}\d)[\w.~+/=-]{20,})/g },
  { cue: /password is /i, pattern: /(\bpassword is ["']?)((?=[^\s\d]{0,40}\d)[^\s"'`]{5,200}[^\s"'`.,?])/gi },
  { cue: /: [|>]/, pattern: /((?:password|secret|token|api_?key): [|>]-?\r?\n[ +-]{1,40})(\S+)(?=\r?\n|$)/gi },
  // Dockerfiles and fish set a variable with no equals sign.
  {
    cue: /ENV |set/,
    pattern: /(\b(?:ENV|set -[a-zU]{1,3}|setx|setenv) [A-Z_]{0,40}(?:API_KEY|TOKEN|SECRET|PASSWORD) ["']?)([^\s"'(]+)/g,
  },
  // As in TOKEN_GITHUB. Most such names hold no secret, so the value must mix letters and digits.
  {
    cue: /(?:KEY|TOKEN|SECRET|PASSWORD)_/,
    pattern:
      /((?:API_KEY|TOKEN|SECRET|PASSWORD)_[A-Z_]{1,30}=["']?)((?=(?:[A-Za-z]{0,20}\d{1,8}[A-Za-z]){2})[\w+/=-]{10,})/g,
  },
  // Kubernetes gives a variable's name and value a line each.
  {
    cue: /value: /,
    pattern: /((?:PASSWORD|SECRET|TOKEN|(?:API|ACCESS|SECRET)_KEY)["']?\r?\n[ +-]{1,40}value: ["']?)([^\s"']+)/g,
  },
  { cue: /hooks/, pattern: /(hooks\.slack\.com\/services\/\w{1,20}\/\w{1,20}\/)(\w{20,})/g },
  { cue: /hooks/, pattern: /(discord(?:app)?\.com\/api\/webhooks\/\d{1,24}\/)([\w-]{30,})/g },
  { cue: /:AA/, pattern: /((?:\b|bot)\d{8,10}:)(AA[\w-]{33,})/g },
  { cue: /sig(?:nature)?=/i, pattern: /([?&](?:sig|X-Amz-Signature|X-Goog-Signature)=)([\w%+/=-]{20,})/g },
  {
    cue: /<\/(?:pass|secret|token|api)/i,
    pattern: /(<(?:password|passphrase|secret|token|api_?key)>)([^\s<]+)(?=<\/)/gi,
  },
];

export const PRIVATE_KEY_EDGE = /-{4,5} ?(BEGIN|END) [A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)? ?-{4,5}/g;

/** The end of a setting's name (1), its closing quote (2) and what joins it to the value (3). */
export const SETTING =
  /((?:key|token|secret|pass(?:word|wd|phrase|code)?|pwd?|psw|pswd|psk|auth|credentials?)(?:[_-]?(?:\d{1,2}|base|data|prod|production|dev|test|staging|live|old|new|value|plain|b64))?)((?:\\?["'])?\]?)([ \t]{0,40}(?::=|=>|\?=|=(?![=~])|:(?!:))[ \t]{0,40}|(?: {1,8}\\\r?\n[ \t]{0,40}| {1,8})(?=[^\s=:-]))/gi;

// The next three are tested against a name written as lower_snake_case.
export const PASSWORD_NAME =
  /(?:password|passwd|passphrase|passcode|secret|(?:require|store|key|root|bind)(?:pass|pw)|(?:db|mysql|smtp|mail|redis|admin|user|ssh|ftp|pg|sql|ldap|mongo|mqtt|wifi)_?(?:pass|pwd?))$/;
export const CREDENTIAL_NAME =
  /(?:(?:api|access|secret|private|auth|account|app|client|license|master|encryption|signing|subscription|shared)_?key|(?:api|access|auth|refresh|bearer|session|private|secret|security|bot|oauth|github|gitlab|npm|slack|vault)_?token|^_auth)$/;
export const HARMLESS_NAME =
  /(?:^|_)(?:(?:public|pub|publishable|primary|foreign|sort|partition|cache|hot|meta|host|gpg|idempotency|storage|object)_?key|(?:page|next|continuation|eos|bos|pad|unk)_?token|oldpwd|(?:fastcgi|uwsgi|grpc|render|first|second|last|next|single|multi|low|high)_pass|(?:mon|tur|don|hoc)key|(?:by|com|ask)pass|(?:no|ht)passwd)$|^(?:has|is|use|no|show|need|needs|require|ask)_/;

/** A variable, a template or a stand-in that documentation uses. */
export const PLACEHOLDER =
  /^(?:\$[({]|\$[A-Za-z_]+$|\$[A-Z_][A-Z\d_]*(?!\w)|\$[a-z_]+\d?(?:$|[.:[-])|\$\d$|%[\w.]+%$|%[sdv(]|[#%]?\{[\w.:,! -]*(?:$|[}[(])|<[\w .-]*(?:$|>)|<<|<%|\[[\w ]*\]?$|@\w+@$|!(?:Ref|Sub|vault|secret)|op:\/\/|env[:(]|(?:your|insert|enter)[ _-]|\W+$)|\[REDACTED\]|\$\{|\{\{|\.\.\.|…|x{5}|X{5}|\*{3}|^x+$|[_-](?:here|HERE)$|^Your|^YOUR|placeholder/;

/** Words that follow `password:` in code and messages: types, constants, states and versions. */
export const NOT_A_VALUE =
  /^(?:true|false|yes|no|on|off|none|null|nil|undefined|empty|unset|default|auto|required|optional|string|str|bytes|number|int|integer|bool|boolean|any|unknown|object|text|void|never|buffer|include|omit|same-origin|read|write|inherit|redacted|removed|hidden|masked|missing|invalid|expired|val(?:ue)?\d?[.>/;)]*|pair|added|cram-md5|[~^]?\d{1,3}\.\d{1,3}\.\d{1,3}|path|file|login|plain|basic|pass|pwd|password|passwd|passphrase|token|key|files|compat|[01])$/i;
