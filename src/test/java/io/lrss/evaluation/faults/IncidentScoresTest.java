package io.lrss.evaluation.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.evaluation.topology.TrialIncident;
import io.lrss.network.Alert.Kind;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up incidents on five sensors and 1,300 steps, of which 1,000 are scored. */
class IncidentScoresTest {
  private static final LabelledEvent FAULT = label(LabelledEvent.Kind.FAULT, 500, 599, 2);

  private static LabelledEvent label(LabelledEvent.Kind kind, int start, int end, Integer... of) {
    return new LabelledEvent(start, end, Set.of(of), kind);
  }

  private static TrialIncident incident(Kind kind, int fired, int resolved, Integer... sensors) {
    return new TrialIncident(kind, List.of(sensors), fired, resolved);
  }

  private static IncidentScores score(LabelledEvent event, TrialIncident... incidents) {
    return IncidentScores.measure(List.of(incidents), List.of(event), 5, 1300);
  }

  @ParameterizedTest
  @CsvSource({
    "400, 500, 0, 0, 0",
    "400, 501, 1, 1, 0.01",
    "200, 900, 1, 1, 1",
    "523, 573, 1, 1, 0.5",
    "524, 574, 1, 0, 0.5",
    "599, 700, 1, 0, 0.01",
    "600, 700, 0, 0, 0"
  })
  void aFaultIsScoredByTheStepsAtWhichAnIncidentIsOpen(
      int fired, int resolved, int found, int early, double covered) {
    assertThat(score(FAULT, incident(Kind.OFFSET, fired, resolved, 2)))
        .returns(1, IncidentScores::faults)
        .returns(found, IncidentScores::found)
        .returns(early, IncidentScores::early)
        .returns(covered, IncidentScores::coveredShare);
  }

  @Test
  void aStuckAlertBlamesAllThatItListsAndATopologyAlertItsFirstTwo() {
    assertThat(score(FAULT, incident(Kind.SENSOR_STUCK, 510, 520, 0, 1, 2)).found()).isOne();
    assertThat(score(FAULT, incident(Kind.TOPOLOGY_CHANGE, 510, 520, 0, 2, 1)).found()).isOne();
    assertThat(score(FAULT, incident(Kind.TOPOLOGY_CHANGE, 510, 520, 0, 1, 2)).found()).isZero();
    assertThat(score(FAULT, incident(Kind.OFFSET, 510, 520, 1)).found()).isZero();
  }

  @Test
  void overlappingIncidentsCoverAStepOnceAndAFaultEndsWithTheRecording() {
    IncidentScores scores =
        score(
            label(LabelledEvent.Kind.FAULT, 1200, 1300, 1, 2),
            incident(Kind.OFFSET, 1225, 1260, 1),
            incident(Kind.DRIFT, 1250, TrialIncident.NEVER, 2));

    assertThat(scores.coveredShare()).isEqualTo(0.75);
  }

  @ParameterizedTest
  @CsvSource({
    "FAULT, 300, 310, 1",
    "FAULT, 299, 400, 0",
    "FAULT, 300, 309, 0",
    "MINOR, 500, 600, 0"
  })
  void briefMinorAndWarmUpFaultsNeedNotBeFound(
      LabelledEvent.Kind kind, int start, int end, int faults) {
    assertThat(score(label(kind, start, end, 2)))
        .returns(faults, IncidentScores::faults)
        .returns(0, IncidentScores::changes);
  }

  @Test
  void onlyFaultsAccuseAndOnlyOutsideTheWarmUpAndTheirSensorsLabels() {
    IncidentScores scores =
        score(
            FAULT,
            incident(Kind.OFFSET, 470, 659, 2),
            incident(Kind.GAIN, 250, 305, 0),
            incident(Kind.NOISE, 550, 557, 1),
            incident(Kind.SENSOR_STUCK, 300, 1000, 3),
            incident(Kind.TOPOLOGY_CHANGE, 300, 1000, 4, 3));

    // The label excuses its sensor from step 480 to step 648.
    assertThat(scores.sound()).isEqualTo(5000 - 169);
    assertThat(scores.accused()).isEqualTo(10 + 10 + 5 + 7);
    assertThat(scores.alarmRate()).isEqualTo(3);
  }

  @Test
  void aLabelOnOneOfItsFirstThreeSensorsExcusesAnAlarm() {
    assertThat(score(FAULT, incident(Kind.TOPOLOGY_CHANGE, 510, 520, 0, 1, 2)).alarms()).isZero();
    assertThat(score(FAULT, incident(Kind.TOPOLOGY_CHANGE, 510, 520, 0, 1, 3, 2)).alarms()).isOne();
    assertThat(score(label(LabelledEvent.Kind.MINOR, 500, 505), incident(Kind.GAIN, 510, 520, 4)))
        .returns(0, IncidentScores::alarms)
        .returns(0L, IncidentScores::accused);
  }

  @ParameterizedTest
  @CsvSource({
    "CHANGE, 479, 0",
    "CHANGE, 480, 1",
    "CHANGE, 600, 1",
    "CHANGE, 601, 0",
    "FAULT, 550, 1"
  })
  void aChangeWantsATopologyAlertInTimeAndNoFaults(LabelledEvent.Kind kind, int fired, int inTime) {
    IncidentScores scores =
        score(
            label(kind, 500, 505),
            incident(Kind.TOPOLOGY_CHANGE, fired, 900, 0, 1),
            incident(Kind.OFFSET, fired, 900, 2),
            incident(Kind.GAIN, fired, 900, 3),
            incident(Kind.SENSOR_STUCK, fired, 900, 4));

    assertThat(scores)
        .returns(0, IncidentScores::faults)
        .returns(1, IncidentScores::changes)
        .returns(inTime, IncidentScores::changesFound)
        .returns(2.0 * inTime, IncidentScores::blamedPerChange);
  }

  @Test
  void aFaultDoesNotFindAChangeEvenOfItsOwnSensor() {
    assertThat(
            score(label(LabelledEvent.Kind.CHANGE, 500, 599, 2), incident(Kind.GAIN, 510, 600, 2)))
        .returns(0, IncidentScores::faults)
        .returns(0, IncidentScores::changesFound)
        .returns(1, IncidentScores::blamed);
  }
}
