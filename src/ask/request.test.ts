import { expect, test } from "vitest";
import { exchangesOf, textMessage, textOf } from "../message.ts";
import { sendable } from "./earlier.ts";
import { maskSecrets } from "./request.ts";

const exchanges = (text) =>
  exchangesOf(text.split(" ").map((turn) => textMessage(turn[0] === "Q" ? "user" : "assistant", turn.slice(1))));

test.each([
  ["Qa Ab Qc", ["a", "b", "c"]],
  ["Qa A Qc", ["c"]],
  ["Ahello Qa", ["a"]],
  ["Qa Qb Ac Ad Qe", ["a\n\nb", "c\n\nd", "e"]],
])("%s is sent as %j", (stored, sent) => {
  expect(sendable(exchanges(stored)).map(textOf)).toEqual(sent);
});

test("masking leaves the conversation as it was, and a retry leaves out the last exchange", () => {
  const conversation = { system: "DB_PASSWORD=hunter2secret", exchanges: exchanges("Qa Ab Qc Ad Ae") };
  const before = structuredClone(conversation);
  const prompt = { message: textMessage("user", "c"), searched: "c", isRetry: true };
  const masked = maskSecrets(prompt, conversation, { masksSecrets: true }, { config: {}, reporter: { notice() {} } });
  expect(masked.system).toBe("DB_PASSWORD=[REDACTED]");
  expect(masked.earlier.flat().map(textOf)).toEqual(["a", "b"]);
  expect(conversation).toEqual(before);
});
