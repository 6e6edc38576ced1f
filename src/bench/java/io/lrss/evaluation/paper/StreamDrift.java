package io.lrss.evaluation.paper;

import io.lrss.evaluation.methods.PaperAdmm;
import io.lrss.evaluation.methods.Problem;
import io.lrss.evaluation.report.ProgressListener;
import io.lrss.solver.Fidelity;
import io.lrss.solver.GlLrss;
import io.lrss.solver.Solution;
import io.lrss.solver.SolverSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Why the fidelity is on levels: slides a window along the RGG's series. The minimum of P1 has lost
 * the signal, the paper's solver is right only because it stops early, and warm starts undo that.
 */
final class StreamDrift {
  private static final String TITLE = "LCE as the window slides";
  private static final int WINDOW = 100;
  private static final int[] SCORED_SLIDES = {0, 1, 2, 5, 10, 20, 40, 60, 80, 100};

  /** A quarter of the instances are enough for gaps this wide. */
  private static final int THINNING = 4;

  private static final SolverSettings WEIGHTS =
      SolverSettings.DEFAULTS
          .withPlain(true)
          .withAlpha(Sweeps.USUAL_ALPHA)
          .withBeta(Sweeps.USUAL_BETA);
  private static final SolverSettings P1 =
      WEIGHTS.withGamma(Sweeps.PAPER_GAMMA).withFidelity(Fidelity.DIFFERENCE);

  private final Instance series;
  private final int[] slides;

  /** The slides at which to score must ascend, and the series must be long enough for the last. */
  StreamDrift(Instance series, int... slides) {
    this.series = series;
    this.slides = slides;
  }

  static void run(Effort effort, ProgressListener progress, ExperimentReport report)
      throws IOException {
    int[] slides = Arrays.copyOf(SCORED_SLIDES, 1 + (SCORED_SLIDES.length - 1) / effort.stride());
    List<Instance> all =
        effort.scored(
            SyntheticDataSpec.of(Family.RGG).withSteps(WINDOW + slides[slides.length - 1]));
    List<Instance> instances = all.subList(0, Math.max(1, all.size() / THINNING));
    Map<String, Function<StreamDrift, List<Scores>>> schemes = new LinkedHashMap<>();
    schemes.put("level, warm", StreamDrift::levelWarm);
    schemes.put("P1 converged", StreamDrift::converged);
    schemes.put("P1 stopped early, cold", StreamDrift::stoppedEarlyCold);
    schemes.put("P1 stopped early, warm", StreamDrift::stoppedEarlyWarm);
    schemes.put("raw readings", StreamDrift::raw);

    progress.begin(TITLE, schemes.size());
    Curves curves =
        new Curves(
            TITLE, "slides", List.of(Metric.LCE), Arrays.stream(slides).asDoubleStream().toArray());
    schemes.forEach(
        (name, scheme) -> {
          List<List<Scores>> runs =
              instances.stream()
                  .map(series -> scheme.apply(new StreamDrift(series, slides)))
                  .toList();
          IntStream.range(0, slides.length)
              .forEach(at -> curves.extend(name, runs.stream().map(run -> run.get(at)).toList()));
          progress.step();
        });
    report.table("stream", curves.table());
    report.figure("stream", TITLE, curves.svg(false));
  }

  List<Scores> levelWarm() {
    GlLrss solver = new GlLrss(WEIGHTS.withGamma(Sweeps.LEVEL_GAMMA));
    Solution last = solver.solve(readings(0));
    List<DMatrixRMaj> signals = new ArrayList<>(List.of(last.signal()));
    for (int slide = 1; slide <= slides[slides.length - 1]; slide++) {
      last = solver.solve(readings(slide), last.warmStart().slide(1));
      signals.add(last.signal());
    }
    return score(signals::get);
  }

  List<Scores> converged() {
    GlLrss solver = new GlLrss(P1);
    return score(slide -> solver.solve(readings(slide)).signal());
  }

  List<Scores> stoppedEarlyCold() {
    return score(slide -> stoppedEarly(slide, readings(slide)));
  }

  List<Scores> stoppedEarlyWarm() {
    List<DMatrixRMaj> signals = new ArrayList<>(List.of(stoppedEarly(0, readings(0))));
    for (int slide = 1; slide <= slides[slides.length - 1]; slide++) {
      DMatrixRMaj start = readings(slide);
      CommonOps_DDRM.extract(signals.get(slide - 1), 0, start.numRows, 1, WINDOW, start, 0, 0);
      signals.add(stoppedEarly(slide, start));
    }
    return score(signals::get);
  }

  List<Scores> raw() {
    return score(this::readings);
  }

  private DMatrixRMaj stoppedEarly(int slide, DMatrixRMaj start) {
    return Objects.requireNonNull(
        PaperAdmm.asPublished(Problem.of(readings(slide), P1), start).signal());
  }

  private List<Scores> score(IntFunction<DMatrixRMaj> signal) {
    return Arrays.stream(slides)
        .mapToObj(slide -> Scores.of(window(slide), null, signal.apply(slide)))
        .toList();
  }

  private DMatrixRMaj readings(int slide) {
    return window(slide).noisy();
  }

  private Instance window(int slide) {
    return series.steps(slide, slide + WINDOW);
  }
}
