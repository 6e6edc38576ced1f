package io.lrss.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Where the page is served, and how it places the sensors.
 *
 * @param port 0 for any free one
 * @param allowedHosts names, beside localhost and addresses, by which the page may be opened
 * @param actions who may annotate from the page
 * @param sensors a table of the sensors' coordinates
 */
public record PageSettings(
    String host, int port, List<String> allowedHosts, Actions actions, Optional<Path> sensors) {
  /** Whose actions the page carries out. */
  public enum Actions {
    LOOPBACK,
    ANY,
    NONE
  }

  static final Declarations KEYS = new Declarations(Group.PAGE);

  private static final Setting<String> HOST =
      KEYS.add(
          "http-host",
          "ADDRESS",
          "127.0.0.1",
          ValueParsers.matching("[\\w.:%-]+", "must be a host name or an address"),
          "The address that the page listens on. It has no login, so keep it private.");
  private static final Setting<Integer> PORT =
      KEYS.add(
          "http-port",
          "PORT",
          8080,
          ValueParsers.whole(0, 65535),
          "The page's port; 0 picks a free one.");
  private static final Setting<List<String>> ALLOWED_HOSTS =
      KEYS.add(
          "http-allow-host",
          "NAME,...",
          "",
          ValueParsers::words,
          "Host names, beside localhost and addresses, by which the page may be opened.");
  private static final Setting<Actions> ACTIONS =
      KEYS.add(
          "http-actions",
          "WHO",
          Actions.LOOPBACK,
          ValueParsers.oneOf(Actions.class),
          "Who may use the page's buttons: loopback (this machine), any or none.");
  private static final Setting<Optional<Path>> SENSORS =
      KEYS.addPath(
          "sensors", "FILE", "", "A table (id, lat, lon, name) that places sensors on the page.");

  static PageSettings read(Lookup values) {
    return new PageSettings(
        values.get(HOST),
        values.get(PORT),
        values.get(ALLOWED_HOSTS),
        values.get(ACTIONS),
        values.get(SENSORS));
  }
}
