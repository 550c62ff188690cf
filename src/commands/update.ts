import { YoError } from "../system/errors.ts";
import { Updater } from "../update/updater.ts";
import { YoCommand } from "./command.ts";
import { optionGroup } from "./fields.ts";

export class UpdateCommand extends YoCommand {
  static override paths = [["update"]];
  static override usage = YoCommand.Usage({
    description: "Update yo to the latest release",
    details:
      "yo-update is the same command. It checks the release's signature, and keeps the old version for --rollback.",
    examples: [
      ["Say whether there is a newer release", "yo update --check"],
      ["Install that version, even an older one", "yo update --to 1.2.3"],
      ["Go back to the version before the last update", "yo update --rollback"],
    ],
  });

  override options = optionGroup({
    check: { type: "flag", help: "Look for a release and change nothing" },
    to: { type: "text", value: "VERSION", help: "Install this version" },
    prerelease: { type: "flag", help: "Take a prerelease if it is the newest" },
    rollback: { type: "flag", help: "Return to the previous version, with no network" },
    uninstall: { type: "flag", help: "Remove yo, and keep its config and history" },
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    const given = (["rollback", "uninstall", "check", "to", "prerelease"] as const).filter(
      (name) => this.options[name],
    );
    const [first, second] = given[0] === "check" ? given.slice(1) : given;
    if (second) throw new YoError("usage", `--${first} and --${second} do not go together.`, "Give one of them.");
    await host.interruptible((signal) => {
      const updater = new Updater(host, reporter, signal);
      if (this.options.rollback) return updater.rollBack();
      if (this.options.uninstall) return updater.uninstall();
      return this.options.check ? updater.check(this.options) : updater.update(this.options);
    });
  }
}
