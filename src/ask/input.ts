import type { Context } from "../context.ts";
import type { Attachment } from "../input/attachment.ts";
import { gatherInput, type InputRequest } from "../input/gather.ts";
import { NoModel } from "../providers/select.ts";
import type { AskOptions } from "./options.ts";

/** Input that has come by now is not waited for, and the request itself names any fault. */
const CHECK_AFTER_MS = 200;

/**
 * Gathers the input of a question, `cmd` or `fix`, and says when it is large. It does not wait for slow input that
 * could not be sent. `withoutModel` throws if no model is set up and the manuals cannot stand in.
 */
export async function readInput(
  request: InputRequest,
  options: AskOptions,
  context: Context,
  withoutModel: (fault: NoModel) => void | Promise<void>,
): Promise<Attachment[]> {
  const { host, reporter } = context;
  const checkSetup = async (): Promise<void> => {
    const fault = await (await import("./ready.ts")).setupFault(options, context);
    if (!fault) return;
    if (!(fault instanceof NoModel)) throw fault;
    // A silent socket is soon given up, and then the manuals may answer the words alone.
    if (!request.hasQuestion || host.stdin.kind() !== "socket") await withoutModel(fault);
  };
  const { promise: failure, reject } = Promise.withResolvers<never>();
  let check: Promise<void> | undefined;
  const timer = setTimeout(() => {
    check = checkSetup();
    check.catch(reject);
  }, CHECK_AFTER_MS);
  const stop = new AbortController();
  const gathering = gatherInput({ ...request, signal: stop.signal }, host, reporter);
  const attachments = await Promise.race([gathering, failure]).finally(() => {
    clearTimeout(timer);
    stop.abort();
  });
  await check;
  const weight = attachments.length > 0 && (await import("./weight.ts")).describeWeight(attachments);
  if (weight) reporter.notice(weight);
  return attachments;
}
