package io.lrss;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** Reference data that is kept beside the checkout, because it may not be redistributed. */
public final class SharedData {
  private static final Path ROOT = Path.of("..", "shared").toAbsolutePath().normalize();

  private SharedData() {}

  /** A file of that folder. Where it is absent the test is skipped, or fails under CI. */
  public static Path path(String name) {
    Path path = ROOT.resolve(name);
    if (System.getenv("REQUIRE_SHARED_DATA") != null) {
      assertTrue(Files.exists(path), path + " is required but absent");
    }
    assumeTrue(Files.exists(path), "skipped: the reference file " + path + " is absent");
    return path;
  }

  /** A clean wide table as sensors by steps, NaN where a cell is empty. */
  public static DMatrixRMaj matrix(String name) {
    try {
      List<String> lines = Files.readAllLines(path(name));
      DMatrixRMaj y = new DMatrixRMaj(lines.get(0).split(",").length - 1, lines.size() - 1);
      for (int t = 0; t < y.numCols; t++) {
        String[] cells = lines.get(t + 1).split(",", -1);
        for (int i = 0; i < y.numRows; i++) {
          y.set(i, t, cells[i + 1].isEmpty() ? Double.NaN : Double.parseDouble(cells[i + 1]));
        }
      }
      return y;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
