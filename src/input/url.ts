import { YoError } from "../system/errors.ts";
import { bodyChunks, displayUrl, httpRequest } from "../system/http.ts";
import type { Attachment } from "./attachment.ts";
import { type Content, type Reading, readContent, textAttachment, textOf, toAttachment } from "./content.ts";

const TIMEOUT_SECONDS = 60;
const SAVE_IT = "download it yourself and attach the file";

interface Download {
  content: Content;
  contentType: string;
}

function statusError(name: string, { status, statusText }: Response): YoError {
  const message = `${name} answered HTTP ${`${status} ${statusText}`.trim()}.`;
  if (status >= 500 || status === 429) return new YoError("network", message, "Try again later.");
  return new YoError("input", message, `Check the address. If it needs a login, ${SAVE_IT}.`);
}

function headersFor({ username, password }: URL): Record<string, string> {
  const accept = "text/markdown, text/html;q=0.9, */*;q=0.8";
  if (!username && !password) return { accept };
  const { unescape: decode } = process.getBuiltinModule("node:querystring");
  return { accept, authorization: `Basic ${Buffer.from(decode(`${username}:${password}`)).toString("base64")}` };
}

async function download(url: URL, { host, reporter, budget }: Reading, seconds: number): Promise<Download> {
  const name = displayUrl(url);
  const signal = AbortSignal.timeout(seconds * 1000);
  try {
    const request = { env: host.env, signal, headers: headersFor(url), trace: (line: string) => reporter.trace(line) };
    const response = await httpRequest(name + url.search, request);
    if (!response.ok) throw statusError(name, response);
    const content = await readContent(bodyChunks(response, signal), name, budget);
    return { content, contentType: response.headers.get("content-type") ?? "" };
  } catch (error) {
    if (!signal.aborted) throw error;
    throw new YoError("timeout", `${name} did not arrive within ${seconds} seconds.`, `Try again, or ${SAVE_IT}.`);
  }
}

/** A page, PDF or image from the web. Its name leaves out the password and query, which may be secrets. */
export async function attachUrl(address: string, reading: Reading, seconds = TIMEOUT_SECONDS): Promise<Attachment> {
  const url = URL.parse(address);
  if (!url) throw new YoError("input", `${address} is not a valid web address.`, "Check the address.");
  const { content, contentType } = await download(url, reading, seconds);
  const start = content.bytes.toString("latin1", 0, 4096);
  const isHtml = /html/i.test(contentType || (/^\W*<(?:!doctype )?html/i.exec(start)?.[0] ?? ""));
  const charset =
    /charset=["']?([\w-]+)/i.exec(contentType)?.[1] ??
    (isHtml ? /<(?:meta[^>]*charset|\?xml[^>]*encoding)\s*=\s*["']?([\w-]+)/i.exec(start)?.[1] : undefined);
  if (content.format !== "text" || !isHtml) return toAttachment(content, reading, charset);

  const { readablePage } = await import("./html.ts");
  const { text, leftOut } = readablePage(textOf(content, reading, charset));
  if (!text) {
    const hint = "It may need JavaScript. Copy its text from a browser and pipe that in.";
    throw new YoError("input", `The page ${content.name} has no text.`, hint);
  }
  if (leftOut) reading.reporter.notice(`${content.name} is sent without ${leftOut}.`);
  return textAttachment(content.name, text, reading.budget);
}
