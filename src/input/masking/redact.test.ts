import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { redact } from "./redact.ts";

// Every secret here is put together from pieces, so that no scanner takes it for a real one.
const body = (length, alphabet = "aB3dE5gH7jK9") => alphabet.repeat(length).slice(0, length);
const hex = (length) => body(length, "0a1b2c3d4e5f");
const edge = (word, kind = "RSA ") => `-----${word} ${kind}PRIVATE ${"KEY"}-----`;
const MASK = "[REDACTED]";
const PASSWORD = ["hun", "ter22"].join("");
const UUID = "123e4567-e89b-12d3-a456-426614174000";

const TOKENS = [
  ["sk-", body(48)],
  ["sk-proj-", `${body(40)}_${body(40)}`],
  ["sk-ant-api03-", body(95)],
  ["AIza", body(35)],
  ["ya29.", body(80)],
  ["ghp_", body(36)],
  ["github_pat_", body(82)],
  ["glpat-", body(20)],
  ["AKIA", body(16).toUpperCase()],
  ["xoxb-", `1234567890-${body(24)}`],
  ["sk_live_", body(24)],
  ["npm_", body(36)],
  ["pypi-", `Ag${body(80)}`],
  ["hf_", body(34)],
  ["gsk_", body(52)],
  ["xai-", body(80)],
  ["SG.", `${body(22)}.${body(43)}`],
  ["dop_v1_", hex(64)],
  ["eyJ", `${body(20)}.${body(30)}.${body(43)}`],
];

test.each(TOKENS)("a token that starts with %s is masked", (prefix, rest) => {
  expect(redact(`why is "${prefix}${rest}" refused?`)).toEqual({ text: `why is "${MASK}" refused?`, count: 1 });
});

const SETTINGS = [
  "DB_PASSWORD=§",
  "KEY=§\r\nPORT=80",
  "export SERVICE_TOKEN='§' # staging",
  "PGPASSWORD=§ psql -h db",
  '$env:API_KEY = "§"',
  "+SECRET_KEY_BASE=§",
  "db:\n  password: §\n  port: 5432",
  "  DEPLOY_TOKEN: §",
  "- name: DB_PASSWORD\n  value: §",
  '{"user":"ann","clientSecret":"§","port":1}',
  '{"log":"{\\"password\\":\\"§\\"}"}',
  '[db]\napi_key = "§"',
  "[default]\naws_secret_access_key = §",
  "'password' => '§',",
  "GET /v1?access_token=§&page=2 HTTP/1.1",
  "mysql --password=§ shop",
  "login --password § --user ann",
  "Server=db;Password=§;Database=shop",
  "//registry.example/:_authToken=§",
  "postgres://ann:§@db.example:5432/shop",
  "redis://:§@cache",
  "curl -H 'Authorization: Bearer §' example.com",
  '{"Authorization": "Basic §"}',
  "curl -s -u ann:§ example.com",
  "x-api-key: §",
  "mysql -uroot -p§ shop",
  "my password is §.",
  "password: |\n  §\nport: 1",
  "ENV API_KEY §",
  "set -gx DEPLOY_TOKEN §",
  'PASSWORD="§',
  "machine example.com login ann password §",
  "<password>§</password>",
];

test.each(SETTINGS)("only the value is masked in %j", (form) => {
  expect(redact(form.replace("§", PASSWORD))).toEqual({ text: form.replace("§", MASK), count: 1 });
});

test.each([
  ['password = "§"', "correct horse battery staple"],
  ['{"password": "§"}', 'a\\"b c'],
  ['{"password": "§"}', "SuperSecretPassword"],
  ["password: §", "swordfish"],
  ["login --token=§", "swordfish"],
  ['{"token": "§"}', "swordfish"],
  ["db.password=§", "John.Doe1"],
  ["level=info password=§, user=ann", body(11)],
  ["TOKEN_STAGING_EU=§", body(11)],
  ["POSTGRES_PASSWORD=§", "secret"],
  ["DB_PASSWORD=§", "p@$$(w0rd!#"],
  ["amqp://ann:§@queue/", "p@ss:w0rd"],
  ["API_KEY=§", UUID],
  ["token: §", hex(40)],
  ["/maps?key=§&q=x", body(24)],
  ["TOKEN=§ next", body(5000)],
])("an awkward value is masked whole in %j", (form, value) => {
  expect(redact(form.replace("§", () => value))).toEqual({ text: form.replace("§", MASK), count: 1 });
});

