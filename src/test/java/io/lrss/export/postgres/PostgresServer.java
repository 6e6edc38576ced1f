package io.lrss.export.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import io.lrss.Programs;
import io.lrss.cli.LrssProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** A real PostgreSQL on loopback, which asks for a password. */
public final class PostgresServer implements AutoCloseable {
  public static final String PASSWORD = "s3cr@t+/word";

  /** The server refuses to run as root. */
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private final Path programs = programs();
  private final Path folder = Files.createTempDirectory("lrss-postgres");
  private final int port = LrssProcess.unusedPort();
  private int databases;

  public PostgresServer() throws IOException, InterruptedException {
    if (ROOT) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    Files.writeString(folder.resolve("password"), PASSWORD);
    run(
        "initdb",
        "-D",
        "data",
        "-U",
        "lrss",
        "--pwfile=password",
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    start();
  }

  /** Debian keeps the server's programs off the path. */
  private static Path programs() throws IOException {
    Path debian = Path.of("/usr/lib/postgresql");
    try (Stream<Path> versions = Files.isDirectory(debian) ? Files.list(debian) : Stream.empty()) {
      return versions
          .map(version -> version.resolve("bin"))
          .filter(bin -> Files.exists(bin.resolve("initdb")))
          .max(Comparator.naturalOrder())
          .orElseGet(() -> Programs.require("initdb").getParent());
    }
  }

  public void start() throws IOException, InterruptedException {
    run(
        "pg_ctl",
        "start",
        "-D",
        "data",
        "-l",
        "server.log",
        "-t",
        "300",
        "-o",
        "-h 127.0.0.1 -k '' -p " + port);
  }

  /** Stops without a checkpoint or a word to its clients. */
  public void crash() throws IOException, InterruptedException {
    run("pg_ctl", "stop", "-D", "data", "-m", "immediate");
  }

  private void run(String program, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"));
    }
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    Path log = folder.resolve("command.log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    int exit = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();
    assertThat(exit).as(Files.readString(log)).isZero();
  }

  /** The URL of a new, empty database, with the password. */
  public String newDatabase() throws SQLException {
    String server = "postgresql://lrss:" + PASSWORD + "@127.0.0.1:" + port + "/";
    query(server + "postgres", "CREATE DATABASE test" + ++databases);
    return server + "test" + databases;
  }

  /** The rows of a statement's result, with commas between the cells and nothing for null. */
  public static List<String> query(String url, String sql) throws SQLException {
    try (Connection connection = new DatabaseAddress(url, Map.of()).connect();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(true);
      List<String> lines = new ArrayList<>();
      if (statement.execute(sql)) {
        for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
          List<String> cells = new ArrayList<>();
          for (int k = 1; k <= rows.getMetaData().getColumnCount(); k++) {
            cells.add(rows.getString(k) == null ? "" : rows.getString(k));
          }
          lines.add(String.join(",", cells));
        }
      }
      return lines;
    }
  }

  @Override
  public void close() throws IOException, InterruptedException {
    crash();
    FileUtils.deleteDirectory(folder.toFile());
  }
}
