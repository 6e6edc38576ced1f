package io.lrss.flink;

import io.lrss.local.EmbeddedKafka;
import io.lrss.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** One broker for all of a JVM's tests of the job. */
final class SharedBroker implements AutoCloseable {
  /** Gives it to the tests that name it as a parameter. */
  static final class Resolver implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == SharedBroker.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(SharedBroker.class, key -> new SharedBroker());
    }
  }

  private final Path folder;
  private final EmbeddedKafka broker;
  private int prefixes;

  private SharedBroker() {
    try {
      folder = Files.createTempDirectory("lrss-job");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    broker = EmbeddedKafka.start(folder.resolve("kafka"), 0);
  }

  /** Fresh topics, whose readings topic has so many partitions. */
  JobRun prepare(Settings settings, int partitions) throws Exception {
    return new JobRun(
        folder,
        settings
            .with("bootstrap-servers", broker.bootstrapServers())
            .withDefault("topic-prefix", "test" + prefixes++)
            .withDefault("checkpoint-interval", "500ms"),
        partitions);
  }

  @Override
  public void close() throws IOException {
    broker.close();
    FileUtils.deleteDirectory(folder.toFile());
  }
}
