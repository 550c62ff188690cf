import { expect, test } from "vitest";
import { splitAtLoneTag } from "./late-reasoning.ts";

test.each([
  ["Maybe a.\n</think>\n\nb", "b"],
  ["Maybe a.\r\n</think>\r\nb", "b"],
  ["Maybe a.</think>ls -l", "ls -l"],
  ["Maybe a. </think> It is b.", "It is b."],
  ['He said "a. So b.</think>\nb', "b"],
  ["maybe a</think>\nb", "b"],
  ["maybe a</think>```sh\nls\n```", "```sh\nls\n```"],
  ['```json\n{"a": 1}\n```\n</think>{"a": 2}', '{"a": 2}'],
  ["```sh\nrm a\n</think>\n```sh\nls\n```", "```sh\nls\n```"],
  ["They ask about `<think>` and `</think>`.\n</think>\nIt is `</think>`.", "It is `</think>`."],
  ["So the answer is:\n</think>\n\nb", "b"],
  ["嗯。</thinking>好", "好"],
  ["Hm.[/THINK]b", "b"],
  ["</think>\n\nb", "b"],
])("the answer in %j is %j", (text, answer) => expect(splitAtLoneTag(text)?.answer).toBe(answer));

test.each([
  "It ends with </think> and then answers.",
  "It ends with </think>\nand then answers.",
  "Split at `</think>`. Done.",
  "</think> closes the block.",
  "The tag is:\n</think>\nUse it.",
  "Like so:\n```\nreasoning.\n</think>\nanswer\n```\nDone.",
  "Like so.\n\n    </think>\n\nDone.",
  "It looks like this.\n<think>\na.\n</think>\nb",
  "sed 's/.*</think>//' a.txt",
  '{"tag": "a.</think>B"}',
  '{\n  "text": "a.</think>"\n}',
  'text.split("</think>")[-1]',
  "#!/bin/sh\ncat <<E\n</think>\nE",
])("%j only mentions the tag", (text) => expect(splitAtLoneTag(text)).toBeUndefined());
