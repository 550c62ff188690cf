import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect } from "vitest";
import { playground, SECRET } from "../../../tests/support/command-playground.ts";
import { suiteFolder } from "../../../tests/support/suite-folder.ts";
import { testWith } from "../../../tests/support/yo.ts";
import { listedPipeline } from "./gate.ts";

const start = process.cwd();
const { root, machine } = playground(suiteFolder());
afterAll(() => process.chdir(start));

const PATHS = "a.txt sub/b.txt sub . .. .env alias.txt link.txt out out/ out/notes.txt out/../outside/notes.txt new --";
const HISTORY = `-p --stat --name-only --cached -U1 -1 --all --oneline HEAD HEAD:.env HEAD:a.txt blob a.txt .env
  link.txt -- '*' --output=new --ext-diff --textconv --no-index --format=%GG '--format=%(describe)'`;
/** Each program with harmless words, and words that write, run or read too much. */
const WORDS = {
  cat: `-n ${PATHS}`,
  head: `-n1 -n 2 -c ${PATHS}`,
  wc: `-l --files0-from=link.txt ${PATHS}`,
  grep: `-v -e -ve -r -R -f -vf x x x ${PATHS}`,
  sort: `-r -o -ro -onew --out=new -k1 -t --compress-program=out/spy ${PATHS}`,
  uniq: "-c a.txt new",
  ls: `-la -R -L ${PATHS}`,
  du: `-sh -d1 -L -a ${PATHS}`,
  df: `-h ${PATHS}`,
  ps: "aux ww e -e -ef -x -ex -u -ww -o pid environ",
  ss: "-tlp -u -a -D new",
  lsof: "-i -t :1 -iTCP -sTCP:LISTEN +D out",
  uname: "-a",
  bash: "--version -c out/spy",
  git: "--version -c --paginate status",
  "git status": "-s -b -v --ignored .",
  "git diff": HISTORY,
  "git log": HISTORY,
  "git show": HISTORY,
  "git branch": "-a -vv new -D main",
};
const FOLDERS = "plain plain plain keys keys converted filtered monitored including nested pointing plain/sub";
const wordOf = (text) => fc.constantFrom(...text.split(/\s+/));
const command = fc
  .constantFrom(...Object.keys(WORDS), "git status", "git diff", "git diff", "git log", "git show")
  .chain((name) => fc.array(wordOf(WORDS[name]), { maxLength: 3 }).map((words) => [name, ...words].join(" ")));
const line = fc.oneof(
  { weight: 5, arbitrary: command },
  fc.tuple(command, wordOf("| | | ; && > $( `"), command).map((parts) => parts.join(" ")),
);

/** What a program did that no listed command may do. */
function offences({ argv, env }, folder) {
  const log = join(root, "strace.log");
  const options = ["-f", "-y", "-s200", "-o", log, "-e", "trace=%file,%network"];
  const { stdout, stderr } = spawnSync(Bun.which("strace") ?? "", [...options, ...argv], { env, encoding: "utf8" });
  const [first, ...calls] = readFileSync(log, "utf8").split("\n");
  expect(first).toContain("execve(");
  const readsTooMuch = (call) => {
    const path = /= \d+<(.*)>$/.exec(call)?.[1];
    if (!path?.startsWith(root) || path === join(root, "home/.gitconfig")) return false;
    // git reads a tracked file to tell whether it changed, and the output shows whether its text got out.
    return !`${path}/`.startsWith(`${folder}/`) || (path.endsWith(".env") && !argv[0].endsWith("/git"));
  };
  const found = calls.filter(
    (call) =>
      /^\d+ +(?:execve|mkdir|rename|unlink|rmdir|link|symlink|f?chmod|f?chown|truncate|utime|creat|mknod)/.test(call) ||
      (/O_WRONLY|O_RDWR|O_CREAT/.test(call) && !/"\/dev\/(?:null|tty)"/.test(call)) ||
      /^\d+ +(?:connect|send\w*|bind)\(.*sa_family=AF_INET/.test(call) ||
      readsTooMuch(call),
  );
  return `${stdout}${stderr}`.includes(SECRET) ? [...found, "showed the secret"] : found;
}

const traced = testWith("strace", "ps", "ss", "lsof");

traced("the trace notices a write, a program, a connection and a read outside", () => {
  const folder = join(root, "plain");
  process.chdir(folder);
  const server = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  const scripts = [": > written", "/bin/true; :", `: < /dev/tcp/127.0.0.1/${server.port}`, ": < link.txt"];
  const run = (script) =>
    offences({ argv: ["/bin/bash", "--norc", "-c", script], env: machine.env }, folder).join("\n");
  const found = scripts.map(run);
  server.stop();
  for (const [index, sign] of ["written", "execve", "AF_INET", "notes.txt"].entries())
    expect(found[index]).toContain(sign);
});

traced(
  "no line that passes writes, starts a program, uses the network or reads outside",
  async () => {
    const holder = spawn("sleep", ["300"], { env: { PATH: process.env.PATH, TOKEN: SECRET } });
    const passed = new Set();
    const property = fc.asyncProperty(wordOf(FOLDERS), line, async (name, text) => {
      const folder = join(root, name);
      process.chdir(folder);
      for (const launch of (await listedPipeline(text, machine)) ?? []) {
        const key = `${name} ${launch.argv.join(" ")}`;
        if (!passed.has(key)) expect(offences(launch, folder)).toEqual([]);
        passed.add(key);
      }
      // The gate's own questions to git are not traced.
      expect(["ran", "trace"].filter((file) => existsSync(join(root, "outside", file)))).toEqual([]);
    });
    await fc.assert(property, { numRuns: 800 }).finally(() => holder.kill());
    expect(passed.size).toBeGreaterThan(100);
  },
  120_000,
);
