package io.lrss.evaluation.faults;

import io.lrss.evaluation.report.ProgressListener;
import io.lrss.evaluation.topology.Alarm;
import io.lrss.evaluation.topology.Branches;
import io.lrss.evaluation.topology.Change;
import io.lrss.evaluation.topology.Detections;
import io.lrss.evaluation.topology.Detector;
import io.lrss.evaluation.topology.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plants faults in a recording and counts those that a detector finds. Each is followed by its own
 * copy of the detector. What the detector says of the untouched readings is scored by their labels.
 */
public final class FaultTrial {
  private static final int EARLIEST_STEP = 450;
  private static final int TRIES_PER_FAULT = 10;

  /** A lasting fault is followed for many times as long as another, so fewer are planted. */
  private static final int FAULTS_PER_LASTING = 5;

  /** The last steps of a lasting fault, through which its incident must be open. */
  private static final int HELD_STEPS = 500;

  /** The steps after its repair within which that must resolve. */
  private static final int RECOVERY_STEPS = 100;

  /** The thresholds that are tried for a peer are at least this far apart, as a factor. */
  private static final double THRESHOLD_RATIO = 1.02;

  private final Recording recording;
  private final List<LabelledEvent> events;
  private final long seed;
  private final List<PlantedFault> faults = new ArrayList<>();

  /** How a detector that keeps incidents did. */
  public record Result(FaultScores faults, IncidentScores incidents) {}

