package io.lrss.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/** The job jar that {@code mvn package} made. */
class JobJarIT {
  private static final String JAR = "target/lrss-job.jar";

  private static final String ALLOWED_TOKEN_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";

  /** The second is loaded by name. */
  private static final List<String> ENTRY_POINTS =
      List.of("io.lrss.flink.LrssJob", "io.lrss.linalg.VectorKernels");

  /** What a Flink cluster and its JDK provide. JSpecify's annotations may be absent. */
  private static final String PROVIDED =
      "(javax?|jdk|org\\.slf4j|org\\.jspecify|org\\.apache\\.flink(?!.*\\.kafka\\.))\\..*";

  /** For each of lrss's own classes in the jar, the classes that it names. */
  private static final Map<String, Set<String>> USES = new HashMap<>();

  private static Set<String> files;

  @BeforeAll
  static void readTheJar() throws IOException {
    try (JarFile jar = new JarFile(JAR)) {
      files =
          jar.stream()
              .filter(entry -> !entry.isDirectory())
              .map(JarEntry::getName)
              .collect(Collectors.toSet());
      assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class"))
          .isEqualTo(ENTRY_POINTS.get(0));
    }
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    String options = "--multi-release 17 -verbose:class -filter:none -include io\\.lrss\\..* ";
    int exit =
        ToolProvider.findFirst("jdeps").orElseThrow().run(out, out, (options + JAR).split(" "));
    assertThat(exit).as(text.toString()).isZero();
    Pattern.compile("(?m)^ +(\\S+) +-> +(\\S+)")
        .matcher(text.toString())
        .results()
        .forEach(use -> USES.computeIfAbsent(use.group(1), k -> new HashSet<>()).add(use.group(2)));
  }

  @Test
  void itHoldsNothingOfLrssButWhatTheJobReaches() {
    Set<String> reached = new HashSet<>();
    Deque<String> next = new ArrayDeque<>(ENTRY_POINTS);
    while (!next.isEmpty()) {
      String type = next.remove();
      if (type.startsWith("io.lrss.") && reached.add(file(type))) {
        next.addAll(USES.getOrDefault(type, Set.of()));
      }
    }

    assertThat(files)
        .filteredOn(name -> name.startsWith("io/lrss/") && !reached.contains(name))
        .isEmpty();
  }

  @Test
  void itHoldsEveryClassThatTheJobNamesAndAClusterLacks() {
    assertThat(USES.values().stream().flatMap(Set::stream).distinct())
        .filteredOn(type -> !type.matches(PROVIDED))
        .map(JobJarIT::file)
        .contains("org/apache/flink/connector/kafka/sink/KafkaSink.class")
        .filteredOn(name -> !files.contains(name))
        .isEmpty();
  }

  @Test
  void itHoldsNoLibraryThatAClusterHasOrTheJobDoesNotUse() {
    assertThat(files)
        .filteredOn(
            name ->
                name.matches(
                    "(org/apache/flink/(runtime|core|api)|kafka/server|scala|picocli|org/openjdk"
                        + "|io/lrss/table/excel"
                        + "|com/amazon|com/hivemq|io/netty|io/reactivex|org/slf4j|org/apache/logging|META-INF/resources)/.*"
                        + "|log4j2.*|META-INF/BenchmarkList"))
        .isEmpty();
  }

  /** Kafka's client logs in as it is made, so a port that never answers will do as its broker. */
  @Test
  void itsKafkaClientCanLogInWithAnOauthToken(@TempDir Path folder) throws Exception {
    String jwt =
        Stream.of("{\"alg\":\"RS256\"}", "{\"sub\":\"lrss\",\"exp\":9999999999}", "signature")
            .map(
                part ->
                    Base64.getUrlEncoder().withoutPadding().encodeToString(part.getBytes(UTF_8)))
            .collect(Collectors.joining("."));
    String token = Files.writeString(folder.resolve("token"), jwt).toUri().toString();
    String oauth = "org.apache.kafka.common.security.oauthbearer.OAuthBearer";
    URL[] classPath = {
      Path.of(JAR).toUri().toURL(), Logger.class.getProtectionDomain().getCodeSource().getLocation()
    };
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    System.setProperty(ALLOWED_TOKEN_URLS, token);
    try (URLClassLoader jar = new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader());
        ServerSocket mute = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Thread.currentThread().setContextClassLoader(jar);
      Map<String, String> properties =
          Map.of(
              "bootstrap.servers",
              "127.0.0.1:" + mute.getLocalPort(),
              "security.protocol",
              "SASL_PLAINTEXT",
              "sasl.mechanism",
              "OAUTHBEARER",
              "sasl.jaas.config",
              oauth + "LoginModule required;",
              "sasl.login.callback.handler.class",
              oauth + "LoginCallbackHandler",
              "sasl.oauthbearer.token.endpoint.url",
              token);
      Class<?> admin = jar.loadClass(Admin.class.getName());

      Object client = admin.getMethod("create", Map.class).invoke(null, properties);

      assertThat(client.getClass().getClassLoader()).isSameAs(jar);
      admin.getMethod("close", Duration.class).invoke(client, Duration.ofSeconds(1));
    } finally {
      Thread.currentThread().setContextClassLoader(own);
      System.clearProperty(ALLOWED_TOKEN_URLS);
    }
  }

  private static String file(String type) {
    return type.replace('.', '/') + ".class";
  }
}
