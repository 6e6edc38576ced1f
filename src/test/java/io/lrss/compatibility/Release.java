package io.lrss.compatibility;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Each release, and the files that it wrote when {@code src/test/release/record.sh} ran it. */
public enum Release {
  /** Commit 73c20e4, with state format 1. */
  V0_1_0("0.1.0", "2020-01-13T14:00:00Z", "2020-01-16T00:00:00Z"),

  /** Commit 19ae25f, with state format 2. It added faults and the MQTT bridge. */
  V0_2_0("0.2.0", "2020-01-14T13:00:00Z", "2020-01-18T17:00:00Z");

  private final String version;

  /** In the feed that follows the stop, no sensor is repaired before this step. */
  final String firstRepair;

  /** The steps up to here are output without an end of input, whatever the lag and lateness. */
  final String lastChecked;

  Release(String version, String firstRepair, String lastChecked) {
    this.version = version;
    this.firstRepair = firstRepair;
    this.lastChecked = lastChecked;
  }

  /** Whether it was recorded with faults and an MQTT session. */
  public boolean hasFaultsAndMqtt() {
    return this != V0_1_0;
  }

  /** One of its files or folders. Tests must not write there. */
  public Path path(String name) {
    return Path.of("src/test/resources/release-" + version, name).toAbsolutePath();
  }

  /** The lines of one of its files. */
  public List<String> lines(String name) {
    try {
      return Files.readAllLines(path(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Unpacks one of its archives into a folder, and returns that. */
  public Path unzip(String name, Path folder) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(path(name)))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
    return folder;
  }
}
