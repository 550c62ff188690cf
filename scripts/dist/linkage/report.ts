import { messageOf, YoError } from "../../../src/system/errors.ts";
import type { Linkage } from "../../../src/update/manifest.ts";
import type { Target } from "../targets.ts";
import { elfLinkage } from "./elf.ts";
import { machOLinkage } from "./macho.ts";
import { peLinkage } from "./pe.ts";

const READERS: Record<Target["os"], (file: Buffer) => Linkage> = {
  linux: elfLinkage,
  darwin: machOLinkage,
  win32: peLinkage,
};

const WINDOWS_LIBRARIES = [
  ...["advapi32", "api-ms-win-core-synch-l1-2-0", "bcryptprimitives", "crypt32", "dbghelp", "iphlpapi", "kernel32"],
  ...["ntdll", "ole32", "oleaut32", "shell32", "user32", "userenv", "winmm", "ws2_32", "wsock32"],
];

/** What every machine of a kind has. Stock Alpine lacks libstdc++, and the installer says so. */
function expectedLibraries({ os, libc, cpu }: Target): string[] {
  if (os === "win32") return WINDOWS_LIBRARIES.map((name) => `${name}.dll`);
  if (os === "darwin") return ["System.B", "c++.1", "icucore.A", "resolv.9"].map((name) => `/usr/lib/lib${name}.dylib`);
  if (libc === "musl") return ["libstdc++.so.6", `libc.musl-${cpu === "x64" ? "x86_64" : "aarch64"}.so.1`];
  const loader = cpu === "x64" ? "ld-linux-x86-64.so.2" : "ld-linux-aarch64.so.1";
  return [loader, "libc.so.6", "libdl.so.2", "libm.so.6", "libpthread.so.0"];
}

function read(file: Buffer, { os, triple }: Target): Linkage {
  try {
    return READERS[os](file);
  } catch (error) {
    const message = `The executable for ${triple} cannot be read: ${messageOf(error)}.`;
    throw new YoError("input", message, "Check the version of Bun, and the signing tool.");
  }
}

/** What an executable needs. A library that users may lack fails the build. */
export function checkedLinkage(file: Buffer, target: Target): Linkage {
  const { libraries, minimumOs } = read(file, target);
  const unexpected = libraries.filter((library) => !expectedLibraries(target).includes(library));
  if (unexpected.length === 0) return { libraries: libraries.sort(), minimumOs };
  throw new YoError(
    "provider",
    `The executable for ${target.triple} needs an unexpected library: ${unexpected.join(", ")}.`,
    "If every such machine has it, add it to scripts/dist/linkage/report.ts. Otherwise go back to the earlier Bun.",
  );
}
