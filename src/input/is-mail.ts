/** The line that starts each message of an mbox file. */
export const MBOX_LINE = /^From \S+ +\w{3} \w{3} +\d+ \d\d:\d\d.*\r?\n/;
/** git format-patch writes this date. A patch is sent as it is, so that it still applies. */
const PATCH_LINE = /^From \w+ Mon Sep 17 00:00:00 2001/;
const HEADER_LINE = /^(?:[!-9;-~]+:|[ \t])/;
const MAX_HEADER_BYTES = 256 * 1024;

/** Whether a text is mail that may need decoding. A note that merely starts with "From:" is not. */
export function isMail(bytes: Buffer): boolean {
  if (!/^(?:\xef\xbb\xbf)?(?:From |[\w-]+:)/.test(bytes.toString("latin1", 0, 80))) return false;
  const start = bytes.toString("latin1", 0, MAX_HEADER_BYTES).replace(/^\xef\xbb\xbf/, "");
  if (PATCH_LINE.test(start)) return false;
  const end = start.search(/\r?\n\r?\n/);
  const headers = start.slice(0, Math.max(end, 0)).replace(MBOX_LINE, "");
  if (!/^From:/im.test(headers) || !headers.split("\n").every((line) => HEADER_LINE.test(line))) return false;
  return (
    MBOX_LINE.test(start) ||
    /^(?:MIME-Version|Content-Type|Content-Transfer-Encoding):|=\?[\w-]+\?[bq]\?/im.test(headers)
  );
}
