package io.lrss.network;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a person knows of a sensor, and its readings cannot tell.
 *
 * @param network null for every network
 * @param sensor a pattern of ids; for {@link Action#RENAME}, one id
 * @param time from when it holds; null for now, on the network's clock
 * @param end the first time after {@link Action#MAINTENANCE}; null for the other actions
 * @param to the new id of a {@link Action#RENAME}; null for the other actions
 */
public record Annotation(
    @Nullable String network,
    String sensor,
    Action action,
    @Nullable Instant time,
    @Nullable Instant end,
    @Nullable String to,
    @Nullable String note) {

  /** Characters in a note. */
  public static final int NOTE_LENGTH = 2000;

  /** What is said of the sensor. */
  public enum Action {
    /** It is right from now on, and is learned anew. */
    ACCEPT,
    /** It was never wrong, and those readings are trusted. */
    DISMISS,
    /** Until the end, its readings are flagged and not learned from, and it raises nothing. */
    MAINTENANCE,
    /** It goes on under another id. */
    RENAME,
    /** It is forgotten. */
    REMOVE;

    /** The action as people and messages spell it. */
    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Refuses one that cannot be carried out, with an {@link IllegalArgumentException} that says why.
   */
  public Annotation {
    requireName("sensor", sensor);
    require(
        note == null || note.length() <= NOTE_LENGTH,
        "the note is longer than " + NOTE_LENGTH + " characters");
    require(action != Action.MAINTENANCE || end != null, "maintenance needs an end");
    require(action == Action.MAINTENANCE || end == null, "only maintenance has an end");
    require(time == null || end == null || end.isAfter(time), "the end must be after the time");
    require(action != Action.RENAME || to != null, "rename needs the new id, in to");
    if (to != null) {
      require(action == Action.RENAME, "only rename has a new id in to");
      require(!to.equals(sensor), "the new id is the same as the old one");
      requireName("new id", to);
    }
  }

  /** Whether it is about the sensor with this id. */
  public boolean matches(String id) {
    // An id may itself hold a star.
    return sensor.equals(id) || (action != Action.RENAME && IdPattern.matches(sensor, id));
  }

  /** Whether it removes the whole network. */
  public boolean removesNetwork() {
    return action == Action.REMOVE && sensor.equals("*");
  }

  private static void requireName(String what, String name) {
    require(!name.isBlank(), "the " + what + " is empty");
    require(
        name.length() <= Limits.NAME_LENGTH,
        "the " + what + " is longer than " + Limits.NAME_LENGTH + " characters");
  }

  private static void require(boolean holds, String cause) {
    if (!holds) {
      throw new IllegalArgumentException(cause);
    }
  }
}
