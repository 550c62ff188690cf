import fc from "fast-check";
import { expect, test } from "vitest";
import { ThinkSplitter } from "./think.ts";

test.each([
  ["<think>a < b</think>\n\nYes", "a < b", "Yes"],
  ["\n <think></thin</think>Yes </think>", "</thin", "Yes </think>"],
  ["<think>never closed</thi", "never closed</thi", ""],
  ["Write <think>x</think> first", "", "Write <think>x</think> first"],
  ["  <thing>", "", "  <thing>"],
  ["[THINK]a[b[/THINK]Yes", "a[b", "Yes"],
  ["<thinking> it is</think></thinking>Yes", " it is</think>", "Yes"],
  ["◁think▷a◁/think▷Yes", "a", "Yes"],
  ["<think> is a tag", "", "<think> is a tag"],
  ["<think> and </think> are tags", "", "<think> and </think> are tags"],
  ["<think>", "", ""],
  [" <thi", "", " <thi"],
  [" \n", "", ""],
])("%j splits the same however it is cut", (input, reasoning, text) => {
  const cutsAfter = fc.array(fc.boolean(), { minLength: input.length, maxLength: input.length });
  const holds = fc.property(cutsAfter, (cuts) => {
    const seen = { reasoning: "", text: "" };
    const splitter = new ThinkSplitter((type, piece) => (seen[type] += piece));
    const marked = [...input].map((letter, at) => (cuts[at] ? `${letter}|` : letter)).join("");
    for (const piece of marked.split("|")) splitter.push(piece);
    splitter.end();
    expect(seen).toEqual({ reasoning, text });
  });
  fc.assert(holds);
});
