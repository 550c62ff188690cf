import { YoError } from "../system/errors.ts";
import { defineCommand } from "./command.ts";

export const update = defineCommand({
  paths: [["update"]],
  summary: "Update yo to the latest release",
  details:
    "yo-update is the same command. It checks the release's signature, and keeps the old version for --rollback.",
  examples: [
    ["yo update --check", "Say whether there is a newer release"],
    ["yo update --to 1.2.3", "Install that version, even an older one"],
    ["yo update --rollback", "Go back to the version before the last update"],
  ],
  options: {
    check: { type: "flag", help: "Look for a release and change nothing" },
    to: { type: "text", value: "VERSION", help: "Install this version" },
    prerelease: { type: "flag", help: "Take a prerelease if it is the newest" },
    rollback: { type: "flag", help: "Return to the previous version, with no network" },
    uninstall: { type: "flag", help: "Remove yo, and keep its config and history" },
  },
  async run({ options, host, reporter }) {
    const given = (["rollback", "uninstall", "check", "to", "prerelease"] as const).filter((name) => options[name]);
    const [first, second] = given[0] === "check" ? given.slice(1) : given;
    if (second) throw new YoError("usage", `--${first} and --${second} do not go together.`, "Give one of them.");
    const { Updater } = await import("../update/updater.ts");
    await host.interruptible((signal) => {
      const updater = new Updater(host, reporter, signal);
      if (options.rollback) return updater.rollBack();
      if (options.uninstall) return updater.uninstall();
      return options.check ? updater.check(options) : updater.update(options);
    });
  },
});
