package io.lrss.export.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lrss.format.InputException;
import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.Driver;

/**
 * Where the database is, and the login. The driver quotes its URL in errors and logs, so it gets
 * the password apart from that, and no message here repeats what the user typed.
 */
public final class DatabaseAddress {
  private static final String HOST = "(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::[1-9]\\d{0,4})?";

  /** A password with a bare '@' or '/' is read whole, but '?' starts the parameters. */
  private static final Pattern URL =
      Pattern.compile(
          "(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:@/?]*)(?::(?<password>[^?]*))?@)?"
              + ("(?<hosts>" + HOST + "(?:," + HOST + ")*)")
              + "(?:/(?<database>[^?@/]*))?(?:\\?(?<parameters>\\w+=.*))?");

  private final String place;
  private final Properties properties = new Properties();

  /** Reads a URL of libpq or of JDBC. PGUSER and PGPASSWORD stand in for what it leaves out. */
  public DatabaseAddress(String url, Map<String, String> environment) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw malformed();
    }
    properties.setProperty("ApplicationName", "lrss export");
    // Without these, a server that vanishes would be waited for without end.
    properties.setProperty("tcpKeepAlive", "true");
    properties.setProperty("socketTimeout", "300");
    Map.of("user", "PGUSER", "password", "PGPASSWORD")
        .forEach(
            (key, variable) -> {
              if (parts.group(key) != null) {
                properties.setProperty(key, decoded(parts.group(key)));
              } else if (environment.containsKey(variable)) {
                properties.setProperty(key, environment.get(variable));
              }
            });
    Pattern.compile("(\\w+)=([^&]*)")
        .matcher(Objects.requireNonNullElse(parts.group("parameters"), ""))
        .results()
        .forEach(pair -> properties.setProperty(pair.group(1), decoded(pair.group(2))));
    place = parts.group("hosts") + "/" + Objects.requireNonNullElse(parts.group("database"), "");
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  private static InputException malformed() {
    return new InputException(
        "--postgres must be like postgresql://USER@HOST:5432/DATABASE. Put the password in"
            + " PGPASSWORD, or after USER: with each % as %25 and each ? as %3F");
  }

  /** A new connection, which commits only when it is told to. */
  public Connection connect() throws SQLException {
    Connection connection = new Driver().connect("jdbc:postgresql://" + place, properties);
    connection.setAutoCommit(false);
    return connection;
  }

  /** The hosts and the database, without the login. */
  @Override
  public String toString() {
    return place;
  }
}
