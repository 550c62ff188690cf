import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { managedChannel } from "../../../src/update/channel.ts";
import { APPLE_ENV, recordingTools, toolFailure, valueAfter, xmlElements } from "../../../tests/support/apple.ts";
import { temporaryFolder } from "../../../tests/support/yo.ts";
import { appleCredentials } from "./credentials.ts";
import { buildPkg } from "./pkg.ts";

vi.mock("node:timers/promises", () => ({ setTimeout: vi.fn() }));
vi.spyOn(console, "error").mockImplementation(() => {});

const credentials = appleCredentials(APPLE_ENV);
const UNSIGNED = ["lipo -create", "lipo -verify_arch", "pkgbuild", "productbuild"];
const SIGNED = [...UNSIGNED, "rcodesign sign", "rcodesign notary-submit", "rcodesign staple"];

function build(credentials, answer) {
  const [path, tools] = [join(temporaryFolder(), "yo.pkg"), recordingTools(answer)];
  return { path, tools, done: buildPkg({ version: "1.2.3-rc.1" }, ["intel", "arm"], [], path, credentials, tools) };
}

describe.skipIf(process.platform === "win32")("the macOS package", () => {
  test("without credentials it is joined and packed, and no more", async () => {
    const { path, tools, done } = build(undefined);
    await done;
    expect(tools.steps()).toEqual(UNSIGNED);
    const [create, verify, component, product] = tools.calls.map(({ args }) => args);
    const root = valueAfter(component, "--root");
    const universal = join(root, "usr/local/yo/bin/yo");
    expect(create).toEqual(["-create", "intel", "arm", "-output", universal]);
    expect(verify).toEqual([universal, "-verify_arch", "x86_64", "arm64"]);
    expect(component.slice(0, -1)).toEqual([
      ...["--root", root, "--install-location", "/", "--ownership", "recommended"],
      ...["--identifier", "yo.cli", "--version", "1.2.3-rc.1"],
    ]);
    expect(valueAfter(product, "--package-path")).toBe(dirname(component.at(-1)));
    expect(readFileSync(path, "utf8")).toBe("productbuild");
  });

  test("with them it is signed by the Installer certificate, notarized as signed, then stapled", async () => {
    const { path, tools, done } = build(credentials);
    await done;
    expect(tools.steps()).toEqual(SIGNED);
    const [sign, submit] = tools.calls.slice(UNSIGNED.length);
    const certificate = sign.files[valueAfter(sign.args, "--p12-file")].content;
    expect(certificate.toString("base64")).toBe(APPLE_ENV.YO_APPLE_INSTALLER_CERTIFICATE);
    expect(submit.files[submit.args.at(-1)].content.toString()).toBe("productbuild sign");
    expect(readFileSync(path, "utf8")).toBe("productbuild sign staple");
  });

  test.each(SIGNED)("a failure of %s stops it and leaves nothing", async (failing) => {
    const { path, tools, done } = build(credentials, ({ name, step }) => {
      if (step === failing) throw toolFailure(name, "what went wrong");
    });
    await expect(done).rejects.toThrow("what went wrong");
    expect([...new Set(tools.steps())]).toEqual(SIGNED.slice(0, SIGNED.indexOf(failing) + 1));
    expect([path, ...tools.calls.flatMap(({ files }) => Object.keys(files))].filter(existsSync)).toEqual([]);
  });

  test("the distribution file asks for macOS 13 on either architecture", async () => {
    const { tools, done } = build(undefined);
    await done;
    const { args, files } = tools.calls.at(-1);
    const elements = xmlElements(files[valueAfter(args, "--distribution")].content.toString());
    const at = (path) => elements.find((element) => element.path === `/installer-gui-script/${path}`).attributes;
    expect(at("options").hostArchitectures).toBe("x86_64,arm64");
    expect(at("volume-check/allowed-os-versions/os-version")).toEqual({ min: "13.0" });
    expect(at("choices-outline/line").choice).toBe(at("choice").id);
    expect(at("pkg-ref")).toMatchObject({ id: at("choice/pkg-ref").id, version: "1.2.3-rc.1" });
  });

  test("the updater knows the install by its receipt", async () => {
    let channel: unknown;
    await build(undefined, ({ step, args }) => {
      if (step === "lipo -verify_arch") channel = managedChannel(args[0], { platform: "darwin", env: {} });
    }).done;
    expect(channel).toMatchObject({ name: "the macOS package (pkg)" });
  });
});
