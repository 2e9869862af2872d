// Finds the files in this platform's package.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Manifest {
  supportedPlatforms: string[];
}

/** A process has its C library mapped. The report says the same, but takes far longer. */
function usesMusl(): boolean {
  try {
    return readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  } catch {
    return !(process.report.getReport() as { header: { glibcVersionRuntime?: string } }).header
      .glibcVersionRuntime;
  }
}

export function platformFile(name: string): string {
  const library = process.platform !== "linux" ? "" : usesMusl() ? "-musl" : "-glibc";
  const platform = `${process.platform}-${process.arch}${library}`;
  try {
    return join(dirname(require.resolve(`@tagcut/${platform}/package.json`)), name);
  } catch (cause) {
    const manifest = JSON.parse(
      readFileSync(join(__dirname, "../package.json"), "utf8"),
    ) as Manifest;
    const supported = manifest.supportedPlatforms;
    const message = supported.includes(platform)
      ? `the package @tagcut/${platform} is missing. ` +
        "Install tagcut again on this machine, with optional dependencies"
      : `tagcut has no package for ${platform}, only for ${supported.join(", ")}. ` +
        "Build it from source with Cargo";
    throw new Error(message, { cause });
  }
}
