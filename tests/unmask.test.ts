import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const SECRET = ["hun", "ter22$&x"].join("");
const SOURCE = `password = "${SECRET}"\n`;
const MASKED = 'password = "[REDACTED]"';
const fenced = (code) => `\`\`\`python\n${code}\n\`\`\``;

async function run(args, reply, source = SOURCE) {
  const mock = await mockProvider({ defaultReply: reply });
  const yo = sandbox({ config: mock.config() });
  yo.write("a.py", source);
  const result = await yo.run(["--cache", "-f", "a.py", ...args]);
  const files = readdirSync(yo.home, { recursive: true, withFileTypes: true }).filter((file) => file.isFile());
  const holders = files.filter((file) => readFileSync(join(file.parentPath, file.name)).includes(SECRET));
  expect(holders.filter(({ name }) => name !== "a.py")).toEqual([]);
  expect(JSON.stringify(mock.requests)).not.toContain(SECRET);
  return result;
}

test("code gets its value back, also in a line that was indented, and nothing stored holds it", async () => {
  const { stdout, stderr } = await run(["code", "wrap it"], fenced(`def f():\n    ${MASKED}`));
  expect(stdout).toBe(`def f():\n    ${SOURCE}`);
  expect(stderr).toContain("Put the masked values back in 1 line");
  expect(stderr).not.toContain("warning");
});

test.each([[["doc"]], [["translate", "--to", "French"]]])("%s gets it back too", async (args) => {
  expect((await run(args, `Voici\n${MASKED}`)).stdout).toBe(`Voici\n${SOURCE}`);
});

test.each([
  ["a changed line", [], 'pw = "[REDACTED]"', SOURCE],
  ["two lines that look the same masked", [], MASKED, `${SOURCE}password = "other-Secret99"\n`],
  ["--raw", ["--raw"], MASKED, SOURCE],
])("with %s the mask stays, with a warning", async (_, options, line, source) => {
  const { stdout, stderr } = await run([...options, "code", "change it"], fenced(line), source);
  expect(stdout).toContain(line);
  expect(stderr).toMatch(/warning: The output holds \[REDACTED\] in line \d/);
});

test("a private key comes back with all its lines", async () => {
  const edge = (word) => `-----${word} PRIVATE KEY-----`;
  const key = [edge("BEGIN"), "aB3d".repeat(16), "eF5g".repeat(16), "hI7j".repeat(8), edge("END")].join("\n");
  const reply = fenced([edge("BEGIN"), "[REDACTED]", edge("END")].join("\n"));
  expect((await run(["code", "copy it"], reply, `${key}\n`)).stdout).toBe(`${key}\n`);
});

test.each([[["cmd", "set it"]], [["what is this"]]])("%s never gets a value back", async (args) => {
  const { stdout } = await run(args, `\`\`\`sh\n${MASKED}\n\`\`\``);
  expect(stdout).toContain(MASKED);
});
