package io.lrss.evaluation.paper;

import static io.lrss.evaluation.methods.Parameter.ALPHA;
import static io.lrss.evaluation.methods.Parameter.BETA;
import static io.lrss.evaluation.methods.Parameter.GAMMA;

import io.lrss.evaluation.methods.Methods;
import io.lrss.evaluation.paper.Sweep.Axis;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The paper's four sweeps, all on the RGG. */
final class Sweeps {
  /**
   * Weights that suit the RGG. Gamma is the paper's for its own solver, and about twice for ours.
   */
  static final double USUAL_ALPHA = 0.1;

  static final double USUAL_BETA = 5;
  static final double PAPER_GAMMA = 5.278;
  static final double LEVEL_GAMMA = 10;

  private static final SyntheticDataSpec RGG = SyntheticDataSpec.of(Family.RGG);
  private static final MethodConfig PLAIN = MethodConfig.plain(Family.RGG);

  private Sweeps() {}

  static List<Sweep> all() {
    return List.of(ratio(), gamma(), rank(), steps());
  }

  private static Sweep ratio() {
    return new Sweep(
        "sweep-ratio",
        "The ratio of beta to alpha",
        new Axis("beta / alpha", true, 1, 1000, 16),
        List.of(Metric.F, Metric.PRECISION, Metric.RECALL, Metric.NMI),
        ratio -> RGG,
        ratio -> List.of(weighted(PLAIN, ratio * USUAL_ALPHA, LEVEL_GAMMA)));
  }

  private static Sweep gamma() {
    MethodConfig admm = MethodConfig.of(Methods.GL_LRSS_ADMM, Family.RGG);
    return new Sweep(
        "sweep-gamma",
        "The weight of the nuclear norm",
        new Axis("gamma", true, 1, 32, 16),
        List.of(Metric.F, Metric.LCE),
        gamma -> RGG,
        gamma -> List.of(weighted(PLAIN, USUAL_BETA, gamma), weighted(admm, USUAL_BETA, gamma)));
  }

  /** The signal grows with its rank, so here beta follows the degree. */
  private static Sweep rank() {
    return new Sweep(
        "sweep-rank",
        "The rank, with and without the nuclear norm",
        new Axis("eigenvectors in the signal", false, 3, 30, 10),
        List.of(Metric.F, Metric.NMI, Metric.GSE),
        rank -> RGG.withRank((int) Math.round(rank)),
        rank ->
            List.of(
                PLAIN
                    .with(Map.of(ALPHA, USUAL_ALPHA, GAMMA, LEVEL_GAMMA))
                    .named("with the nuclear norm"),
                PLAIN.with(Map.of(ALPHA, USUAL_ALPHA, GAMMA, 0.0)).named("without")));
  }

  /** Weights tuned at one length do not suit another, so every method chooses its own. */
  private static Sweep steps() {
    List<MethodConfig> untuned =
        Stream.of(
                Methods.GL_LRSS,
                Methods.GL_SIGREP,
                Methods.LGE,
                Methods.GL_LOGDET,
                Methods.LOG_DEGREE)
            .map(method -> MethodConfig.of(method, Family.RGG))
            .toList();
    return new Sweep(
        "sweep-steps",
        "The number of steps",
        new Axis("steps (M)", false, 20, 200, 10),
        List.of(Metric.F, Metric.GSE, Metric.LCE),
        steps -> RGG.withSteps((int) Math.round(steps)),
        steps -> untuned);
  }

  private static MethodConfig weighted(MethodConfig config, double beta, double gamma) {
    return config.with(Map.of(ALPHA, USUAL_ALPHA, BETA, beta, GAMMA, gamma));
  }
}
