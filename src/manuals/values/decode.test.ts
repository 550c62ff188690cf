import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { answerFromManuals } from "../questions/answer.ts";
import { explained } from "./explained.ts";

const machine = {
  env: { MANPATH: fileURLToPath(new URL("../../../tests/fixtures/man", import.meta.url)) },
  platform: process.platform,
};
const meaning = async (line, text) =>
  (await explained(line, machine)).parts.find((part) => part.text === text).description;

test.each([
  ["sudo chmod 750 f", "750", "the group can read and execute; others can do nothing (rwxr-x---)"],
  ["chmod go-w f", "go-w", "Remove write permission from the group and others"],
  ["umask 027", "027", "files get mode 640, and new folders 750"],
  ["find . -size +100M", "+100M", "More than 100 MiB"],
  ["find . -mtime +7", "+7", "at least 8 days"],
  ["tail -n +2 f", "+2", "From line 2 to the end"],
  ["kill -9 1", "-9", "SIGKILL"],
  ["date +%F", "+%F", "`%F` is the date"],
  ["grep 'a+' f", "'a+'", "the text `a+`"],
  ["grep -E 'a+|b' f", "'a+|b'", "`a` (one or more times); or `b`"],
  ["sed '2,$s/a/b/g' f", "'2,$s/a/b/g'", "From line 2 to the last line: replace every match on a line of `a` with `b`"],
  ["awk 'NR>1 {print $2}'", "'NR>1 {print $2}'", "Where the line number is over 1, print field 2"],
  ["jq '.a[] | length'", "'.a[] | length'", "the field `a`, then each item; then take the length"],
  ["git reset HEAD~2", "HEAD~2", "2 commits before the current commit"],
  ["git diff main...dev", "main...dev", "changes on `dev` since it diverged from `main`"],
  ["git diff main..dev", "main..dev", "changes from `main` to `dev`"],
  ["git log main...dev", "main...dev", "do not share"],
  ["git checkout main...dev", "main...dev", "commit where `main` and `dev` diverged"],
  ["git push origin :old", ":old", "Delete `old` on the remote"],
  ["docker run -p 80:8080 nginx", "80:8080", "Port 80 of the host leads to port 8080"],
  ["scp f me@box:/srv", "me@box:/srv", "`/srv` on the host `box`, as user `me`"],
  ["nmap 10.1.2.3/20", "10.1.2.3/20", "10.1.0.0 to 10.1.15.255"],
  ["30 2 * * 1-5 ls", "30 2 * * 1-5", "at 02:30, on Monday to Friday"],
  ["set -euo pipefail", "pipefail", "pipeline fail"],
  ["set -o errexit", "errexit", "xit"],
  ['sed "s/$a/b/g" f', '"s/$a/b/g"', "every match on a line of `$a` with `b`"],
  ["[[ $a =~ ^x+ ]]", "^x+", "`x` (one or more times)"],
  ["docker run --restart always nginx", "always", "whenever it stops"],
  ["awk '{if ($2>5) {print $1}}'", "'{if ($2>5) {print $1}}'", "print field 1 if field 2 is over 5"],
  ["docker run --mount src=/a,dst=/b,ro x", "src=/a,dst=/b,ro", "at `/b`, read-only"],
  ["echo $#", "$#", "the number of arguments"],
])("%s", async (line, text, expected) => {
  expect(await meaning(line, text)).toContain(expected);
});

test.each([
  ["chmod 789 f", "789"],
  ["find . -size +1MB", "+1MB"],
  ["sed s/a/b", "s/a/b"],
  ["date +%Q", "+%Q"],
])("does not decode the bad value in %s", async (line, text) => {
  expect((await meaning(line, text)) ?? "").toMatch(/^$|^Called \S+ in the synopsis\.$/);
});

test.each([
  ["what does chmod 755 do", "rwxr-xr-x"],
  ["what does 2>&1 mean", "rror"],
  ["what is exit code 137", "SIGKILL"],
  ["what does $? mean", "exit code"],
  ["what is $??", "exit code"],
  ["what is SIGTERM", "signal 15"],
  ["what does */5 * * * * mean in cron", "every 5 minutes"],
  ["what does && mean in bash", "succeeded"],
])("%s", async (question, expected) => {
  expect((await answerFromManuals(question, machine))?.text).toContain(expected);
});
