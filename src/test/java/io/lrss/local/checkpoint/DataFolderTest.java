package io.lrss.local.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lrss.settings.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  private static final Settings EXACT = Settings.DEFAULTS.with("delivery", "exactly-once");

  @TempDir Path root;
  private DataFolder folder;
  private Snapshots snapshots;

  @BeforeEach
  void open() throws IOException {
    folder = DataFolder.open(root.resolve("data"));
    snapshots = folder.snapshots();
  }

  @AfterEach
  void close() throws IOException {
    folder.close();
  }

  private static Snapshot snapshot(Path run, String name) throws IOException {
    Path path = Files.createDirectories(run.resolve(name));
    Files.writeString(path.resolve("state"), "15.2");
    try (OutputStream out = Files.newOutputStream(path.resolve(Snapshot.METADATA))) {
      Checkpoints.storeCheckpointMetadata(new CheckpointMetadata(1, List.of(), List.of()), out);
    }
    return new Snapshot(path);
  }

  @Test
  void theNewestCompleteSnapshotOfTheNewestRunWins() throws IOException {
    assertThat(snapshots.resumePoint()).isEmpty();
    snapshot(snapshots.newRun(), "chk-50");
    Path run = snapshots.newRun();
    snapshot(run, "chk-9");
    snapshots.seal(run);
    Snapshot newest = snapshot(run, "chk-10");
    Files.createDirectory(run.resolve("chk-11"));
    snapshots.newRun();

    assertThat(snapshots.resumePoint()).contains(newest);
    Snapshot savepoint = snapshot(run, "savepoint-1a2b");
    assertThat(snapshots.resumePoint()).contains(savepoint);
  }

  @Test
  void earlierRunsGoOnceThisOneHasTwoSnapshots() throws IOException {
    Snapshot old = snapshot(snapshots.newRun(), "chk-1");
    Path run = snapshots.newRun();
    snapshot(run, "chk-2");
    snapshots.seal(run);
    assertThat(old.folder()).exists();

    snapshot(run, "chk-3");
    snapshots.seal(run);
    assertThat(old.folder()).doesNotExist();
  }

  @Test
  void damageIsNeverAFreshStartAndTheWayBackWorks() throws IOException {
    Path run = snapshots.newRun();
    Snapshot earlier = snapshot(run, "chk-1");
    Snapshot latest = snapshot(run, "chk-2");
    snapshots.seal(run);

    Files.writeString(latest.folder().resolve("state"), "95.2");
    assertThatThrownBy(snapshots::resumePoint)
        .hasMessageContainingAll("checksum", "--from-savepoint " + earlier.folder());
    Folders.delete(latest.folder());
    assertThatThrownBy(snapshots::resumePoint).hasMessageContaining("chk-2: it is missing");
    Files.writeString(snapshot(run, "chk-3").folder().resolve(Snapshot.METADATA), "torn");
    assertThatThrownBy(snapshots::resumePoint).hasMessageContaining("metadata cannot be read");

    snapshots.importSavepoint(earlier.folder());
    assertThat(snapshots.resumePoint().orElseThrow().checksum()).isEqualTo(earlier.checksum());
    Folders.delete(root.resolve("data/state"));
    assertThatThrownBy(snapshots::resumePoint).hasMessageContaining("it is missing");
  }

  @Test
  void aFolderThatIsInUseOrNotOursOrNewerIsRefused() throws IOException {
    Path theirs = Files.createDirectories(root.resolve("home/tmp"));
    Path newer = Files.createDirectories(root.resolve("newer"));
    Files.writeString(newer.resolve("lrss.properties"), "format=9");

    assertThatThrownBy(() -> DataFolder.open(root.resolve("data"))).hasMessageContaining("in use");
    assertThatThrownBy(() -> DataFolder.open(root.resolve("home")))
        .hasMessageContaining("not an lrss folder");
    assertThatThrownBy(() -> DataFolder.open(newer)).hasMessageContaining("has format 9");
    assertThat(theirs).exists();
  }

  @Test
  void deliveryChangesOnlyAfterACleanStopAndTheTopicNever() throws IOException {
    new ResumeRules(folder, EXACT, "topic").recordThisRun();
    Snapshot checkpoint = snapshot(snapshots.newRun(), "chk-1");
    Snapshot savepoint = snapshot(snapshots.newRun(), "savepoint-1");
    ResumeRules changed = new ResumeRules(folder, Settings.DEFAULTS, "topic");

    changed.check(savepoint);
    assertThatThrownBy(() -> changed.check(checkpoint))
        .hasMessageContaining("Start with --delivery exactly-once");
    assertThatThrownBy(() -> new ResumeRules(folder, EXACT, "other").check(savepoint))
        .hasMessageContaining("another topic");
  }

  @Test
  void aSavepointIsDoubtedOnlyWhereItsTopicCannotBeTheSame() throws IOException {
    ResumeRules rules = new ResumeRules(folder, Settings.DEFAULTS, "topic");
    List<String> doubted = new ArrayList<>();

    rules.warnOfAnotherTopic(false, warning -> doubted.add("a new folder, the user's broker"));
    rules.warnOfAnotherTopic(true, warning -> doubted.add("a new embedded broker"));
    rules.recordThisRun();
    rules.warnOfAnotherTopic(true, warning -> doubted.add("the same topic"));
    new ResumeRules(folder, Settings.DEFAULTS, "other")
        .warnOfAnotherTopic(false, warning -> doubted.add("another topic"));

    assertThat(doubted).containsExactly("a new embedded broker", "another topic");
  }

  @Test
  void aFullDiskIsNamedAndALostFolderIsNotTakenForOne() throws IOException {
    folder.requireSpace(64);
    assertThatThrownBy(() -> folder.requireSpace(63)).hasMessageContaining("is full (63 MB free");
    Folders.delete(root.resolve("data"));
    assertThatThrownBy(folder::requireSpace).hasMessageContaining("moved or deleted");
  }

  @Test
  void downtimePastTheTransactionTimeoutIsWarnedOf() throws IOException {
    ResumeRules rules = new ResumeRules(folder, EXACT, "topic");
    rules.recordThisRun();
    Snapshot crash = snapshot(snapshots.newRun(), "chk-1");
    Snapshot cleanStop = snapshot(snapshots.newRun(), "savepoint-1");
    List<String> warnings = new ArrayList<>();

    rules.warnOfDowntime(crash, crash.time().plus(Duration.ofMinutes(14)), warnings::add);
    rules.warnOfDowntime(cleanStop, crash.time().plus(Duration.ofDays(9)), warnings::add);
    rules.warnOfDowntime(crash, crash.time().plus(Duration.ofMinutes(16)), warnings::add);

    assertThat(warnings).singleElement().asString().contains("16m", "--transaction-timeout 15m");
  }
}