describe("a private key", () => {
  const lines = [edge("BEGIN"), body(64), body(64), `${body(10)}==`, edge("END")];

  test("keeps its first and last line", () => {
    expect(redact(lines.join("\n"))).toEqual({ text: [lines[0], MASK, lines[4]].join("\n"), count: 1 });
  });

  test.each([
    ["with CRLF", lines.join("\r\n")],
    ["in JSON", JSON.stringify({ private_key: lines.join("\n") })],
    ["in a diff", lines.map((line) => `+${line}`).join("\n")],
    ["in YAML", lines.map((line) => `    ${line}`).join("\n")],
    ["in a log", lines.map((line) => `12:00 app[1]: ${line}`).join("\n")],
    ["on one line", lines.join(" ")],
    ["encrypted", [lines[0], "Proc-Type: 4,ENCRYPTED", "DEK-Info: AES-128-CBC,00", "", ...lines.slice(1)].join("\n")],
    ["without its end", lines.slice(0, 3).join("\n")],
    ["without its start", lines.slice(1).join("\n")],
  ])("is masked %s", (_, key) => {
    const { text, count } = redact(`It fails:\n${key}\nWhat is wrong?`);
    expect(text).not.toContain(body(6));
    expect(text).toMatch(/^It fails:\n.*\nWhat is wrong\?$/s);
    expect(count).toBe(1);
  });
});

test.each([
  `commit ${hex(40)}`,
  `${hex(64)}  yo.tar.gz`,
  `{"id": "${UUID}", "key": "${UUID}"}`,
  `"integrity": "sha512-${body(86)}=="`,
  `key: deps-${hex(40)}`,
  `PUBLIC_KEY=${body(44)}`,
  "API_KEY=\nPORT=8080",
  "API_KEY=your-api-key",
  "API_KEY=<your key>",
  "TOKEN=$GITHUB_TOKEN",
  'TOKEN="$(cat file)"',
  "password: $" + "{{ secrets.PASSWORD }}",
  "postgres://ann:$PGPASSWORD@db/shop",
  "Authorization: Bearer $TOKEN",
  "SSH_KEY=~/.ssh/id_ed25519",
  'api_key_env = "WORK_KEY"',
  "settings take the form KEY=VALUE",
  "const key = getKey()",
  "const password = input;",
  "token: string",
  "arn:aws:secretsmanager:eu-west-1:111122223333:secret:shop-XHb67j",
  "usage: sign --private-key=FILE",
  '"@inquirer/password": "^5.3.2",',
  'print(f"password={password!r}")',
  'Action.ChangePassword = "ChangePassword"',
  "fix Authorization: Basic parsing",
  "set a variable (KEY=VALUE).",
  "privateKey: KeyObject",
  "max_tokens = 100",
  "sort --key=2",
  "sorted(rows, key=len)",
  "id INTEGER PRIMARY KEY,",
  "<li key={item.id}>",
  "connect(password=password, api_key=self.key)",
  'API_KEY = os.environ["API_KEY"]',
  "apiKey: process.env.API_KEY,",
  "    user.password = hashed",
  'if (password === "") ask("Password: " + name + "?")',
  'const STORAGE_KEY = "todos"',
  "PASS: ld-x86-64/pr19609-1a",
  "PWD=/home/ann",
  "I forgot my password: what now?",
  "http://localhost:3000/@scope/name",
  "git@example.com:ann/yo.git",
  "pip install sk-learn-extra-utilities",
  `if (pem.startsWith("${edge("BEGIN")}") && pem.endsWith("${edge("END")}")) load(pem);`,
])("%j is left alone", (text) => {
  expect(redact(text)).toEqual({ text, count: 0 });
});

test("a secret is still found after a flood of vague names", () => {
  const flood = "key=".repeat(100_000);
  expect(redact(`${flood}\nkey=a1b2c3d4e5f6g7h8i9 ${flood}password=hunter`).text).toBe(
    `${flood}\nkey=${MASK} ${flood}password=${MASK}`,
  );
});

describe("for any text", () => {
  const fragment = fc.constantFrom(
    ...TOKENS.map((pieces) => pieces.join("")),
    ...SETTINGS.flatMap((form) => form.split("§")),
    ...[edge("BEGIN"), edge("END"), body(64), PASSWORD, MASK, "\\n", ..." \n\"'=:@&;"],
  );
  const jumble = fc.array(fc.oneof({ arbitrary: fragment, weight: 5 }, fc.string())).map((parts) => parts.join(""));

  test("a second pass finds nothing", () => {
    fc.assert(
      fc.property(jumble, (original) => {
        const { text, count } = redact(original);
        expect(redact(text)).toEqual({ text, count: 0 });
        expect(text === original).toBe(count === 0);
      }),
      { numRuns: 2000 },
    );
  });

  test("a token on a line of its own never survives", () => {
    fc.assert(
      fc.property(jumble, fc.constantFrom(...TOKENS), jumble, (before, [prefix, rest], after) => {
        expect(redact(`${before}\n${prefix}${rest}\n${after}`).text).not.toContain(`\n${prefix}${rest}\n`);
      }),
    );
  });

  test("a quoted password is masked, and JSON stays valid", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[a-w]\d[\w"\\@#&=:;, ]{4,30}$/), (password) => {
        const { text } = redact(JSON.stringify({ password, port: 1 }));
        expect(JSON.parse(text)).toEqual({ password: MASK, port: 1 });
      }),
    );
  });
});
