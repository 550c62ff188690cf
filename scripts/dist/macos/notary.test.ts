import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeEach, expect, test, vi } from "vitest";
import { YoError } from "../../../src/system/errors.ts";
import { APPLE_ENV, recordingTools, toolFailure, valueAfter } from "../../../tests/support/apple.ts";
import { appleCredentials } from "./credentials.ts";
import { notarize, staple } from "./notary.ts";

vi.mock("node:timers/promises", () => ({ setTimeout: vi.fn() }));
beforeEach(() => {
  sleep.mockClear();
  vi.spyOn(console, "error").mockImplementation(() => {});
});

const credentials = appleCredentials(APPLE_ENV);
const ID = "2efe2717-52ef-43a5-96dc-0797e4ca1041";
const CREATED = `created submission ID: ${ID}\nuploading asset to s3://bucket/object`;
const WAITING = `${CREATED}\nS3 upload completed successfully\npoll state after 0s: InProgress`;
const failure = (log, status) => toolFailure("rcodesign", log, status);
const TIMED_OUT = failure(`${WAITING}\nError: reached time limit waiting for notarization to complete`);
const OFFLINE = failure("Error: error sending request");
const ACCEPTED = JSON.stringify({ jobId: ID, status: "Accepted", issues: null });

/** Gives each call the next answer, and success after the last. */
const scripted = (...answers) =>
  recordingTools(() => {
    const answer = answers.shift();
    if (answer instanceof Error) throw answer;
    return answer;
  });
const verbs = (tools) => tools.calls.map(({ args }) => args[0]);

test("it waits an hour, with the key in a file that is deleted afterwards", async () => {
  const tools = scripted();
  await notarize("yo.pkg", credentials, tools);
  const [{ args, files }] = tools.calls;
  const key = valueAfter(args, "--api-key-file");
  expect(args).toEqual(["notary-submit", "--api-key-file", key, "--wait", "--max-wait-seconds", "3600", "yo.pkg"]);
  expect(files[key].content.toString()).toBe(APPLE_ENV.YO_APPLE_API_KEY);
  expect(existsSync(key)).toBe(false);
});

test("a fault before or during the upload sends the file again", async () => {
  const tools = scripted(OFFLINE, failure(`${CREATED}\nError: s3 upload error`));
  await notarize("yo.pkg", credentials, tools);
  expect(verbs(tools)).toEqual(["notary-submit", "notary-submit", "notary-submit"]);
});

test("after a whole upload, later attempts wait for the same submission", async () => {
  const tools = scripted(TIMED_OUT, OFFLINE, "", "{}", "", ACCEPTED);
  await notarize("yo.pkg", credentials, tools);
  const key = ["--api-key-file", valueAfter(tools.calls[0].args, "--api-key-file")];
  const wait = ["notary-wait", ...key, "--max-wait-seconds", "3600", ID];
  const log = ["notary-log", ...key, ID];
  expect(tools.calls.slice(1).map(({ args }) => args)).toEqual([wait, wait, log, wait, log]);
});

test.each(["Invalid", "Rejected"])("the verdict %s ends it at once, with Apple's log", async (verdict) => {
  const tools = scripted(
    failure(`${WAITING}\npoll state after 90s: ${verdict}\nnotary log> The binary is not signed.`),
  );
  const error = await notarize("yo.pkg", credentials, tools).catch((error) => error);
  expect(error.message).toMatch(/^Apple rejected yo.pkg.*The binary is not signed/s);
  expect(error.message).not.toContain("InProgress");
  expect(tools.calls).toHaveLength(1);
});

test("a rejection is seen although notary-wait succeeds", async () => {
  const tools = scripted(TIMED_OUT, "", JSON.stringify({ status: "Invalid", issues: [{ message: "No timestamp." }] }));
  await expect(notarize("yo.pkg", credentials, tools)).rejects.toThrow(/Apple rejected.*No timestamp/s);
  expect(verbs(tools)).toEqual(["notary-submit", "notary-wait", "notary-log"]);
});

test.each([
  ["a refused key", failure("Error: appstore connect error:\nUnauthenticated"), "Apple refused the API key"],
  ["a missing agreement", failure('"code": "FORBIDDEN.REQUIRED_AGREEMENTS_MISSING_OR_EXPIRED"'), "agreements_"],
  ["an rcodesign that is too old", failure("error: unexpected argument '--api-key-file'", 2), "unexpected argument"],
  ["a missing rcodesign", new YoError("config", "rcodesign is not installed.", ""), "not installed"],
])("%s is not tried again", async (_, error, message) => {
  const tools = scripted(error);
  await expect(notarize("yo.pkg", credentials, tools)).rejects.toThrow(new RegExp(message, "i"));
  expect(tools.calls).toHaveLength(1);
});

test("it gives up after five attempts, with longer pauses between them", async () => {
  const tools = scripted(...Array(9).fill(OFFLINE));
  await expect(notarize("yo.pkg", credentials, tools)).rejects.toThrow(/in 5 attempts.*error sending request/s);
  expect(sleep.mock.calls.flat()).toEqual([15_000, 60_000, 120_000, 300_000]);
});

test("stapling waits for a ticket that is not published yet", async () => {
  const tools = recordingTools(() => {
    throw failure("Error: notarization ticket lookup failure: NOT_FOUND: Record not found");
  });
  await expect(staple("yo.pkg", tools)).rejects.toThrow("Could not staple yo.pkg");
  expect(tools.calls.map(({ args }) => args)).toEqual(Array(5).fill(["staple", "yo.pkg"]));
});
