import { editConfig } from "../config/edit.ts";
import type { Context } from "../context.ts";
import { messageOf } from "../system/errors.ts";
import { confirm, tell } from "./prompts.ts";

/** Asks until an answer has been saved. False when the user left the question. */
export async function offerTools({ host, reporter, config }: Context): Promise<boolean> {
  if (config.tools !== undefined) return true;
  tell(
    "info",
    "With tools, the model can read files in the working folder and run commands\nthat only look. What they show goes to the model. For all else, yo asks first.",
  );
  const isWanted = await confirm("Turn tools on?");
  if (isWanted === undefined) return false;
  try {
    await editConfig(host, [[["tools"], isWanted]]);
    tell("success", `Saved. To change it: yo config set tools ${!isWanted}`);
  } catch (error) {
    reporter.warn(`${messageOf(error)} The choice about tools was not saved.`);
  }
  return true;
}
