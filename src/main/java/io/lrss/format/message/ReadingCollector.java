package io.lrss.format.message;

import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import io.lrss.format.Stamp;
import io.lrss.format.Values;
import io.lrss.network.Identity;
import io.lrss.network.Limits;
import io.lrss.network.Reading;
import io.lrss.network.assembly.Spelling;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values of one record, gathered by network and time, and held to the limits. */
final class ReadingCollector {

  private static final int MAX_QUANTITY_LENGTH = 60;

  /** Parts a sensor, its quantity and its identity in a key. No name has a control character. */
  private static final char MARK = '\n';

  /** Values of one object that stand for it in the {@link NamingWatch}, and those of one record. */
  private static final int SAMPLED_VALUES = 3;

  private static final int MAX_SAMPLES = 256;

  private record Place(String network, Stamp time) {}

  private final Function<String, Values> screens;
  private final @Nullable List<NamingWatch.Sample> samples;
  private final DecodeListener listener;
  private final Set<String> notesGiven;
  private final Map<Place, NamedValues> places = new LinkedHashMap<>();
  private @Nullable String network;
  private @Nullable Place place;
  private int distinct = 1;
  private int found;
  private boolean hasQuantities;
  private String whyNoValue = "or none that --fields names";
  private @Nullable NamedValues current;
  private @Nullable Values screen;
  private @Nullable Map<String, Identity> identities;
  private boolean joinedNames = true;
  private Naming naming = Naming.UNKNOWN;
  private int toSample;

  ReadingCollector(
      Function<String, Values> screens,
      DecodeListener listener,
      Set<String> notesGiven,
      boolean sampling) {
    samples = sampling ? new ArrayList<>() : null;
    this.notesGiven = notesGiven;
    this.screens = screens;
    this.listener = listener;
  }

  DecodeListener listener() {
    return listener;
  }

  /** Whether the record's {@link Naming} is wanted, which is too slow to work out for every one. */
  boolean isSampling() {
    return samples != null && samples.size() < MAX_SAMPLES;
  }

  /** Says how the values that follow were named. */
  void namedBy(Naming how) {
    naming = how;
    toSample = SAMPLED_VALUES;
  }

  List<NamingWatch.Sample> samples() {
    return samples == null ? List.of() : samples;
  }

  /** Says whether the slashes in the names that follow join parts, such as a device and a field. */
  void namesAreJoined(boolean joined) {
    joinedNames = joined;
  }

  /** Gives the first note on a subject. */
  void note(String subject, Supplier<String> text) {
    if (!notesGiven.contains(subject) && notesGiven.add(subject)) {
      listener.note(text.get());
    }
  }

  /** Says that a number was not taken for a reading, on account of its name. */
  void leftOut(String field) {
    listener.leftOut(field);
    note(
        "left out",
        () ->
            Excerpt.of(field)
                + " is no sensor unless --fields names it; lrss inspect lists all that is left out");
    whyNoValue = Excerpt.of(field) + " is left out unless --fields names it";
  }

  /** Counts a value that a search has found, before it takes up memory. */
  void countFound() {
    if (++found > Limits.MESSAGE_VALUES) {
      throw BadMessageException.pastLimit(
          "the message", "values in a message", Limits.MESSAGE_VALUES);
    }
  }

  /** Gives the cause to name, should the record turn out to hold no value. */
  void explainNoValue(String cause) {
    whyNoValue = cause;
  }

  /** Names the network of the values that follow, and of a rejection should one come. */
  void network(String name) {
    if (!name.equals(network)) {
      network = isPlain(name) ? name : checked(name, "network");
      screen = screens.apply(name);
      place = null;
    }
  }

  @Nullable String network() {
    return network;
  }

  /** Promises that exactly so many values follow, for one time and under distinct names. */
  void expectDistinct(int values) {
    distinct = Math.max(1, Math.min(values, Limits.SENSORS));
  }

  void add(Stamp time, String sensor, double value) {
    add(time, sensor, null, value);
  }

  /** Adds a value whose sensor's name may be shared by another quantity. */
  void add(Stamp time, String sensor, @Nullable String quantity, double value) {
    // Nearly every value of a vector takes this way, which is short enough to be inlined.
    if (quantity == null
        && toSample == 0
        && current != null
        && screen != null
        && place != null
        && Objects.equals(place.time(), time)
        && isPlain(sensor)) {
      put(current, sensor, sensor, screen.screen(value));
    } else {
      add(time, sensor, quantity, null, value);
    }
  }

  /** Adds a value of which more is known than its sensor's name. */
  void add(
      Stamp time,
      String sensor,
      @Nullable String quantity,
      @Nullable Identity identity,
      double value) {
    if (network == null || screen == null) {
      throw new IllegalStateException("the network must be named before its values");
    }
    NamedValues values = valuesAt(network, time);

    boolean plain = quantity == null && identity == null && isPlain(sensor);
    String key =
        plain ? sensor : keyOf(sensor, quantity, identity == null ? Identity.NONE : identity);
    double screened = screen.screen(value);
    if (toSample > 0) {
      sample(
          network,
          identity == null || identity.tidyName().isEmpty() ? key : identity.tidyName(),
          time,
          screened);
    }
    put(values, sensor, key, screened);
  }

