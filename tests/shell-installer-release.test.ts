import { existsSync } from "node:fs";
import { expect } from "vitest";
import { installingUser } from "./support/installer.ts";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { BUILD_TIMEOUT, fullRelease, hostRelease, hostTarget } from "./support/release.ts";
import { releaseHost } from "./support/release-host.ts";
import { sandbox, testWith } from "./support/yo.ts";

testWith("curl")(
  "after curl | sh, a new login shell's yo answers a question",
  async () => {
    const host = releaseHost(await hostRelease());
    const mock = await mockProvider();
    const user = sandbox({ config: mock.config("openai-chat"), env: { YO_RELEASES_URL: host.url } });
    const line = 'curl -fsSL "$YO_RELEASES_URL/latest/download/yo-installer.sh" | sh';
    expect(await user.exec("sh", ["-c", line])).toMatchObject({ code: 0 });
    expect(await user.exec("sh", ["-lc", "yo name a river"])).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
  },
  BUILD_TIMEOUT,
);

// A glibc system has no musl libstdc++, just as stock Alpine has none.
testWith("curl")(
  "names the packages that stock Alpine lacks",
  async ({ skip }) => {
    skip(hostTarget.libc !== "glibc", "needs Linux with glibc");
    const user = installingUser({ release: await fullRelease(), fakes: { ldd: "echo musl libc >&2; exit 1" } });
    expect(await user.install()).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("apk add libstdc++ libgcc"),
    });
    expect(existsSync(user.dir)).toBe(false);
  },
  BUILD_TIMEOUT,
);
