import { expect, test } from "vitest";
import { APIS, DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const TOKEN = ["ghp", "aB3dE5".repeat(6)].join("_");
const PASSWORD = ["hun", "ter22"].join("");
const SETTINGS = `PORT=8080\nDB_PASSWORD=${PASSWORD}\n`;

async function user(options) {
  const mock = await mockProvider(options);
  return { mock, yo: sandbox({ config: mock.config() }), sent: () => JSON.stringify(mock.requests) };
}

test.each(APIS)("%s receives neither the question's secret nor the input's", async (api) => {
  const { yo, sent } = await user({ api });
  const result = await yo.run([`why is ${TOKEN} refused`], { stdin: SETTINGS });
  expect(result).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
  expect(result.stderr).toBe("yo: Masked 2 secrets. --no-redact turns this off.\n");
  expect(sent()).toContain("why is [REDACTED] refused");
  expect(sent()).toContain("PORT=8080\\nDB_PASSWORD=[REDACTED]");
  expect(sent()).not.toMatch(new RegExp(`${TOKEN}|${PASSWORD}`));
});

test("a file is masked after it is decoded", async () => {
  const { yo, sent } = await user();
  yo.write("settings.txt", Buffer.from(`\ufeff${SETTINGS.replaceAll("\n", "\r\n")}`, "utf16le"));
  const { stderr } = await yo.run(["-f", "settings.txt", "check this"]);
  expect(stderr).toContain("Masked 1 secret.");
  expect(sent()).toContain("DB_PASSWORD=[REDACTED]");
});

test("colour codes do not hide a secret", async () => {
  const { yo, sent } = await user();
  await yo.run(["check this"], { stdin: `DB_\x1b[31mPASSWORD\x1b[0m=${PASSWORD}\n` });
  expect(sent()).toContain("DB_PASSWORD=[REDACTED]");
});

test("the system prompt is masked", async () => {
  const { yo, mock } = await user();
  await yo.run(["-s", `Use ${TOKEN}`, "hello there"]);
  expect(mock.requests.at(-1).system).toContain("Use [REDACTED]");
});

test("--dry-run shows the masked text", async () => {
  const { yo, mock } = await user();
  const { stdout } = await yo.run(["--dry-run", "check this"], { stdin: SETTINGS });
  expect(stdout).toContain("DB_PASSWORD=[REDACTED]");
  expect(mock.requests).toEqual([]);
});

test("--no-redact sends the text as it is", async () => {
  const { yo, sent } = await user();
  expect(await yo.run(["--no-redact", "check this"], { stdin: SETTINGS })).toMatchObject({ code: 0, stderr: "" });
  expect(sent()).toContain(`DB_PASSWORD=${PASSWORD}`);
});

test("ordinary code is sent unchanged, with no notice", async () => {
  const { yo, mock } = await user();
  const code = `// ${"0a1b2c3d4e".repeat(4)}\nconst token: string = getToken(key);`;
  expect(await yo.run(["review this"], { stdin: code })).toMatchObject({ code: 0, stderr: "" });
  expect(mock.requests.at(-1).messages[0].text).toContain(code);
});
