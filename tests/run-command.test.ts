import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { sandbox, testWith } from "./support/yo.ts";

const call = (command) => ({ name: "run_command", input: { command } });

testWith("ps")("a listed pipeline runs with no terminal, and any other command is declined", async () => {
  const mock = await mockProvider();
  const box = sandbox({ config: mock.config() });
  mock.reply({ calls: [call("ps aux | head -1"), call("touch made")] }, "Done.");
  const { json } = await box.json(["--tools", "what is running?"]);
  expect(json.steps[0].output).toMatch(/^USER +PID/);
  expect(json.steps[1].approved).toBe(false);
  expect(existsSync(join(box.home, "made"))).toBe(false);
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  testWith("ps")(`a command's children end when yo gets ${signal}`, async () => {
    const mock = await mockProvider();
    const box = sandbox({ config: `allow = ["./slow"]\n${mock.config()}` });
    box.write("slow", "#!/bin/sh\ntrap '' TERM\nsleep 60 &\necho $! > new; mv new pid\nwait\n", 0o755);
    mock.reply({ calls: [call("./slow")] }, "Done.");
    const { child, done } = box.start(["--tools", "what is slow?"]);
    const file = join(box.home, "pid");
    await expect.poll(() => existsSync(file), { timeout: 20_000 }).toBe(true);
    const state = async () => (await box.exec("ps", ["-o", "stat=", "-p", readFileSync(file, "utf8").trim()])).stdout;
    expect(await state()).toMatch(/^ *[RSD]/);
    child.kill(signal);
    await done;
    await expect.poll(state, { timeout: 10_000 }).toMatch(/^Z|^$/);
  });
}
