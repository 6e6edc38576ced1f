package io.lrss.format.message;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What a member of a message is, by its name. Names are compared in lower case and without
 * separators. Where a message has several members of one role, the earliest name here counts.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists come from List.of.
enum MemberRole {
  TIME(
      "time timestamp ts datetime measuredat measurementtime observedat observationtime eventtime"
          + " sampletime readingtime sourcetimestamp recordedat timeutc timestampms tsms timems"
          + " unixtime epoch date createdat receivedat"),
  /** A time only if its value looks like one: {@code t} may as well be a temperature. */
  POSSIBLE_TIME("t dt tst tm at when lastseen lastupdated updated created"),
  NETWORK("network networkid networkname"),
  DEVICE(
      "device deviceid devicename devid deveui entityid station stationid stationname node nodeid"
          + " meter meterid asset assetid machine machineid thingname thingid logger loggerid chipid esp8266id"),
  /** A part of a device. */
  SENSOR("sensor sensorid sensorname probe probeid tag tagname tagid point pointid"),
  /** Names the device if nothing better does. */
  IDENTIFIER("id serial serialnumber sn mac uid imei room location clientid host"),
  /** Says what a {@link #VALUE} beside it measures. Without one, {@code name} names the device. */
  QUANTITY(
      "name metric measurement measurementid quantity parameter variable field key property valuetype type channel"),
  VALUE("value v val reading measurementvalue doublevalue"),
  UNIT("unit units uom"),
  /** Holds readings, and adds nothing to their names. */
  CONTAINER(
      "data values payload readings measurements fields telemetry metrics sensors devices stations"
          + " state reported object body params properties message decoded rows items records"
          + " results events samples points entries channels current"),
  /** Describes the message or its sender, and holds no readings. */
  METADATA(
      "meta metadata header headers tags labels info context source gateway gateways wifi gps"
          + " position coordinates geo rxinfo txinfo rxmetadata bytes raw desired config hotspots"),
  /** A frame counter or a measure of the link. */
  DIAGNOSTIC(
      "fcntup fcntdn fcntdown fport frame packet framecounter framecount framecnt counter cnt msgcount"
          + " signal signalstrength txpower datarate spreadingfactor spfact"),
  /** A number that describes the device or the message. */
  PROPERTY(
      "lat latitude lon lng longitude alt altitude elevation version specversion firmware fw port dr sf model"
          + " status statuscode err error errorcode code interval heap freeheap"
          + " long alias payloadsize networkaddress dataformat datatype timezone"),
  OTHER("");

  private static final Set<String> DIAGNOSTIC_WORDS =
      Set.of(
          "rssi",
          "snr",
          "lsnr",
          "lqi",
          "rsrp",
          "rsrq",
          "sinr",
          "linkquality",
          "fcnt",
          "seq",
          "seqno",
          "sequence",
          "uptime");
  private static final Pattern DIAGNOSTIC_PHRASE =
      Pattern.compile(
          "(.* )?((frame|packet|pkt|msg|message|uplink|downlink|tx|rx|boot|f) (count|counter|cnt|no|nr|num|number|index)"
              + "|signal (strength|quality|level|dbm?|percent)|(wifi|gsm|lte|radio) signal|link quality)( .*)?");
  private static final Set<String> OTHER_EVENTS =
      Set.of(
          "boot",
          "build",
          "calibrated",
          "calibration",
          "expires",
          "expiry",
          "installed",
          "next",
          "reset",
          "since",
          "sunrise",
          "sunset");
  private static final Set<String> TIME_WORDS =
      Set.of("time", "timestamp", "ts", "at", "date", "datetime", "epoch", "unix", "utc");
  private static final Set<String> ID_ENDINGS =
      Set.of("id", "ids", "eui", "uuid", "serial", "version");
  private static final Set<String> SENDER_ENDINGS =
      Set.of("id", "eui", "serial", "addr", "address", "src", "from", "sender");
  private static final Map<String, MemberRole> BY_NAME = new HashMap<>();
  private static final NameCache<MemberRole> SEEN = new NameCache<>(MemberRole::classify);

  static {
    for (MemberRole role : values()) {
      role.names.forEach(name -> BY_NAME.put(name, role));
    }
  }

  private final List<String> names;

  MemberRole(String names) {
    this.names = List.of(names.split(" "));
  }

  static MemberRole of(String name) {
    return SEEN.get(name);
  }

  boolean mayHoldReadings() {
    return this == OTHER || this == VALUE || this == CONTAINER;
  }

  private static MemberRole classify(String name) {
    if (name.startsWith("__")) {
      return METADATA; // Debezium's additions to a flattened row.
    }
    List<String> words = words(name);
    MemberRole role = BY_NAME.get(String.join("", words));
    if (role != null) {
      return role;
    }
    String last = words.get(words.size() - 1);
    if (isDiagnostic(words)) {
      return DIAGNOSTIC;
    }
    if (ID_ENDINGS.contains(last)) {
      return PROPERTY;
    }
    return Collections.disjoint(words, TIME_WORDS) ? OTHER : POSSIBLE_TIME;
  }

  private static boolean isDiagnostic(List<String> words) {
    return !Collections.disjoint(words, DIAGNOSTIC_WORDS)
        || DIAGNOSTIC_PHRASE.matcher(String.join(" ", words)).matches();
  }

  /** Whether a member of this name may well say who sent a message. */
  static boolean namesSender(String name) {
    MemberRole role = of(name);
    List<String> words = words(name);
    return role == DEVICE
        || role == SENSOR
        || role == IDENTIFIER
        || SENDER_ENDINGS.contains(words.get(words.size() - 1));
  }

  /** Whether a time of this name is that of something else than the reading. */
  static boolean namesOtherEvent(String name) {
    return !Collections.disjoint(words(name), OTHER_EVENTS);
  }

  /** Whether a name is one of this role's own, and was not guessed from a part or a value. */
  boolean lists(String name) {
    return rank(name) < names.size();
  }

  /** The place of a name in this role's order of preference. */
  int rank(String name) {
    int rank = names.indexOf(String.join("", words(name)));
    return rank < 0 ? names.size() : rank;
  }

  /** The words of snake_case, kebab-case or camelCase. */
  private static List<String> words(String name) {
    List<String> words = new ArrayList<>(3);
    int start = 0;
    for (int i = 0; i <= name.length(); i++) {
      boolean separator = i == name.length() || !Character.isLetterOrDigit(name.charAt(i));
      if (separator
          || (i > start
              && Character.isUpperCase(name.charAt(i))
              && Character.isLowerCase(name.charAt(i - 1)))) {
        if (i > start) {
          words.add(name.substring(start, i).toLowerCase(Locale.ROOT));
        }
        start = separator ? i + 1 : i;
      }
    }
    return words.isEmpty() ? List.of("") : words;
  }
}
