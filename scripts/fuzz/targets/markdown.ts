import assert from "node:assert/strict";
import { LiveMarkdown } from "../../../src/terminal/markdown/live.ts";
import { MarkdownStream } from "../../../src/terminal/markdown/stream.ts";
import { sanitize, streamSanitizer } from "../../../src/terminal/sanitize.ts";
import { painter } from "../../../src/terminal/style.ts";
import { SAMPLE } from "../../../tests/support/markdown-sample.ts";
import { type Language, mutateText } from "../mutate.ts";
import { Random } from "../random.ts";
import type { Target } from "../target.ts";

const FENCES = ["", "sh", "js", "python", "json", "yaml", "diff", "html", "sql"].map((name) => `\n\`\`\`${name}\n`);
const MARKDOWN: Language = {
  samples: [SAMPLE, ...SAMPLE.split("\n\n")],
  tokens: [
    ..."*_`~[]()!\\|>#-:\"'$/<\n\n ",
    ...FENCES,
    ...["**", "***", "~~", "**a ", "a** ", "- ", "1. ", "> ", "## ", "    ", "---", "- [x] ", "[a](", "](b)", "word "],
    ...["\n|a|b|\n|-|-|\n", "|a", "|-", "|:-:", "|\n", "<br>"],
  ],
  longest: 40_000,
};
/** Styles, erasing a row, moving up, and wrapping off and on. */
const OWN_SEQUENCES = /\x1b\[(?:\d+m|A|K|\?7[lh])|\r(?=\x1b\[K)/g;

export const target: Target = {
  generate: (random) => Buffer.from(mutateText(random, MARKDOWN)),
  check(input) {
    const text = input.toString();
    // Drawn from the input, so that a saved one is cut in the same way again.
    const random = new Random(text);
    const look = {
      paint: painter(!random.oneIn(4)),
      width: random.pick([1, 5, 20, 80, 200]),
      height: random.pick([1, 5, 24]),
    };
    const write = (drawn: string): void => {
      const rest = drawn.replace(OWN_SEQUENCES, "");
      assert(rest === sanitize(rest), "a control sequence got through");
    };
    const output = {
      isTerminal: true,
      columns: () => look.width,
      rows: () => look.height,
      write,
      send: async () => {},
    };
    const [live, stream, clean] = [new LiveMarkdown(output, look.paint), new MarkdownStream(look), streamSanitizer()];
    const longestPiece = random.pick([16, 200]);
    let final = "";
    for (let at = 0; at < text.length; ) {
      const end = at + 1 + random.below(longestPiece);
      const piece = clean(text.slice(at, end));
      live.write(piece);
      final += stream.write(piece);
      at = end;
    }
    live.end();
    const whole = new MarkdownStream(look);
    assert(final + stream.end() === whole.write(sanitize(text)) + whole.end(), "the split changed the result");
  },
};
