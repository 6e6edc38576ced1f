package io.lrss.flink;

import io.lrss.kafka.AnnotationLog;
import io.lrss.kafka.OutputTopics;
import io.lrss.network.Origin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** An annotations topic in a list, which each start of the job reads from its beginning. */
final class ListedTopics implements JobTopics {
  private static final long serialVersionUID = 1L;

  private final transient List<AnnotationLog.Entry> written = new ArrayList<>();
  private final transient Queue<AnnotationLog.Entry> unread = new ArrayDeque<>();
  private final boolean hasHistory;

  ListedTopics(List<byte[]> annotations, boolean hasHistory) {
    this.hasHistory = hasHistory;
    annotations.forEach(value -> write(value, 0));
  }

  void write(byte[] value, long writtenAt) {
    Origin origin = new Origin("lrss.annotations", 0, written.size());
    written.add(new AnnotationLog.Entry(origin, writtenAt, value));
    unread.add(written.get(written.size() - 1));
  }

  @Override
  public OutputTopics prepare() {
    return OutputTopics.DEFAULTS;
  }

  @Override
  public AnnotationLog annotations() {
    unread.clear();
    unread.addAll(written);
    return () -> unread;
  }

  @Override
  public boolean hasHistory() {
    return hasHistory;
  }
}
