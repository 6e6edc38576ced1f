package io.lrss.settings;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.format.message.MessageSettings;
import io.lrss.network.assembly.StepSettings;
import io.lrss.network.window.WindowSettings;
import io.lrss.solver.SolverSettings;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The values that a user gave, each checked, and from them every layer's own settings. Immutable.
 * Files that settings name have been read, so a copy sent to another machine is complete.
 */
public final class Settings implements Serializable {
  /** Nothing given. */
  public static final Settings DEFAULTS = new Settings(Map.of(), Map.of());

  private static final long serialVersionUID = 1L;

  private final Map<String, String> shared;
  private final Map<String, Map<String, String>> networks;

  Settings(Map<String, String> shared, Map<String, Map<String, String>> networks) {
    this.shared = Map.copyOf(shared);
    this.networks = Map.copyOf(networks);
  }

  /**
   * Reads flags, then {@code LRSS_} variables, then the file that either names as "config"; the
   * first to give a value wins. A network's own values, from the file, win over all three.
   *
   * @param flags values by the setting's name
   * @throws InputException for a wrong name or value
   */
  public static Settings load(Map<String, String> flags, Map<String, String> environment) {
    Settings settings = SettingSources.load(flags, environment);
    checkTogether("", settings.all());
    for (String network : settings.networks.keySet()) {
      checkTogether("network '" + network + "': ", settings.of(network));
    }
    return settings;
  }

  /** The records hold the rules that involve more than one setting. */
  private static void checkTogether(String place, Lookup values) {
    try {
      WindowKeys.read(values);
      StepKeys.read(values);
      MessageKeys.read(values);
      MqttSettings.read(values);
    } catch (IllegalArgumentException e) {
      throw new InputException(place + e.getMessage(), e);
    }
  }

  /** As {@link #load}, for a command line that holds nothing but settings. */
  public static Settings fromArguments(String[] arguments, Map<String, String> environment) {
    return load(SettingSources.flags(arguments), environment);
  }

  /** A copy with one more value, spelled as for its flag. */
  public Settings with(String name, String value) {
    return new Settings(plus(shared, name, value), networks);
  }

  /** A copy with one more value that holds for only one network. */
  public Settings withFor(String network, String name, String value) {
    SettingSources.requirePerNetwork("", Catalog.require("", name, Setting::name));
    Map<String, Map<String, String>> more = new HashMap<>(networks);
    more.put(network, plus(networks.getOrDefault(network, Map.of()), name, value));
    return new Settings(shared, more);
  }

  /** A copy with another default for one setting: a value that was given stays. */
  public Settings withDefault(String name, String value) {
    return shared.containsKey(name) ? this : with(name, value);
  }

  /** A copy with a whole group back at its defaults. */
  public Settings without(Group group) {
    Map<String, String> rest = new HashMap<>(shared);
    Catalog.of(group).forEach(setting -> rest.remove(setting.name()));
    return new Settings(rest, networks);
  }

  private static Map<String, String> plus(Map<String, String> values, String name, String value) {
    Setting<?> setting = Catalog.require("", name, Setting::name);
    Map<String, String> more = new HashMap<>(values);
    more.put(name, SettingSources.checked(setting.flag(), setting, value, Path.of("")));
    return Map.copyOf(more);
  }

  /** The networks that have values of their own. */
  public Set<String> networkNames() {
    return networks.keySet();
  }

  /** What to tell the user of one of those if no reading names it. */
  public static String unusedNetwork(String name) {
    return "the network %s has settings under 'networks', but no reading has named it. Check the spelling"
        .formatted(Excerpt.of(name));
  }

  /** The solver's settings for a network that has none of its own. */
  public SolverSettings solver() {
    return SolverKeys.read(all());
  }

  /** The solver's settings for one network. */
  public SolverSettings solver(String network) {
    return SolverKeys.read(of(network));
  }

  /** The window's settings for one network, with its solver's and its alerts'. */
  public WindowSettings window(String network) {
    return WindowKeys.read(of(network));
  }

  /** The length of one network's window. It is cheap enough to ask for at each step. */
  public int windowSteps(String network) {
    return WindowKeys.steps(of(network));
  }

  /** How one network's readings become steps. */
  public StepSettings steps(String network) {
    return StepKeys.read(of(network));
  }

  /** How messages are decoded. */
  public MessageSettings messages() {
    Map<String, Lookup> own = new HashMap<>();
    networks.keySet().forEach(network -> own.put(network, of(network)));
    return MessageKeys.read(all(), own);
  }

  /** Values that mean "no reading", beyond the usual ones. */
  public List<Double> missing() {
    return all().get(ValueKeys.MISSING);
  }

  /** The zone of times without an offset, if the user named one. */
  public Optional<ZoneId> timeZone() {
    return all().get(ValueKeys.TIME_ZONE);
  }

  /** The broker and its topics. */
  public KafkaSettings kafka() {
    return new KafkaSettings(all());
  }

  /** The MQTT broker to copy from, if one was named. */
  public Optional<MqttSettings> mqtt() {
    return MqttSettings.read(all());
  }

  /** How the Flink job runs. */
  public JobSettings job() {
    return new JobSettings(all());
  }

  /** What the local service needs. */
  public ServiceSettings service() {
    return new ServiceSettings(all());
  }

  /** How the page is served. */
  public PageSettings page() {
    return PageSettings.read(all());
  }

  private Lookup all() {
    return new Lookup(Map.of(), shared);
  }

  private Lookup of(String network) {
    return new Lookup(networks.getOrDefault(network, Map.of()), shared);
  }

  /** Names only: some values are secret. */
  @Override
  public String toString() {
    return "Settings" + new TreeSet<>(shared.keySet());
  }
}
