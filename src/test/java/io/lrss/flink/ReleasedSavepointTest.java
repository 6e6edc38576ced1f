package io.lrss.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.compatibility.Release;
import io.lrss.compatibility.ResumedFeed;
import io.lrss.settings.Topic;
import java.io.DataInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The savepoint of each release, restored into the operators alone, without a broker. */
class ReleasedSavepointTest {
  @ParameterizedTest
  @EnumSource
  void theOperatorsGoOnFromIt(Release release) throws Exception {
    ResumedFeed feed = new ResumedFeed(release);
    Outputs outputs = new Outputs();
    try (Operators job = new Operators(feed.settings(), outputs, savepoint(release))) {
      job.sendRecords(feed.records());
    }

    assertNothingWasLost(feed, outputs);
  }

  @ParameterizedTest
  @EnumSource
  void whatTheyMigrateTheyCanStoreAndRestoreAgain(Release release) throws Exception {
    ResumedFeed feed = new ResumedFeed(release);
    Outputs outputs = new Outputs();
    Operators.Snapshot migrated;
    try (Operators job = new Operators(feed.settings(), outputs, savepoint(release))) {
      job.sendRecords(feed.records().subList(0, 5));
      migrated = job.checkpoint();
    }
    try (Operators job = new Operators(feed.settings(), outputs, migrated)) {
      job.sendRecords(feed.records().stream().skip(5).toList());
    }

    assertNothingWasLost(feed, outputs);
  }

  @ParameterizedTest
  @EnumSource
  void theIncidentsThatAreOpenInItReachTheStatusTopic(Release release) throws Exception {
    Outputs outputs = new Outputs();
    try (Operators job =
        new Operators(new ResumedFeed(release).settings(), outputs, savepoint(release))) {
      job.catchUpAfter(1);
    }

    Set<String> open = new HashSet<>();
    for (String file :
        release.hasFaultsAndMqtt()
            ? List.of("alerts.jsonl", "faults.jsonl")
            : List.of("alerts.jsonl")) {
      for (String line : release.lines(file)) {
        String incident = Outputs.parse(line).get("incident").asText();
        if (!open.remove(incident)) {
          open.add(incident);
        }
      }
    }
    assertThat(outputs.status())
        .filteredOn(record -> record.has("incident"))
        .map(record -> record.get("incident").asText())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(open);
  }

  private static void assertNothingWasLost(ResumedFeed feed, Outputs outputs) {
    outputs
        .all()
        .forEach(
            (place, messages) -> {
              Topic topic = Topic.valueOf(place.split(" ")[0]);
              messages.forEach(json -> feed.add(topic, json.getBytes(UTF_8)));
            });
    feed.assertNothingWasLost();
  }

  private static Operators.Snapshot savepoint(Release release) throws Exception {
    Path folder = release.path("savepoint");
    try (DataInputStream in =
        new DataInputStream(Files.newInputStream(folder.resolve("_metadata")))) {
      Collection<OperatorState> states =
          Checkpoints.loadCheckpointMetadata(in, Release.class.getClassLoader(), folder.toString())
              .getOperatorStates();
      return new Operators.Snapshot(state(states, "assemble"), state(states, "track"));
    }
  }

  private static OperatorSubtaskState state(Collection<OperatorState> states, String uid) {
    return states.stream()
        .filter(state -> state.getOperatorUid().orElse("").equals(uid))
        .findFirst()
        .orElseThrow()
        .getState(0);
  }
}