  /** A trial with that many faults of each kind, as far as the recording has room. */
  public FaultTrial(Recording recording, List<LabelledEvent> events, int count, long seed) {
    this.recording = recording;
    this.events = events;
    this.seed = seed;
    // Random's algorithm is fixed across Java releases, but close seeds start it alike.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    for (PlantedKind kind : PlantedKind.values()) {
      int starts = recording.steps() - kind.steps() - kind.stepsAfter() - EARLIEST_STEP + 1;
      Stream.generate(
              () ->
                  PlantedFault.draw(
                      recording.values(),
                      kind,
                      EARLIEST_STEP + random.nextInt(starts),
                      kind.steps(),
                      random))
          .limit(starts > 0 ? (long) TRIES_PER_FAULT * count : 0)
          .filter(Optional::isPresent)
          .map(Optional::orElseThrow)
          .filter(fault -> events.stream().noneMatch(event -> event.overlaps(fault)))
          .limit(kind == PlantedKind.LASTING ? (count - 1) / FAULTS_PER_LASTING + 1 : count)
          .forEachOrdered(faults::add);
    }
  }

  /** Runs a detector that has seen no step. Each step of the recording is one of the progress. */
  public Result stream(Detector detector, ProgressListener progress) {
    Map<PlantedKind, Detections> found = new EnumMap<>(PlantedKind.class);
    Branches branches = new Branches();
    for (PlantedFault fault : faults) {
      branches.at(
          fault.start(), copy -> found.merge(fault.kind(), follow(fault, copy), Detections::plus));
    }
    List<Alarm> untouched = branches.run(recording, detector, progress);
    return new Result(
        scores(found, untouched),
        IncidentScores.measure(
            detector.incidents(), events, recording.sensors(), recording.steps()));
  }

  /** Takes a detector that has seen every step before a fault through it. */
  Detections follow(PlantedFault fault, Detector detector) {
    Change change = fault.in(recording);
    if (PlantedKind.COMPARED.contains(fault.kind())) {
      return change.follow(detector, recording, change::isNamedBy);
    }
    return change.follow(
        detector,
        recording,
        now ->
            fault.kind() == PlantedKind.LASTING
                ? now.step() == fault.watchedUntil() - 1 && wasHeld(fault, detector)
                : detector.incidents().stream()
                    .anyMatch(one -> one.fired() == now.step() && one.blames(change.sensors())));
  }

  /** Whether a fault was open up to the repair, and then closed for good. */
  private static boolean wasHeld(PlantedFault fault, Detector detector) {
    BitSet open =
        IncidentScores.openSteps(
            IncidentScores.faults(detector.incidents()),
            fault.readings().keySet(),
            fault.watchedUntil());
    return open.nextClearBit(fault.end() - HELD_STEPS) >= fault.end()
        && open.length() <= fault.end() + RECOVERY_STEPS;
  }

  /** Those of a peer, at the lowest threshold at which it has at most that many false alarms. */
  public FaultScores peer(Peer peer, int falseAlarms, ProgressListener progress) {
    PeerScorer scorer = new PeerScorer(recording.sensors(), peer.model(recording.sensors(), seed));
    List<PlantedFault> compared =
        faults.stream().filter(fault -> PlantedKind.COMPARED.contains(fault.kind())).toList();
    double[][] untouched = new double[recording.steps()][];
    IdentityHashMap<PlantedFault, double[][]> branches = new IdentityHashMap<>();
    for (int t = 0; t < untouched.length; t++) {
      for (PlantedFault fault : startingAt(t, compared)) {
        PeerScorer branch = scorer.copy();
        branches.put(
            fault,
            IntStream.range(t, fault.end())
                .mapToObj(at -> branch.accept(fault.apply(recording.step(at), at)))
                .toArray(double[][]::new));
      }
      untouched[t] = scorer.accept(recording.step(t));
      progress.step();
    }
    double threshold = threshold(untouched, falseAlarms);
    Map<PlantedKind, Detections> found = new EnumMap<>(PlantedKind.class);
    for (PlantedFault fault : compared) {
      ThresholdAlarms alarms = new ThresholdAlarms(recording.sensors(), threshold);
      Arrays.stream(untouched, 0, fault.start()).forEach(alarms::accept);
      double[][] scores = Objects.requireNonNull(branches.get(fault));
      Change change = fault.in(recording);
      found.merge(
          fault.kind(),
          change.follow(
              at -> change.isNamedBy(new Alarm(at, alarms.accept(scores[at - fault.start()])))),
          Detections::plus);
    }
    return scores(found, alarms(untouched, threshold));
  }

  /** Searched from above, since at a very low one a few alarms fire and never end. */
  private double threshold(double[][] scores, int falseAlarms) {
    double threshold =
        Arrays.stream(scores)
            .skip(Branches.WARM_UP_STEPS)
            .flatMapToDouble(Arrays::stream)
            .max()
            .orElse(0);
    while (threshold > 1e-6
        && falseAlarms(alarms(scores, threshold / THRESHOLD_RATIO)) <= falseAlarms) {
      threshold /= THRESHOLD_RATIO;
    }
    return threshold;
  }

  private List<Alarm> alarms(double[][] scores, double threshold) {
    ThresholdAlarms rule = new ThresholdAlarms(recording.sensors(), threshold);
    List<Alarm> alarms = new ArrayList<>();
    for (int t = 0; t < scores.length; t++) {
      List<Integer> named = rule.accept(scores[t]);
      if (!named.isEmpty() && t >= Branches.WARM_UP_STEPS) {
        alarms.add(new Alarm(t, named));
      }
    }
    return alarms;
  }

  private static List<PlantedFault> startingAt(int step, List<PlantedFault> faults) {
    return faults.stream().filter(fault -> fault.start() == step).toList();
  }

  private int falseAlarms(List<Alarm> alarms) {
    return (int)
        alarms.stream()
            .filter(alarm -> events.stream().noneMatch(event -> event.covers(alarm)))
            .count();
  }

  private FaultScores scores(Map<PlantedKind, Detections> found, List<Alarm> untouched) {
    List<LabelledEvent> wanted = events.stream().filter(LabelledEvent::counts).toList();
    List<Integer> delays =
        wanted.stream()
            .flatMap(
                event ->
                    untouched.stream()
                        .filter(event::isFoundBy)
                        .limit(1)
                        .map(alarm -> alarm.step() - event.start()))
            .toList();
    return new FaultScores(
        found,
        new Detections(wanted.size(), delays),
        falseAlarms(untouched),
        recording.steps() - Branches.WARM_UP_STEPS);
  }
}
