import { expect, test } from "vitest";
import { mainCode } from "./code-block.ts";

test.each([
  ["prose around a block", "Here:\n\n```py\nprint(1)\n```\nDone.", "print(1)"],
  ["no fence", "\n  x = 1\n", "  x = 1"],
  ["a block that was cut", "```py\nif x:\n    y(", "if x:\n    y("],
  ["a block inside a list", "1. Run:\n   ```sh\n   if a; then\n     b\n   fi\n   ```", "if a; then\n  b\nfi"],
  ["a longer fence around a fence", "````md\n```\nx\n```\n````", "```\nx\n```"],
  [
    "an indented fence in a docstring",
    '```py\ndef f():\n    """\n    ```\n    """\n```',
    'def f():\n    """\n    ```\n    """',
  ],
  ["code less indented than its fence", "1. Run:\n   ```py\nif a:\n  b()\n   ```", "if a:\n  b()"],
  ["a fence stuck to the code", "```py\na()\nb()```\nDone.", "a()\nb()"],
  ["a comment that ends in a fence", "```py\n# strip ```\nb()\n```", "# strip ```\nb()"],
  ["a block in a quote", "> ```py\n> if a:\n>   b()\n> ```", "if a:\n  b()"],
  ["a title after the language", "```json a.json\n{}\n```", "{}"],
  ["code on the fence's line", "```git status\n```", "git status"],
  ["tildes and CRLF", "~~~\r\na\r\nb\r\n~~~\r\n", "a\nb"],
  ["a bare script that prints a fence", "#!/bin/sh\ncat <<'E'\n```\nx\n```\nE", "#!/bin/sh\ncat <<'E'\n```\nx\n```\nE"],
  ["an install step first", "```sh\npip i x\n```\n```py\nimport x\nx.run()\n```", "import x\nx.run()"],
])("%s", (_, answer, code) => {
  expect(mainCode(answer).code).toBe(code);
});
