// Linux only: elsewhere the keychain is that of whoever runs the tests, whatever HOME says.
import { mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { DEFAULT_REPLY, MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { executable, sandbox, testWith } from "./support/yo.ts";

const withKeyring = testWith("dbus-run-session", "gnome-keyring-daemon", "secret-tool");

async function user(config) {
  const mock = await mockProvider();
  return { mock, box: sandbox({ config, env: { OPENAI_BASE_URL: mock.baseUrl("openai-chat") } }) };
}

/** Runs `script` beside a private bus and an unlocked GNOME Keyring, which end with it. */
function besideKeyring(box, script) {
  const runtime = join(box.home, "run");
  mkdirSync(runtime, { mode: 0o700 });
  const lines = `yo() { "$0" "$@"; }
    printf password | gnome-keyring-daemon --foreground --unlock --components=secrets >/dev/null & trap "kill $!" EXIT
    until dbus-send --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetNameOwner \
      string:org.freedesktop.secrets >/dev/null 2>&1; do sleep 0.05; done
    ${script}`;
  return box.exec("dbus-run-session", ["--", "bash", "-c", lines, executable], { env: { XDG_RUNTIME_DIR: runtime } });
}

describe.skipIf(process.platform !== "linux")("the keychain", () => {
  withKeyring("takes the key, in place of an older one in the config", async () => {
    const { mock, box } = await user('source = "openai"\nopenai_api_key = "stale"\n');
    const { stdout } = await besideKeyring(box, `echo ${MOCK_KEY} | yo setup -p openai && yo hi`);
    expect(stdout).toContain("The key is in the system's keychain.");
    expect(stdout).toContain(DEFAULT_REPLY);
    const config = readFileSync(box.configFile, "utf8");
    expect(config).toContain(`api_key_keychain = "openai@127.0.0.1:${mock.port}"`);
    expect(config).not.toMatch(/stale|mock-key/);

    expect((await box.json(["hi"])).json.error.hint).toContain("yo setup");
    expect((await box.run(["hi"], { env: { OPENAI_API_KEY: MOCK_KEY } })).stdout).toContain(DEFAULT_REPLY);
  });

  withKeyring("keeps its old key when the config refuses the change", async () => {
    const { box } = await user("");
    const again = "echo other-key | yo setup -p openai --no-check";
    const script = `echo ${MOCK_KEY} | yo setup -p openai; ${again} -m $'a\\tb'; yo hi`;
    const { stdout, stderr } = await besideKeyring(box, script);
    expect(stderr).toContain("Nothing was changed");
    expect(stdout).toContain(DEFAULT_REPLY);
  });

  test("that is missing leaves the key to the config, and setup says so", async () => {
    const { box } = await user();
    expect((await box.run(["setup", "-p", "openai"], { stdin: MOCK_KEY })).stdout).toContain("No keychain answered");
    expect((await box.run(["hi"])).stdout).toContain(DEFAULT_REPLY);
  });

  withKeyring("that never answers is given up on, and a question then leaves it alone", async () => {
    const { box } = await user();
    const sockets = [];
    const bus = createServer((socket) => sockets.push(socket.on("error", () => {})));
    await new Promise((ready) => bus.listen(join(box.home, "bus"), ready));
    onTestFinished(() => void bus.close());
    const env = { DBUS_SESSION_BUS_ADDRESS: `unix:path=${box.home}/bus` };
    const { json } = await box.json(["setup", "-p", "openai", "--no-check", "--timeout", "1"], {
      env,
      stdin: MOCK_KEY,
    });
    expect([json.keyStore, sockets.length]).toEqual(["config", 1]);
    expect((await box.run(["hi"], { env })).stdout).toContain(DEFAULT_REPLY);
    expect(sockets).toHaveLength(1);
  });
});