  private void put(NamedValues values, String sensor, String key, double value) {
    distinct = 1;
    if (!values.add(key, value) || values.size() > Limits.SENSORS) {
      throw refusal(sensor, values);
    }
  }

  private NamedValues valuesAt(String inNetwork, Stamp time) {
    if (current == null || place == null || !Objects.equals(place.time(), time)) {
      place = new Place(inNetwork, time);
      current = places.computeIfAbsent(place, p -> new NamedValues(distinct));
    }
    return current;
  }

  private static BadMessageException refusal(String sensor, NamedValues values) {
    return values.size() > Limits.SENSORS
        ? BadMessageException.pastLimit("the message", "sensors per network", Limits.SENSORS)
        : BadMessageException.invalid(
            "the sensor "
                + Excerpt.of(sensor)
                + " has two values for one time; --sensor-tag or --sensor-path says what tells sensors apart");
  }

  /** All that tells a value from the others of its time. */
  private String keyOf(String sensor, @Nullable String quantity, Identity given) {
    String name = given.tidyName().isEmpty() ? sensor : given.tidyName();
    Identity identity = isPlain(name) ? given : withTidyName(given, checked(name, "sensor"));
    String measured =
        quantity == null || quantity.isBlank() ? "" : Excerpt.plain(quantity, MAX_QUANTITY_LENGTH);
    hasQuantities |= !measured.isEmpty();
    if (identity.equals(Identity.NONE)) {
      return measured.isEmpty() ? sensor : sensor + MARK + measured;
    }
    String key = sensor + MARK + measured + MARK + identity.device() + MARK + identity.alias();
    identities = identities == null ? new HashMap<>() : identities;
    identities.put(key, identity);
    return key;
  }

  private void sample(String inNetwork, String key, Stamp time, double value) {
    toSample--;
    if (samples != null && isSampling()) {
      double seconds = time.instant(ZoneOffset.UTC).toEpochMilli() / 1e3;
      samples.add(new NamingWatch.Sample(naming, inNetwork, key, seconds, value));
    }
  }

  private Identity withTidyName(Identity identity, String sensor) {
    String tidy = Spelling.tidy(sensor, joinedNames);
    return tidy.equals(sensor) || tidy.length() > Limits.NAME_LENGTH
        ? identity
        : new Identity(tidy, identity.device(), identity.alias(), identity.definesAlias());
  }

  List<Reading> readings(ZoneId zone) {
    if (places.isEmpty()) {
      throw BadMessageException.invalid("the message holds no numeric value (" + whyNoValue + ")");
    }
    List<Reading> readings = new ArrayList<>(places.size());
    places.forEach(
        (at, byName) -> {
          Instant time = at.time().instant(zone);
          if (!Stamp.isInRange(time)) {
            throw BadMessageException.invalid(
                "the time " + time + " is outside the years 1 to 9999");
          }
          List<String> keys = byName.names();
          Map<String, Identity> known = identities;
          readings.add(
              new Reading(
                  at.network(),
                  time,
                  hasQuantities || known != null ? each(keys, key -> partOf(key, true)) : keys,
                  byName.values(),
                  at.time().repeat(zone),
                  hasQuantities ? each(keys, key -> partOf(key, false)) : null,
                  known == null
                      ? null
                      : each(keys, key -> known.getOrDefault(key, Identity.NONE))));
        });
    return readings;
  }

  /** A stream would cost more than the few values of most messages do. */
  private static <T> List<T> each(List<String> keys, Function<String, T> part) {
    List<T> parts = new ArrayList<>(keys.size());
    keys.forEach(key -> parts.add(part.apply(key)));
    return parts;
  }

  private static String partOf(String key, boolean sensor) {
    int mark = key.indexOf(MARK);
    if (mark < 0) {
      return sensor ? key : "";
    }
    int end = key.indexOf(MARK, mark + 1);
    return sensor ? key.substring(0, mark) : key.substring(mark + 1, end < 0 ? key.length() : end);
  }

  /** Whether a name is printable ASCII without a space, as most are. */
  private static boolean isPlain(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) <= ' ' || name.charAt(i) > '~') {
        return false;
      }
    }
    return !name.isEmpty() && name.length() <= Limits.NAME_LENGTH;
  }

  private static String checked(String name, String kind) {

    if (name.length() > Limits.NAME_LENGTH) {
      throw BadMessageException.pastLimit(
          "the " + kind + " " + Excerpt.of(name), "name length", Limits.NAME_LENGTH);
    }
    if (name.isBlank()) {
      throw BadMessageException.invalid("a " + kind + " has an empty name");
    }
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      if (Character.isISOControl(c) || (c >= 0xD800 && c <= 0xDFFF)) {
        throw BadMessageException.invalid(
            "the " + kind + " " + Excerpt.of(name) + " has a control or broken character");
      }
      i += Character.charCount(c);
    }
    return name;
  }
}
