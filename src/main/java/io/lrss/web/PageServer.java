package io.lrss.web;

import io.lrss.kafka.AnnotationSender;
import io.lrss.settings.KafkaSettings;
import io.lrss.settings.PageSettings;
import io.lrss.table.SensorInfo;
import io.lrss.web.feed.OutputFeed;
import io.lrss.web.history.History;
import io.lrss.web.history.Retention;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The live page. It reads the output topics, which need not exist yet, and writes only annotations.
 */
public final class PageServer implements AutoCloseable {
  private final OutputFeed feed;
  private final HttpListener listener;

  private PageServer(OutputFeed feed, HttpListener listener) {
    this.feed = feed;
    this.listener = listener;
  }

  /**
   * Starts serving, and catches up in the background.
   *
   * @param sensors the names and places of a network's sensors, as far as they are known
   * @param extraRoutes further paths, such as {@code /health}
   */
  public static PageServer start(
      PageSettings page,
      KafkaSettings kafka,
      Function<String, List<SensorInfo>> sensors,
      Map<String, Supplier<Reply>> extraRoutes,
      Consumer<String> warnings) {
    History history = new History(Retention.live(), sensors);
    OutputFeed feed = new OutputFeed(kafka, history);
    try {
      HostAllowList access = new HostAllowList(page.host(), page.allowedHosts());
      Actions actions = new Actions(page.actions(), sent -> AnnotationSender.send(kafka, sent));
      Routes routes = new Routes(history, feed::describe, access, actions, extraRoutes);
      HttpListener listener = new HttpListener(page.host(), page.port(), routes, warnings);
      feed.start();
      return new PageServer(feed, listener);
    } catch (RuntimeException e) {
      feed.close();
      throw e;
    }
  }

  /** Where a browser on this machine finds the page. */
  public URI address() {
    return listener.address();
  }

  @Override
  public void close() {
    listener.close();
    feed.close();
  }
}
