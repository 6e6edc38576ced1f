package io.lrss.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.solver.GlLrss;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The bytes that a program stored with a release's {@link WarmStart#write}. */
class ReleasedWarmStartTest {
  private static final double SIMULATED_NOISE = 0.1;

  private final GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);

  @ParameterizedTest
  @EnumSource
  void theyWarmTheNextSolve(Release release) throws IOException {
    DMatrixRMaj window = window(release);
    Solution warm = solver.solve(window, stored(release));
    Solution cold = solver.solve(window);

    assertThat(warm.warm()).isTrue();
    assertThat(warm.converged()).isTrue();
    double rmsDifference =
        SpecializedOps_DDRM.diffNormF(warm.signal(), cold.signal())
            / Math.sqrt(window.getNumElements());
    assertThat(rmsDifference).isLessThan(SIMULATED_NOISE / 2);
  }

  @ParameterizedTest
  @EnumSource
  void storedAgainTheyGiveTheSameSolution(Release release) throws IOException {
    DMatrixRMaj window = window(release);
    ByteArrayOutputStream again = new ByteArrayOutputStream();
    stored(release).write(new DataOutputStream(again));

    assertThat(solver.solve(window, read(again.toByteArray())).signal().data)
        .isEqualTo(solver.solve(window, stored(release)).signal().data);
  }

  private static DMatrixRMaj window(Release release) {
    return new DMatrixRMaj(
        release.lines("warm-start-window.csv").stream()
            .map(row -> Stream.of(row.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new));
  }

  private static WarmStart stored(Release release) throws IOException {
    return read(Files.readAllBytes(release.path("warm-start.bin")));
  }

  private static WarmStart read(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    WarmStart start = WarmStart.read(in);
    assertThat(in.available()).as("bytes left unread").isZero();
    return start;
  }
}
