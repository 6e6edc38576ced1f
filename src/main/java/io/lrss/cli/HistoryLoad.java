package io.lrss.cli;

import io.lrss.cli.files.InputFiles;
import io.lrss.kafka.HistoryTopic;
import io.lrss.kafka.ReadingSender;
import io.lrss.kafka.Topics;
import io.lrss.local.ServiceStatus;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.OperationException;
import io.lrss.settings.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Sends files to the history topic, and shows how far a local job has got through them. */
final class HistoryLoad {
  /** Where there is no progress bar, a line is written this often. */
  private static final Duration NOTE_INTERVAL = Duration.ofSeconds(10);

  private final long records;
  private final boolean resumed;
  private final Terminal terminal;
  private long nextNote = System.nanoTime() + NOTE_INTERVAL.toNanos();

  /** Follows a history of so many records, of which a job that resumes has had some. */
  HistoryLoad(long records, boolean resumed, Terminal terminal) {
    this.resumed = resumed;
    this.records = records;
    this.terminal = terminal;
  }

  /** Sends all of the files or, as far as any job can tell, nothing. It says how many records. */
  static long send(InputFiles files, KafkaSettings kafka, Terminal terminal, Interruption stop) {
    Topics.ensure(kafka, List.of(Topic.HISTORY));
    try (ReadingSender sender = new ReadingSender(kafka, Topic.HISTORY)) {
      long sent = 0;
      while (files.hasNext()) {
        if (stop.requested()) {
          throw new OperationException(
              "interrupted before the end of the history; none of it is used");
        }
        sender.send(files.next());
        terminal.progress("sending history", ++sent, files.size());
      }
      HistoryTopic.complete(sender);
      return sent;
    }
  }

  /** Shows the progress, and says whether the job is live. */
  boolean isOver(ServiceStatus status) {
    if (!status.running()) {
      return false;
    }
    boolean loading = metric(status, "lrss_loading_history") > 0;
    // The source's figure runs ahead of the solver, but the solver's starts from 0 at a restart.
    long done =
        resumed
            ? Math.max(0, records - metric(status, "lrss_history_lag"))
            : Math.min(records, metric(status, "lrss_records_total"));
    if (loading && records > 0) {
      terminal.progress("learning from history", done, records);
      if (!terminal.isInteractive() && System.nanoTime() - nextNote >= 0) {
        terminal.note("history: %d of %d records".formatted(done, records));
        nextNote = System.nanoTime() + NOTE_INTERVAL.toNanos();
      }
    }
    return !loading;
  }

  private static long metric(ServiceStatus status, String family) {
    return status.metrics().getOrDefault(family, Map.of()).getOrDefault("", 0.0).longValue();
  }
}
