import assert from "node:assert/strict";
import { join } from "node:path";
import { annotate } from "../../../src/manuals/annotate/annotate.ts";
import { checkCommand } from "../../../src/manuals/checks/check.ts";
import { type Language, mutateText, ROOT, stringsIn } from "../mutate.ts";
import { Random } from "../random.ts";
import type { Target } from "../target.ts";

const MARKS =
  "' \" ` \\ $ $( ${ $(( $' ( ) )) { } [ ] [[ ]] <( < > >> 2>&1 << <<< <<E | || & && ; ;; # ! * ? ~ = a= , .. - -- / @( %";
const WORDS = `if then fi for in do done case esac while function time coproc sudo env xargs find -exec sh -c eval ssh git
  docker run tar xzf ls -la grep --color=x rm -rf dd of=x chmod -R curl sed -i awk cp mv tee end Remove-Item`;
const COMMANDS: Language = {
  samples: stringsIn(
    ...["annotate/annotate", "checks/check", "checks/risk"].map((name) => `src/manuals/${name}.test.ts`),
    "src/shell/parse.test.ts",
  ).filter((text) => /^.+ .+$/.test(text)),
  tokens: [...MARKS.split(" "), ...WORDS.split(/\s+/).map((word) => ` ${word} `)],
  longest: 64 * 1024,
};
const SHELLS = ["bash", "bash", "zsh", "fish", "powershell", "cmd"];

export const target: Target = {
  generate: (random) => Buffer.from(mutateText(random, COMMANDS)),
  // Neither function runs a program: the line is only ever read.
  async check(input, folder) {
    const line = input.toString();
    const env = { HOME: folder, PATH: "/usr/bin:/bin", MANPATH: join(ROOT, "tests/fixtures/man") };
    const machine = { env, platform: process.platform };
    for (const { text, description } of (await annotate(line, machine)).parts) {
      assert(typeof text === "string", "a part has no text");
      assert(description === null || typeof description === "string", "a description is not text");
    }
    const { warnings, reasons } = await checkCommand(line, new Random(line).pick(SHELLS), machine);
    for (const message of [...warnings, ...reasons]) {
      assert(!/\p{Cc}|native code|\[object /u.test(message), `a message is not plain text: ${message}`);
    }
    assert((await checkCommand(`rm -rf x\n${line}`, "bash", machine)).risk === "high", "a later line hid rm -rf");
  },
};
