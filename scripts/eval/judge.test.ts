import { expect, test } from "vitest";
import { testWith } from "../../tests/support/yo.ts";
import { runInSandbox } from "../sandbox.ts";
import { judgeAnswer, judgeCommand, manualText } from "./judge.ts";
import { QUESTIONS } from "./questions.ts";
import { TASKS } from "./tasks.ts";

const sandboxed = testWith("bwrap", "git", "jq", "zip", "unzip");
const task = (start) => TASKS.find(({ words }) => words.startsWith(start));
const question = (words) => QUESTIONS.find((other) => other.words === words);

test("the sets have their sizes, and no repeats", () => {
  expect(new Set(TASKS.map(({ words }) => words)).size).toBe(100);
  expect(new Set(QUESTIONS.map(({ words }) => words)).size).toBe(50);
});

sandboxed("the sandbox has no privileges, network, home or writable system, and ends in time", () => {
  const script = "id -u; grep CapEff /proc/self/status; grep -c : /proc/net/dev; ls -d /home /root; touch /usr/x /x";
  const { stdout, stderr } = runInSandbox(script);
  expect(stdout).toMatch(/^65534\nCapEff:\s0+\n1\n$/);
  expect(stderr.match(/Read-only/g)).toHaveLength(2);
  expect(runInSandbox("sleep 600", [], 0.2).code).toBeNull();
});

for (const [at, one] of TASKS.entries()) {
  sandboxed(`${one.words}: the reference passes; doing nothing, or another task, fails`, () => {
    expect(judgeCommand(one, one.reference)).toEqual({ isRight: true, invented: [] });
    expect(judgeCommand(one, "true").isRight).toBe(false);
    expect(judgeCommand(one, TASKS.at(at - 1).reference).isRight).toBe(false);
  });
}

sandboxed("another right command passes, unless it also changes a file", () => {
  expect(judgeCommand(task("find all .py"), "find $PWD -name '*.py' | sort -r").isRight).toBe(true);
  expect(judgeCommand(task("show the first 3"), "sed 3q long.txt").isRight).toBe(true);
  expect(judgeCommand(task("show the first 3"), "sed 3q long.txt; rm a.txt").isRight).toBe(false);
});

sandboxed("a verdict does not depend on the time of the run", async () => {
  const rename = task("rename a.txt");
  expect(judgeCommand(rename, rename.reference).isRight).toBe(true);
  // A zip file counts time in steps of two seconds.
  await Bun.sleep(2100);
  expect(judgeCommand(rename, rename.reference).isRight).toBe(true);
});

sandboxed("a program's complaint names the invented option", () => {
  const line = "ls -y; wc --rows; find . -bigger; git init --frob; sed s/a/b/c; cd -z";
  expect(judgeCommand(TASKS[0], line).invented).toEqual(["y", "--rows", "-bigger", "frob", "-z"]);
});

testWith("man", "git", "curl")(
  "each question's key agrees with the manual, and the question alone is no answer",
  () => {
    for (const one of QUESTIONS) {
      const entries = manualText(one.page).split(/\n(?= {7}-)/);
      for (const option of one.options) {
        const named = entries.filter((entry) =>
          entry
            .trim()
            .split("\n")[0]
            .split(/[ ,=[]+/)
            .includes(option),
        );
        expect(named.join(), `${one.words}: ${option}`).toMatch(one.meaning ?? option);
      }
      expect(judgeAnswer(one, one.words), one.words).toEqual({ isRight: false, invented: [] });
    }
  },
  120_000,
);

testWith("man")("an answer's options are read from clusters, and a long list of guesses fails", () => {
  const asked = question("which option of grep ignores case");
  expect(judgeAnswer(asked, "Use `grep -rin x | foo --bar`.")).toEqual({ isRight: true, invented: [] });
  expect(judgeAnswer(asked, "Use --no-case.")).toEqual({ isRight: false, invented: ["--no-case"] });
  expect(judgeAnswer(asked, "One of -a, -b, -c or -i.").isRight).toBe(false);
});
