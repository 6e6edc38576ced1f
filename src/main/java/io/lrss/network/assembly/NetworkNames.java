package io.lrss.network.assembly;

import io.lrss.network.Identity;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Gives values the names that they have in one network. Whatever is first to use a name keeps it,
 * so nothing that runs is ever renamed. Another quantity is called NAME/QUANTITY, and another
 * device DEVICE/NAME.
 */
public final class NetworkNames {
  /** Names beyond these belong to sensors that have long gone. */
  private static final int MAX_NAMES = 2 * Limits.SENSORS;

  /**
   * What is stored. In each map, the key that was used longest ago comes first.
   *
   * @param quantities the quantity that owns each name
   * @param devices the device that owns each name
   * @param aliases the name that each alias stands for
   */
  record State(
      Map<String, String> quantities, Map<String, String> devices, Map<String, String> aliases) {}

  private final Map<String, String> quantities = byLastUse();
  private final Map<String, String> devices = byLastUse();
  private final Map<String, String> aliases = byLastUse();
  private boolean saidShared;

  private static Map<String, String> byLastUse() {
    return new LinkedHashMap<>(16, 0.75f, true);
  }

  /** The same reading as a new network would name it. */
  public Reading resolve(Reading reading) {
    return resolve(reading, sensor -> false, note -> {});
  }

  /**
   * The same reading, with distinct names and nothing else to tell its values apart.
   *
   * @param inUse whether the network has a sensor of a name. Earlier releases did not tidy names.
   */
  public Reading resolve(Reading reading, Predicate<String> inUse, Consumer<String> notes) {
    List<String> measured = reading.quantities();
    List<Identity> identities = reading.identities();
    if (measured == null && identities == null) {
      return reading;
    }
    Set<String> sent = identities == null ? Set.of() : new HashSet<>(reading.sensors());
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < reading.values().length; i++) {
      String name = reading.sensors().get(i);
      if (identities != null) {
        Identity identity = identities.get(i);
        String tidy = identity.tidyName();
        name = tidy.isEmpty() || inUse.test(name) || sent.contains(tidy) ? name : tidy;
        name = ofDevice(ofAlias(name, identity), identity.device(), notes);
      }
      name = measured == null ? name : ofQuantity(name, measured.get(i));
      // Two values for one time show that what was taken for one sensor is two.
      values.putIfAbsent(
          values.containsKey(name) ? reading.sensors().get(i) : name, reading.values()[i]);
    }
    double[] numbers = values.values().stream().mapToDouble(Double::doubleValue).toArray();
    return new Reading(
        reading.network(),
        reading.time(),
        List.copyOf(values.keySet()),
        numbers,
        reading.laterTime());
  }

  private String ofAlias(String name, Identity identity) {
    if (identity.definesAlias()) {
      aliases.remove(identity.alias());
    }
    return identity.alias().isEmpty() ? name : first(aliases, identity.alias(), name);
  }

  private String ofDevice(String name, String device, Consumer<String> notes) {
    if (device.isEmpty() || first(devices, name, device).equals(device)) {
      return name;
    }
    String own = device + "/" + shortened(name, device);
    if (!saidShared) {
      saidShared = true;
      notes.accept(
          "two devices send as \"%s\", so the later one is called \"%s\". Rename one, or give --sensor-path"
              .formatted(name, own));
    }
    return own;
  }

  private String ofQuantity(String name, String quantity) {
    return quantity.isEmpty() || first(quantities, name, quantity).equals(quantity)
        ? name
        : shortened(name, quantity) + "/" + quantity;
  }

  /** The first value that a key has come with. */
  private static String first(Map<String, String> known, String key, String value) {
    String first = known.computeIfAbsent(key, unused -> value);
    if (known.size() > MAX_NAMES) {
      known.remove(known.keySet().iterator().next());
    }
    return first;
  }

  /** As much of a name as leaves room for a further part. */
  private static String shortened(String name, String part) {
    int kept = Math.min(name.length(), Limits.NAME_LENGTH - 1 - part.length());
    return name.substring(0, Character.isHighSurrogate(name.charAt(kept - 1)) ? kept - 1 : kept);
  }

  long approximateBytes() {
    return 160L * (quantities.size() + devices.size() + aliases.size());
  }

  State state() {
    return new State(quantities, devices, aliases);
  }

  void restore(State state) {
    quantities.putAll(state.quantities());
    devices.putAll(state.devices());
    aliases.putAll(state.aliases());
  }
}
