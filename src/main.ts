import { VERSION } from "./system/version.ts";

const argv = process.argv.slice(2);
const isUpdater = /(?:^|[\\/])yo-update(?:\.exe)?$/i.test(process.argv0);

// Scripts and installers ask this often, so it loads nothing. If the write fails, the usual path below says why.
if (argv.length === 1 && argv[0] === "--version") {
  await Bun.write(Bun.stdout, `yo ${VERSION}\n`).then(
    () => process.exit(0),
    () => {},
  );
}

const { start } = await import("./cli/start.ts");

// Every write has finished by now, and an idle socket or input must not keep the process alive.
process.exit(await start(argv, isUpdater));
