import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parseManual } from "../../../src/manuals/pages/parse.ts";
import { decodeText } from "../../../src/system/decode.ts";
import { damage, type Language, mutateText, ROOT, stringsIn } from "../mutate.ts";
import type { Target } from "../target.ts";

const MACROS = `SH SS TP TQ IP HP PP RS RE B BR BI SY YS OP UR UE TS TE T& EQ nf fi br sp in ti de am ds as nr rm so ig if ie
  el while do nop . Sh Ss Nm Nd Bl El It Bd Ed Fl Ar Op Oo Oc Xo Xc Sm Xr Pp x`;
const WORDS = String.raw`\ \\ \{ \} \* \*x \*[ \[ ] \( \c \N' \w' \h' \[u \[char \fB \s \nx \$1 \\$@ \" ' " x n ! ( ) 1 - -a --all
  \- = , | [ < > { } : . ; T{ T} tab( NAME SYNOPSIS COMMANDS OPTIONS FILE -tag Fl Ar Op Ns Xo`;
const pages = [...new Bun.Glob("tests/fixtures/man/*/*").scanSync({ cwd: ROOT, absolute: true })].sort();

const ROFF: Language = {
  samples: [
    ...pages.map((path) => readFileSync(path, "utf8")),
    ...stringsIn("src/manuals/pages/parse.test.ts", "src/manuals/pages/layouts.test.ts").filter((text) =>
      /^\.\w.*\n/m.test(text),
    ),
  ],
  tokens: [
    ...MACROS.split(/\s+/).map((name) => `\n.${name} `),
    ...WORDS.split(/\s+/).flatMap((word) => [word, `${word} `]),
  ],
  longest: 512 * 1024,
};

export const target: Target = {
  generate(random) {
    const page = Buffer.from(
      `.SH ${random.pick(["NAME", "SYNOPSIS", "OPTIONS", "COMMANDS"])}\n${mutateText(random, ROFF)}`,
    );
    return random.oneIn(10) ? damage(page, random) : page;
  },
  check(input) {
    const roff = decodeText(input);
    const manual = parseManual(roff, { name: "x", source: { kind: "spec" }, include: () => roff });
    JSON.stringify(manual, (key, value: unknown) => {
      assert(typeof value !== "function", `${key} is a function`);
      if (typeof value === "string") assert(!/[\0-\x08\x0b-\x1f\x7f-\x9f\uffff]/.test(value), `a control in ${key}`);
      return value;
    });
    for (const { names } of manual.options) assert(names.length > 0, "an option has no name");
  },
};
