import type { Reporter } from "../../terminal/reporter.ts";
import type { Limit } from "../limits.ts";
import { unknownFormat } from "../unknown-format.ts";

export async function documentText(bytes: Buffer, label: string, _limit: Limit, _reporter: Reporter): Promise<string> {
  throw unknownFormat(bytes, label);
}
