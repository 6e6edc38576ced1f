package io.lrss.web;

import io.lrss.format.message.AnnotationJson;
import io.lrss.network.Annotation;
import io.lrss.settings.OperationException;
import io.lrss.settings.PageSettings;
import io.lrss.settings.Topic;
import io.lrss.web.history.History;
import io.lrss.web.history.Retention;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** The live page on loopback, with a test in place of the broker and the clock. */
final class LivePage implements AutoCloseable {
  final History history;
  final List<Annotation> sent = new CopyOnWriteArrayList<>();
  volatile String state = "live";
  volatile double now = Outputs.millis(0);
  volatile boolean brokerIsAway;
  private final HttpListener listener;

  LivePage() {
    this(new History(Retention.live(), network -> List.of()));
  }

  LivePage(History history) {
    this(history, PageSettings.Actions.LOOPBACK);
  }

  LivePage(History history, PageSettings.Actions allowed) {
    this.history = history;
    Routes routes =
        new Routes(
            history,
            () -> new History.Feed(state, "broker:9092", "lrss.readings", "lrss", false, now),
            new HostAllowList("127.0.0.1", List.of("page.example")),
            new Actions(allowed, this::send),
            Map.of());
    listener = new HttpListener("127.0.0.1", 0, routes, System.err::println);
  }

  private void send(List<Annotation> annotations) {
    if (brokerIsAway) {
      throw new OperationException("cannot write to lrss.annotations: timed out");
    }
    annotations.forEach(one -> accept(Topic.ANNOTATIONS, AnnotationJson.write(one)));
    sent.addAll(annotations);
  }

  void accept(Topic topic, byte[] record) {
    history.accept(topic, record, now);
  }

  Outputs network(String name, int sensors) {
    return new Outputs(name, sensors, this::accept);
  }

  URI address() {
    return listener.address();
  }

  URI address(String fragment) {
    return URI.create(address() + fragment);
  }

  @Override
  public void close() {
    listener.close();
  }
}
