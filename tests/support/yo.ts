// Runs the compiled executable as a user would, with a bare environment and a new home.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, test } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const executable = join(root, "dist", process.platform === "win32" ? "yo.exe" : "yo");

// Stands in for every server that a test did not set up, so that no request can reach a real one.
const nowhere = createServer((_, response) => response.writeHead(404).end());
await new Promise((ready) => nowhere.listen(0, "127.0.0.1", ready));
nowhere.unref();
const NOWHERE = `http://127.0.0.1:${nowhere.address().port}`;
const URL_VARIABLES = [
  "OLLAMA_HOST",
  "OPENAI_BASE_URL",
  "ANTHROPIC_BASE_URL",
  "GOOGLE_GEMINI_BASE_URL",
  "OPENROUTER_BASE_URL",
  "GROQ_BASE_URL",
  "AZURE_OPENAI_ENDPOINT",
  "YO_RELEASES_URL",
];

/** A folder that is removed when the test ends. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "yo-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function bareEnvironment(home) {
  return {
    PATH: process.env.PATH,
    HOME: home,
    LANG: "C.UTF-8",
    SHELL: "/bin/bash",
    // Or PowerShell would call home.
    POWERSHELL_TELEMETRY_OPTOUT: "1",
    POWERSHELL_UPDATECHECK: "Off",
    ...Object.fromEntries(URL_VARIABLES.map((name) => [name, NOWHERE])),
  };
}

/** Starts a program. `stdin` is text, bytes or a stdio setting in `{ stdio }`; `done` resolves when it has ended. */
export function start(program, args, { env, cwd, stdin }) {
  const child = spawn(program, args, {
    env,
    cwd,
    stdio: [stdin?.stdio ?? (stdin ? "pipe" : "ignore"), "pipe", "pipe"],
  });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      seen[name] += text;
    });
  }
  child.stdin?.on("error", () => {});
  if (stdin && !stdin.stdio) child.stdin.end(stdin);
  const done = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => resolve({ ...seen, code, signal }));
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, seen, done };
}

/** A new user: `config` is their config.toml and `env` adds to the bare environment. */
export function sandbox({ config, env: extra, home = temporaryFolder() } = {}) {
  const env = { ...bareEnvironment(home), ...extra };
  const settings = (options) => ({ cwd: home, ...options, env: { ...env, ...options?.env } });
  const box = {
    home,
    env,
    configFile: join(home, ".config/yo/config.toml"),
    /** Writes a file under the home folder and returns its path. */
    write(name, content, mode) {
      const path = join(home, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content, { mode });
      return path;
    },
    start: (args, options) => start(executable, args, settings(options)),
    /** Runs yo to its end. */
    run: (args, options) => box.start(args, options).done,
    /** Runs yo with `--json` and adds the parsed object as `json`. */
    async json(args, options) {
      const result = await box.run(["--json", ...args], options);
      return { ...result, json: JSON.parse(result.stdout) };
    },
    /** Runs any other program as this user. */
    exec: (program, args, options) => start(program, args, settings(options)).done,
    /** Runs a line in bash, where `yo` is the executable under test. */
    shell: (line, options) => box.exec("bash", ["-c", `yo() { "$0" "$@"; }; ${line}`, executable], options),
  };
  if (config !== undefined) box.write(".config/yo/config.toml", config);
  return box;
}

/** `test`, skipped by name where one of `tools` is missing. CI on Linux installs them all, so it skips nothing. */
export function testWith(...tools) {
  const missing = tools.filter((tool) => !Bun.which(tool));
  if (missing.length === 0 || (process.env.CI && process.platform === "linux")) return test;
  return (name, ...rest) => test.skip(`${name} (needs ${missing.join(", ")})`, ...rest);
}
