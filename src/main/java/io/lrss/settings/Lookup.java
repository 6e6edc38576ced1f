package io.lrss.settings;

import java.util.Map;

/** The values that hold for one network, or for all: its own, then the shared, then the default. */
record Lookup(Map<String, String> own, Map<String, String> shared) {
  <T> T get(Setting<T> setting) {
    String name = setting.name();
    String text = own.getOrDefault(name, shared.getOrDefault(name, setting.fallback()));
    return setting.parser().apply(text);
  }

  boolean isGiven(Setting<?> setting) {
    return own.containsKey(setting.name()) || shared.containsKey(setting.name());
  }
}
