package io.lrss.bench;

import io.lrss.network.Results;
import io.lrss.network.Step;
import io.lrss.network.window.NetworkTracker;
import io.lrss.network.window.StateSink;
import io.lrss.settings.Settings;
import io.lrss.solver.GlLrss;
import io.lrss.solver.SolverSettings;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Like {@link BuildDriver}, and apart from it since release 0.2.0 brings its own of that name. */
public final class StateDriver {
  private StateDriver() {}

  /** The bytes that a network has in its state after these steps, with default settings. */
  public static long[] stateBytes(List<String> sensors, List<Instant> times, double[][] values) {
    Map<Object, Integer> stored = new HashMap<>();
    StateSink sink =
        new StateSink() {
          @Override
          public void putColumn(long key, byte[] column) {
            stored.put(key, column.length);
          }

          @Override
          public void removeColumn(long key) {
            stored.remove(key);
          }

          @Override
          public void putHead(byte[] head) {
            stored.put("head", head.length);
          }
        };
    Results discard =
        (Results)
            Proxy.newProxyInstance(
                Results.class.getClassLoader(),
                new Class<?>[] {Results.class},
                (proxy, method, arguments) -> null);
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    NetworkTracker tracker = new NetworkTracker("bench", Settings.DEFAULTS.window("bench"));
    for (int t = 0; t < values.length; t++) {
      tracker.accept(new Step("bench", times.get(t), 0, sensors, values[t]), solver, discard);
    }
    tracker.save(sink);
    return new long[] {stored.values().stream().mapToLong(Integer::longValue).sum()};
  }
}
