package io.lrss.pipeline;

import io.lrss.format.Excerpt;
import io.lrss.settings.Settings;
import io.lrss.solver.GlLrss;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides how many sensors each network of one task may have in its heap. It goes by the size that
 * a network will reach, worked out from its sensors and its window, and never by the heap in use.
 * So the same readings in the same heap are refused again after a crash.
 */
public final class Admission {
  /**
   * The share of the heap for networks and the solver. The rest is Flink's, and the collector's.
   */
  public static final double HEAP_SHARE = 0.62;

  /** What the detectors know of a sensor after their warm-up, live or stored. */
  private static final long BYTES_PER_SENSOR = 5400;

  /** A reading and its part of the warm start. */
  private static final long BYTES_PER_CELL = 16;

  /** While a network is stored, it is there as objects, as sections and as bytes. */
  private static final int COPIES_IN_USE = 3;

  /**
   * A smaller network is never refused. It cannot be what fills a heap, and a great many of them
   * may be short-lived and never reach their full size.
   */
  private static final long SMALL_BYTES = 2 << 20;

  private record Size(int sensors, long bytes, boolean setAside) {}

  private static final Size NONE = new Size(0, 0, false);

  private final Settings settings;
  private final long room;
  private final boolean stateOnHeap;
  private final String remedy;
  private final Map<String, Size> sizes = new HashMap<>();

  /** For each network that is not small, what a step takes beside the state of all. */
  private final Map<String, Long> working = new HashMap<>();

  private long total;

  /**
   * An admission with no network yet.
   *
   * @param heap the task's part of the heap, in bytes
   * @param stateOnHeap whether networks take heap between their steps too
   * @param remedy how the user gives the task more
   */
  public Admission(Settings settings, long heap, boolean stateOnHeap, String remedy) {
    this.settings = settings;
    this.stateOnHeap = stateOnHeap;
    this.remedy = remedy;
    room = (long) (heap * HEAP_SHARE);
  }

  /** The most heap that a step of such a network takes, beside the network's state. */
  public static long workspaceBytes(int sensors, int window) {
    return GlLrss.workspaceBytes(sensors, window) + (long) Double.BYTES * sensors * window;
  }

  /**
   * Takes a network from a checkpoint, and says whether it may go on. Only its own size counts, or
   * smaller networks that came after it would stop it at the next restart.
   */
  public boolean restore(String network, int sensors) {
    long bytes = bytes(network, sensors);
    boolean fits =
        bytes <= SMALL_BYTES || working(network, sensors) + (stateOnHeap ? bytes : 0) <= room;
    put(network, new Size(sensors, bytes, !fits));
    return fits;
  }

  /** Why a network may not have so many sensors, or null if it may. */
  public @Nullable String refusal(String network, int sensors) {
    Size now = sizes.getOrDefault(network, NONE);
    if (now.setAside) {
      return "network %s is set aside, as its %d sensors do not fit the heap. It goes on after a restart with more: %s"
          .formatted(Excerpt.of(network), now.sensors, remedy);
    }
    if (sensors <= now.sensors || fits(network, sensors, total - now.bytes)) {
      return null;
    }
    return "network %s does not fit the heap, and readings with further sensors are rejected. Split it, shorten its --window, or %s"
        .formatted(Excerpt.of(network), remedy);
  }

  private boolean fits(String network, int sensors, long others) {
    long bytes = bytes(network, sensors);
    if (bytes <= SMALL_BYTES) {
      return true;
    }
    long own = working(network, sensors);
    return stateOnHeap
        ? others + bytes + working.values().stream().reduce(own, Math::max) <= room
        : own <= room;
  }

  /** Notes how many sensors a network has now. */
  public void resize(String network, int sensors) {
    Size now = sizes.getOrDefault(network, NONE);
    if (sensors != now.sensors && !now.setAside) {
      put(network, new Size(sensors, bytes(network, sensors), false));
    }
  }

  /** Frees the room of a network that has ended. */
  public void remove(String network) {
    total -= sizes.getOrDefault(network, NONE).bytes;
    sizes.remove(network);
    working.remove(network);
  }

  private void put(String network, Size size) {
    remove(network);
    sizes.put(network, size);
    total += size.bytes;
    if (size.bytes > SMALL_BYTES && !size.setAside) {
      working.put(network, working(network, size.sensors));
    }
  }

  private long bytes(String network, int sensors) {
    return sensors * (BYTES_PER_SENSOR + BYTES_PER_CELL * settings.windowSteps(network));
  }

  private long working(String network, int sensors) {
    return workspaceBytes(sensors, settings.windowSteps(network))
        + COPIES_IN_USE * bytes(network, sensors);
  }
}
