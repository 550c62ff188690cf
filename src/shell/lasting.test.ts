import { expect, test } from "vitest";
import { shellChangeIn } from "./lasting.ts";

test.each([
  ["mkdir x && cd x", "cd"],
  ["export A=1", "export"],
  [". venv/bin/activate", "."],
  ["alias ll='ls -l'", "alias"],
  ["A=1", "A="],
  ["set -gx A 1", "set"],
  ["conda activate work", "conda activate"],
  ['eval "$(ssh-agent)"', "eval"],
  ["Set-Location src", "Set-Location"],
  ["(cd x && make)", undefined],
  ["echo $(cd x; pwd) cd", undefined],
  ["A=1 make", undefined],
  ["alias", undefined],
  ["ulimit -n", undefined],
  ["./cdrom", undefined],
])("%s changes the shell by %s", (line, change) => {
  expect(shellChangeIn(line)).toBe(change);
});
