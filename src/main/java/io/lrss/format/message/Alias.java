package io.lrss.format.message;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What tells a sensor apart where the start of its field's name cannot be relied on.
 *
 * @param replaces how many characters of the field it stands for
 * @param defines see {@link Identity#definesAlias}
 */
record Alias(String text, int replaces, boolean defines) {
  private static final Pattern DATA_TYPE =
      Pattern.compile("(?i)u?int\\d*|float|double|boolean|string|\\d+");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,20}");
  private static final Pattern SLOT_NUMBER = Pattern.compile("[-_:#]\\d{1,3}$");
  private static final int MAX_COMPARED_SLOTS = 64;

  /**
   * The number by which a sender refers to a metric once it has named it, as in Sparkplug; or null.
   */
  static @Nullable String numberOf(JsonNode metric, Members members) {
    JsonNode alias = metric.get("alias");
    return alias != null
            && NUMBER.matcher(alias.asText()).matches()
            && members.find(MemberRole.VALUE) != null
            && members.find(MemberRole.DEVICE, MemberRole.SENSOR, MemberRole.IDENTIFIER) == null
        ? alias.asText()
        : null;
  }

  /**
   * Whether a member beside such a number says how the value is encoded, and not what it measures.
   */
  static boolean isDataType(Members.Member quantity) {
    return quantity.name().toLowerCase(Locale.ROOT).endsWith("type")
        && DATA_TYPE.matcher(quantity.value().asText()).matches();
  }

  /**
   * For a probe with an id of its own in a member such as "DS18B20-2". If other probes fill like
   * slots beside it, they move up when one drops out, so the slot's number tells nothing.
   */
  static Alias ofProbe(String prefix, Members.Member id, JsonNode parent) {
    String stem = SLOT_NUMBER.matcher(prefix).replaceFirst("");
    String kind = stem.substring(stem.lastIndexOf('/') + 1);
    boolean moves = stem.length() < prefix.length() && eachSlotHasItsOwn(parent, kind, id.name());
    return new Alias(moves ? stem : prefix, prefix.length(), false);
  }

  /** Slots that share an id are the channels of one device. */
  private static boolean eachSlotHasItsOwn(JsonNode parent, String kind, String id) {
    Set<JsonNode> ids = new HashSet<>();
    return parent.size() <= MAX_COMPARED_SLOTS
        && parent
            .propertyStream()
            .filter(slot -> slot.getKey().startsWith(kind))
            .allMatch(slot -> ids.add(slot.getValue().path(id)))
        && ids.size() > 1;
  }

  /** The same for every message of one sensor. */
  String key(@Nullable String device, String field) {
    return Objects.requireNonNullElse(device, "") + "/" + text + field.substring(replaces);
  }
}
