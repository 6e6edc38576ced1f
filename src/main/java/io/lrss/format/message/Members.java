package io.lrss.format.message;

import static io.lrss.format.message.MemberRole.DEVICE;
import static io.lrss.format.message.MemberRole.METADATA;
import static io.lrss.format.message.MemberRole.NETWORK;
import static io.lrss.format.message.MemberRole.OTHER;
import static io.lrss.format.message.MemberRole.POSSIBLE_TIME;
import static io.lrss.format.message.MemberRole.PROPERTY;
import static io.lrss.format.message.MemberRole.QUANTITY;
import static io.lrss.format.message.MemberRole.SENSOR;
import static io.lrss.format.message.MemberRole.TIME;
import static io.lrss.format.message.MemberRole.VALUE;

import com.fasterxml.jackson.databind.JsonNode;
import io.lrss.format.Stamp;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The members of one object by their roles, with those of the objects that describe it. */
final class Members {
  // The years 2001 to 2100, in seconds.
  private static final double MIN_EPOCH_SECONDS = 1e9;
  private static final double MAX_EPOCH_SECONDS = 4.1e9;
  private static final Pattern UUID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){4}\\p{XDigit}{8}");

  /**
   * One member.
   *
   * @param holder the member of the object that holds it; null for the object's own
   */
  record Member(@Nullable String holder, String name, JsonNode value, MemberRole role) {
    String path(String parent) {
      return MessagePath.append(holder == null ? parent : MessagePath.append(parent, holder), name);
    }
  }

  private final List<Member> own = new ArrayList<>();
  private final Map<MemberRole, Member> best = new EnumMap<>(MemberRole.class);

  Members(JsonNode object) {
    this(object, false);
  }

  Members(JsonNode object, boolean ignoreId) {
    for (Map.Entry<String, JsonNode> entry : object.properties()) {
      Member member = member(null, entry);
      if (!(ignoreId && member.name().equals("id"))) {
        own.add(member);
        offer(member);
      }
    }
    for (Member holder : own) {
      boolean isSender = holder.role() == DEVICE || holder.role() == SENSOR;
      if (isSender || (holder.role() == METADATA && !holder.name().startsWith("gateway"))) {
        for (Map.Entry<String, JsonNode> entry : holder.value().properties()) {
          Member inner = member(holder.name(), entry);
          if (isSender && List.of("id", "name").contains(inner.name())) {
            offer(new Member(holder.name(), inner.name(), inner.value(), holder.role()));
          } else if (EnumSet.of(TIME, POSSIBLE_TIME, NETWORK, DEVICE, SENSOR)
              .contains(inner.role())) {
            offer(inner);
          }
        }
      }
    }
  }

  private static Member member(@Nullable String holder, Map.Entry<String, JsonNode> entry) {
    MemberRole role = MemberRole.of(entry.getKey());
    JsonNode value =
        role == TIME || role == POSSIBLE_TIME ? Json.plainTime(entry.getValue()) : entry.getValue();
    if (role == POSSIBLE_TIME || (role == OTHER && value.isTextual())) {
      role = (role == POSSIBLE_TIME && isEpoch(value)) || isIsoTime(value) ? POSSIBLE_TIME : OTHER;
      role = role == POSSIBLE_TIME && MemberRole.namesOtherEvent(entry.getKey()) ? PROPERTY : role;
    } else if (role.compareTo(DEVICE) >= 0
        && role.compareTo(QUANTITY) <= 0
        && value.isFloatingPointNumber()) {
      role = OTHER; // As in "meter": 1204.5.
    }
    return new Member(holder, entry.getKey(), value, role);
  }

  private void offer(Member member) {
    MemberRole role = member.role();
    JsonNode value = member.value();
    boolean usable = role == VALUE || value.isNumber() || !value.asText("").isBlank();
    Member before = best.get(role);
    if (usable
        && !value.isBoolean()
        && (before == null
            || (Objects.equals(before.holder(), member.holder())
                && role.rank(member.name()) < role.rank(before.name())))) {
      best.put(role, member);
    }
  }

  static boolean isUuid(String text) {
    return text.length() == 36 && UUID.matcher(text).matches();
  }

  /** Whether a value looks like a recent time. */
  static boolean isTime(JsonNode value) {
    return isEpoch(value) || isIsoTime(value);
  }

  private static boolean isEpoch(JsonNode value) {
    double seconds = Json.value(value).orElse(0);
    for (int unit = 0; unit < 3 && seconds > MAX_EPOCH_SECONDS; unit++) {
      seconds /= 1000;
    }
    return seconds > MIN_EPOCH_SECONDS && seconds < MAX_EPOCH_SECONDS;
  }

  private static boolean isIsoTime(JsonNode value) {
    return value.isTextual()
        && value.textValue().contains(":")
        && Stamp.parseIso(value.textValue()) != null;
  }

  List<Member> all() {
    return own;
  }

  /** The preferred member of the first of these roles that has one. */
  @Nullable Member find(MemberRole... roles) {
    for (MemberRole role : roles) {
      if (best.containsKey(role)) {
        return best.get(role);
      }
    }
    return null;
  }
}
