import { expect, test } from "vitest";
import { describeExpansions } from "./expansions.ts";

const about = (text: string) => describeExpansions({ text, value: text, isExpanded: true, inner: [] });

test("describes a home folder, a variable and a pattern", () => {
  expect(about('~/"$dir"/*.txt')).toMatch(/home folder.*variable dir\..*pattern/);
});

test.each(["'*.txt'", '"*"', "\\*", "'$x'", '"\\$x"', "a~", "$?"])("says nothing of %s", (text) => {
  expect(about(text)).toBeUndefined();
});
