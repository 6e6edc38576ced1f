package io.lrss.evaluation.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.topology.Detector;
import io.lrss.evaluation.topology.Recording;
import io.lrss.evaluation.topology.TrialIncident;
import io.lrss.network.Alert.Kind;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The protocol itself: what is planted, and what counts. */
class FaultTrialTest {
  private static final int START = 500;
  private static final Recording WAVES = waves();

  /** Five sensors that follow one wave about 10, with a standard deviation of 1. */
  private static Recording waves() {
    Random random = new Random(1);
    DMatrixRMaj values = new DMatrixRMaj(5, 2000);
    Arrays.setAll(values.data, k -> wave(k % 2000) + 1e-4 * random.nextGaussian());
    return new Recording(values, new BitSet(), null);
  }

  private static double wave(int step) {
    return 10 + Math.sqrt(2) * Math.sin(2 * Math.PI * step / 50);
  }

  /** Has these incidents, each from its firing on, whatever it reads. */
  private record Scripted(int[] next, List<TrialIncident> script) implements Detector {
    @Override
    public List<Integer> accept(double[] readings, boolean hole) {
      next[0]++;
      return List.of();
    }

    @Override
    public List<TrialIncident> incidents() {
      return script.stream().filter(one -> one.fired() < next[0]).toList();
    }

    @Override
    public Detector copy() {
      return new Scripted(next.clone(), script);
    }
  }

  private static double[] sent(PlantedKind kind) {
    return PlantedFault.draw(WAVES.values(), kind, START, kind.steps(), new Random(1))
        .orElseThrow()
        .readings()
        .values()
        .iterator()
        .next();
  }

  private static double[] errors(PlantedKind kind) {
    double[] sent = sent(kind);
    return IntStream.range(0, sent.length).mapToDouble(t -> sent[t] - wave(START + t)).toArray();
  }

  private static boolean isFound(PlantedKind kind, TrialIncident... incidents) {
    PlantedFault fault =
        new PlantedFault(kind, START, START + kind.steps(), 1, Map.of(2, new double[kind.steps()]));
    return new FaultTrial(WAVES, List.of(), 0, 1)
            .follow(fault, new Scripted(new int[] {START}, List.of(incidents)))
            .share()
        == 1;
  }

  @Test
  void eachKindSpoilsTheReadingsAsItSays() {
    for (int t : new int[] {0, 13, 29}) {
      double sound = wave(START + t);
      assertThat(Math.abs(errors(PlantedKind.SHORT)[t])).isCloseTo(2, within(0.01));
      assertThat(Math.abs(errors(PlantedKind.LASTING)[970 + t])).isCloseTo(2, within(0.01));
      assertThat(Math.round(100 * sent(PlantedKind.SCALE)[t] / sound)).isIn(60L, 150L);
      assertThat(sent(PlantedKind.LATE)[t]).isCloseTo(wave(START + t - 12), within(0.01));
      assertThat(sent(PlantedKind.FLIP)[t]).isCloseTo(2 * wave(START - 1) - sound, within(0.01));
      assertThat(sent(PlantedKind.CLIP)[t]).isCloseTo(Math.min(10, sound), within(0.01));
    }
    List<Long> spikes = Arrays.stream(errors(PlantedKind.SPIKES)).mapToObj(Math::round).toList();
    assertThat(spikes).containsOnly(0L, 5L).filteredOn(size -> size > 0).hasSizeBetween(4, 22);
  }

  @ParameterizedTest
  @CsvSource({
    "OFFSET, 2, 500, true",
    "SENSOR_STUCK, 2, 539, true",
    "OFFSET, 2, 540, false",
    "OFFSET, 2, 499, false",
    "OFFSET, 1, 510, false"
  })
  void anIncidentMustFireOnTheSensorByTenStepsAfterTheRepair(
      Kind kind, int sensor, int fired, boolean found) {
    assertThat(isFound(PlantedKind.SHORT, new TrialIncident(kind, List.of(sensor), fired, 600)))
        .isEqualTo(found);
  }

  @ParameterizedTest
  @CsvSource({
    "OFFSET, 510, 1510, true",
    "OFFSET, 1000, 1500, true",
    "OFFSET, 510, 1600, true",
    "OFFSET, 1001, 1510, false",
    "OFFSET, 510, 1499, false",
    "OFFSET, 510, 1601, false",
    "TOPOLOGY_CHANGE, 510, 1510, false"
  })
  void aLastingFaultMustBeOpenUpToItsRepairAndThenResolve(
      Kind kind, int fired, int resolved, boolean held) {
    assertThat(isFound(PlantedKind.LASTING, new TrialIncident(kind, List.of(2), fired, resolved)))
        .isEqualTo(held);
  }

  @Test
  void aLastingFaultThatFiresAgainAfterItsRepairIsNotHeld() {
    assertThat(
            isFound(
                PlantedKind.LASTING,
                new TrialIncident(Kind.OFFSET, List.of(2), 510, 1510),
                new TrialIncident(Kind.OFFSET, List.of(2), 1799, TrialIncident.NEVER)))
        .isFalse();
  }

  @Test
  void everyKindIsPlantedWhereNoLabelIsInTheWay() {
    LabelledEvent late = new LabelledEvent(1700, 1999, Set.of(), LabelledEvent.Kind.MINOR);

    assertThat(tried(List.of())).containsExactly(6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 2);
    assertThat(tried(List.of(late))).containsExactly(6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 0);
  }

  private static List<Integer> tried(List<LabelledEvent> events) {
    FaultScores scores =
        new FaultTrial(WAVES, events, 6, 1)
            .stream(new Scripted(new int[1], List.of()), ProgressListener.NONE).faults();
    return Arrays.stream(PlantedKind.values()).map(kind -> scores.of(kind).tried()).toList();
  }
}
