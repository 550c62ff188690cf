import { expect, test } from "vitest";
import { sendable } from "./thread.ts";

const turns = (text) =>
  text.split(" ").map((turn) => ({ role: turn[0] === "Q" ? "user" : "assistant", text: turn.slice(1) }));

test.each([
  ["Qa Ab Qc", ["a", "b", "c"]],
  ["Qa A Qc", ["c"]],
  ["Ahello Qa", ["a"]],
  ["Qa Qb Ac Ad Qe", ["a\n\nb", "c\n\nd", "e"]],
])("%s is sent as %j", (stored, sent) => {
  expect(sendable(turns(stored)).map(({ text }) => text)).toEqual(sent);
});
