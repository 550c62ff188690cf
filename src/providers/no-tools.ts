import { YoError } from "../system/errors.ts";

/** The model, or its provider, cannot call tools. */
export class NoTools extends YoError {
  constructor(message: string) {
    super("provider", message, "Choose another model with -m, or ask with --no-tools.");
  }
}
