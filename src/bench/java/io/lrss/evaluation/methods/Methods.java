package io.lrss.evaluation.methods;

import static io.lrss.evaluation.methods.Parameter.ALPHA;
import static io.lrss.evaluation.methods.Parameter.BETA;
import static io.lrss.evaluation.methods.Parameter.CARRY;
import static io.lrss.evaluation.methods.Parameter.DEGREE;
import static io.lrss.evaluation.methods.Parameter.GAMMA;
import static io.lrss.evaluation.methods.Parameter.ITERATIONS;
import static io.lrss.evaluation.methods.Parameter.LAMBDA;
import static io.lrss.evaluation.methods.Parameter.MIX;
import static io.lrss.evaluation.methods.Parameter.NEIGHBOURS;
import static io.lrss.evaluation.methods.Parameter.RANK;
import static io.lrss.evaluation.methods.Parameter.RHO;
import static io.lrss.evaluation.methods.Parameter.SWEEPS;
import static io.lrss.evaluation.methods.Parameter.WIDTH;

import io.lrss.format.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** Every method by name, with what it gives and the parameters that it takes. */
@SuppressWarnings("ImmutableEnumChecker") // The fields are stateless functions and List.of lists.
public enum Methods {
  GL_LRSS("gl-lrss", GlLrssMethod::estimate, Output.BOTH, DEGREE, ALPHA, BETA, GAMMA),
  GL_LRSS_ADMM(
      "gl-lrss-admm",
      PaperAdmm::estimate,
      Output.BOTH,
      DEGREE,
      ALPHA,
      BETA,
      GAMMA,
      RHO,
      SWEEPS,
      ITERATIONS),
  GL_SIGREP("gl-sigrep", SigRep::estimate, Output.BOTH, DEGREE, ALPHA, BETA, ITERATIONS),
  LGE("lge", Lge::estimate, Output.BOTH, DEGREE, ALPHA, BETA, LAMBDA, ITERATIONS),
  GL_LOGDET("gl-logdet", LogDet::estimate, Output.GRAPH, LAMBDA, ITERATIONS),
  SPECTEMP("spectemp", SpectralTemplates::estimate, Output.GRAPH, DEGREE, LAMBDA, ITERATIONS),
  GMS("gms", ModelSelection::estimate, Output.GRAPH, DEGREE, LAMBDA, WIDTH, ITERATIONS),
  LOG_DEGREE("log-degree", LogDegree::estimate, Output.GRAPH, DEGREE, CARRY),
  KNN("knn", KnnGraph::estimate, Output.GRAPH, DEGREE, NEIGHBOURS),
  PCAG("pcag", GraphPca::estimate, Output.SIGNAL, NEIGHBOURS, RANK, MIX),
  RPCAG("rpcag", RobustGraphPca::estimate, Output.SIGNAL, NEIGHBOURS, ALPHA, LAMBDA);

  /**
   * The comparison methods are dense and cubic in the sensors: past this they take many minutes.
   */
  private static final int MAX_SENSORS = 400;

  private static final int MAX_CELLS = 500_000;

  private enum Output {
    GRAPH,
    SIGNAL,
    BOTH
  }

  private final String id;
  private final Function<Problem, MethodResult> method;
  private final Output output;
  private final List<Parameter> parameters;

  Methods(
      String id, Function<Problem, MethodResult> method, Output output, Parameter... parameters) {
    this.id = id;
    this.method = method;
    this.output = output;
    this.parameters = List.of(parameters);
  }

  /** The method of that name, in any letter case. */
  public static Methods named(String name) {
    return Arrays.stream(values())
        .filter(method -> method.id.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "there is no method '"
                        + name
                        + "'; the methods are "
                        + Arrays.toString(values())));
  }

  /** This method's parameter of that name. */
  public Parameter parameter(String name) {
    return parameters.stream()
        .filter(parameter -> parameter.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(id + " has no parameter '" + name + "'; it has " + parameters));
  }

  public boolean takes(Parameter parameter) {
    return parameters.contains(parameter);
  }

  public boolean givesGraph() {
    return output != Output.SIGNAL;
  }

  public boolean givesSignal() {
    return output != Output.GRAPH;
  }

  /**
   * Runs the method. Only gl-lrss can leave missing cells out of its fit; for the others they are
   * first filled by straight lines in time.
   *
   * @throws InputException for a bad parameter, or readings of a size that the method cannot take
   */
  public MethodResult estimate(Problem problem) {
    check(problem);
    return method.apply(
        this == GL_LRSS
            ? problem
            : problem.withReadings(GapInterpolation.filled(problem.readings())));
  }

  /** Refuses at once what {@link #estimate} would refuse. */
  public void check(Problem problem) {
    problem.parameters().forEach(Parameter::check);
    DMatrixRMaj y = problem.readings();
    if (!problem.settings().correlation().fits(y.numRows)) {
      throw new InputException(
          "--correlation is "
              + problem.settings().correlation()
              + ", but there are "
              + y.numRows
              + " sensors");
    }
    if (this == GL_LRSS) {
      return;
    }
    if (Math.min(y.numRows, y.numCols) < 2
        || y.numRows > MAX_SENSORS
        || y.getNumElements() > MAX_CELLS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s takes 2 to %d sensors, 2 or more steps and up to %,d cells, not %d sensors by %d steps",
              id,
              MAX_SENSORS,
              MAX_CELLS,
              y.numRows,
              y.numCols));
    }
  }

  @Override
  public String toString() {
    return id;
  }
}
