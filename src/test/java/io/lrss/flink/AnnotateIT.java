package io.lrss.flink;

import static io.lrss.settings.Topic.DENOISED;
import static io.lrss.settings.Topic.REJECTED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.cli.Cli;
import io.lrss.cli.files.AnnotationFile;
import io.lrss.kafka.AnnotationSender;
import io.lrss.kafka.JobStatusReader;
import io.lrss.kafka.Outgoing;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** {@code lrss annotate} and a job on a real broker. */
@ExtendWith(SharedBroker.Resolver.class)
class AnnotateIT {
  private static final Settings SETTINGS = Settings.DEFAULTS.with("window", "20");

  @TempDir Path folder;

  @Test
  void theJobAnswersAndEarlyAnnotationsGiveTheResultsOfAReplayAcrossARescaling(SharedBroker broker)
      throws Exception {
    List<byte[]> records = Traffic.json(Traffic.networks(3, 4, 60));
    Path file =
        Files.writeString(
            folder.resolve("visits.csv"),
            """
            time,end,network,sensor,action,to,note
            2014-01-02 16:00,2014-01-02 20:00,,*1,maintenance,,
            2014-01-02 21:00,,n1,s2,rename,roof,"new battery, new id"
            2014-01-02 23:00,,n1,roof,accept,,
            """);
    try (JobRun run = broker.prepare(SETTINGS, 1)) {
      run.start(2, null);
      run.send(records.subList(0, 90), i -> 0);
      run.awaitOutputs(outputs -> outputs.count(DENOISED) == 90);

      Cli all = run.lrss("annotate", "--file", file, "--wait", "2m");
      Cli typo = run.lrss("annotate", "accept", "s99", "--network", "n0", "--wait", "2m");

      assertThat(all.out()).as(all.err()).contains("sent 3 annotations", "the job has taken 3");
      assertThat(all.err())
          .hasLineCount(1)
          .contains("warning", "line 4", "knows no sensor \"roof\"");
      assertThat(all.exit()).isZero();
      assertThat(typo.err()).contains("knows no sensor \"s99\" in the network \"n0\"");
      assertThat(typo.exit()).isEqualTo(2);

      run.start(3, run.stopWithSavepoint(folder));
      run.send(records.subList(90, 180), i -> 0);
      List<byte[]> annotations =
          AnnotationFile.read(file, ZoneOffset.UTC).stream().map(Outgoing::value).toList();
      run.assertOutputs(Outputs.direct(run.settings(), annotations, records));
      assertARefusalIsAnswered(run);
    }
  }

  private static void assertARefusalIsAnswered(JobRun run) throws IOException {
    KafkaSettings kafka = run.settings().kafka();
    try (JobStatusReader status = JobStatusReader.open(kafka).orElseThrow()) {
      byte[] bad = "{\"sensor\":\"s1\",\"action\":\"mend\"}".getBytes(UTF_8);
      long offset = AnnotationSender.sendRecords(kafka, List.of(bad)).get(0);
      Outputs outputs =
          run.awaitOutputs(
              so -> {
                status.poll();
                return so.count(REJECTED) > 0 && status.answer(offset).isPresent();
              });

      assertThat(status.answer(offset).orElseThrow().refusal())
          .contains("the action must be", "mend")
          .isEqualTo(outputs.of(REJECTED, "").get(0).get("detail").asText());
    }
  }
}
