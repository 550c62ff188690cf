import { expect, test } from "vitest";
import { ROOT } from "../scripts/dist/project.ts";
import { sandbox } from "./support/yo.ts";

test("a stack from -vv names its functions, and no folder of the build", async () => {
  const { code, stderr } = await sandbox({ config: "not toml" }).run(["-vv", "hi"]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/at loadConfigFile\d* .*at readConfig\d* /s);
  expect(stderr).not.toContain(ROOT);
});
