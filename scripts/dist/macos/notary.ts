import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, YoError } from "../../../src/system/errors.ts";
import { asRecord, asString, parseJson } from "../../../src/system/json.ts";
import { withScratch, writeSecret } from "../scratch.ts";
import type { Tools } from "../tools.ts";
import type { AppleCredentials } from "./credentials.ts";

/** For each attempt. Apple usually takes minutes, but can hold a new account's first upload for hours. */
const WAIT = ["--max-wait-seconds", "3600"];
const PAUSES_IN_SECONDS = [15, 60, 120, 300];

// rcodesign exits with 1 whatever went wrong, so its log has to tell the cases apart.
const SUBMISSION = /created submission ID: ([\da-f-]+)/i;
const UPLOADED = /S3 upload completed successfully|waiting up to \d+s/;
const REJECTED = /poll state after \d+s: (Invalid|Rejected)/;
const UNAUTHORIZED = /NOT_AUTHORIZED|FORBIDDEN|Unauthenticated|\b40[13] (Unauthorized|Forbidden)/;
const BAD_ARGUMENTS = /^rcodesign failed with exit code 2:/;

/** An hour's wait logs over a thousand polls. */
const withoutPolls = (log: string): string => log.replace(/^.*poll state after \d+s: InProgress\r?\n/gm, "");

function rejection(path: string, log: string): YoError {
  const message = `Apple rejected ${basename(path)}:\n${log}`;
  return new YoError("refused", message, "Mend the issues in Apple's log above, then run this again.");
}

/** Runs `step` until it passes. A failure that another attempt cannot mend ends it at once. */
async function persist<Result>(verb: string, path: string, step: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await step();
    } catch (error) {
      const log = withoutPolls(messageOf(error));
      const hasRun = error instanceof YoError && error.code === "provider";
      if (!hasRun || BAD_ARGUMENTS.test(log)) throw error;
      if (REJECTED.test(log)) throw rejection(path, log);
      if (UNAUTHORIZED.test(log)) {
        const hint = "Check YO_APPLE_API_KEY, and that the account has accepted Apple's current agreements.";
        throw new YoError("auth", `Apple refused the API key:\n${log}`, hint);
      }
      const pause = PAUSES_IN_SECONDS[attempt - 1];
      if (pause === undefined) {
        const message = `Could not ${verb} ${basename(path)} in ${attempt} attempts. The last:\n${log}`;
        throw new YoError("network", message, "See https://developer.apple.com/system-status/, then run this again.");
      }
      console.error(
        `warning: could not ${verb} ${basename(path)}; next attempt in ${pause} s. ${log.split("\n").at(-1)}`,
      );
      await sleep(pause * 1000);
    }
  }
}

/** Has Apple notarize a .zip or a .pkg. Once an upload is whole, later attempts only wait for it. */
export function notarize(path: string, { apiKey }: AppleCredentials, tools: Tools): Promise<void> {
  return withScratch(async (folder) => {
    const key = ["--api-key-file", writeSecret(folder, "api-key.json", apiKey)];
    let uploaded: string | undefined;

    async function submit(): Promise<void> {
      try {
        await tools.run("rcodesign", ["notary-submit", ...key, "--wait", ...WAIT, path]);
      } catch (error) {
        const log = messageOf(error);
        if (UPLOADED.test(log)) uploaded = SUBMISSION.exec(log)?.[1];
        throw error;
      }
    }

    async function resume(id: string): Promise<void> {
      await tools.run("rcodesign", ["notary-wait", ...key, ...WAIT, id]);
      // notary-wait succeeds on a rejection too. The verdict is in Apple's log.
      const log = await tools.run("rcodesign", ["notary-log", ...key, id]);
      const status = asString(asRecord(parseJson(log)).status);
      if (!status) throw new YoError("provider", `Apple's log of ${id} has no verdict.`, "Run this again.");
      if (status !== "Accepted") throw rejection(path, log);
    }

    await persist("notarize", path, () => (uploaded ? resume(uploaded) : submit()));
  });
}

/** Attaches the ticket, so that the package opens offline. Apple can take a while to publish it. */
export async function staple(path: string, tools: Tools): Promise<void> {
  await persist("staple", path, () => tools.run("rcodesign", ["staple", path]));
}
