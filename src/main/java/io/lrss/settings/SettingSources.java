package io.lrss.settings;

import io.lrss.format.InputException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Merges the file, the variables and the flags, and refuses what is wrong by name and place. */
final class SettingSources {
  private static final String CONFIG = "config";
  private static final String CONFIG_VARIABLE = Setting.VARIABLE_PREFIX + "CONFIG";
  private static final Path HERE = Path.of("");

  /** What Kubernetes defines in every pod for a service whose name starts with "lrss". */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(
          "\\w+_SERVICE_(HOST|PORT)\\w*=.*|\\w+_PORT_\\d+_(TCP|UDP)\\w*=.*|\\w+=(tcp|udp)://.*");

  private SettingSources() {}

  static Settings load(Map<String, String> flags, Map<String, String> environment) {
    Map<String, String> shared = new HashMap<>();
    Map<String, Map<String, String>> networks = new HashMap<>();
    String file = flags.getOrDefault(CONFIG, environment.getOrDefault(CONFIG_VARIABLE, ""));
    if (!file.isEmpty()) {
      new ConfigFile(Path.of(file)).readInto(shared, networks);
    }
    new TreeMap<>(environment)
        .forEach(
            (variable, text) -> {
              if (isSetting(variable, text)) {
                Setting<?> setting = Catalog.require("the variable ", variable, Setting::variable);
                shared.put(setting.name(), checked(variable, setting, text, HERE));
              }
            });
    flags.forEach(
        (name, text) -> {
          if (!name.equals(CONFIG)) {
            Setting<?> setting = Catalog.require("", "--" + name, Setting::flag);
            shared.put(name, checked(setting.flag(), setting, text, HERE));
          }
        });
    return new Settings(shared, networks);
  }

  private static boolean isSetting(String variable, String text) {
    return variable.startsWith(Setting.VARIABLE_PREFIX)
        && !variable.equals(CONFIG_VARIABLE)
        && !text.isBlank()
        && !SERVICE_LINK.matcher(variable + "=" + text).matches();
  }

  /** Splits {@code --name value}, {@code --name=value} and bare switches. */
  static Map<String, String> flags(String[] arguments) {
    Map<String, String> flags = new HashMap<>();
    Deque<String> rest = new ArrayDeque<>(Arrays.asList(arguments));
    while (!rest.isEmpty()) {
      String[] parts = rest.pop().split("=", 2);
      String flag = parts[0];
      boolean isSwitch =
          !flag.equals("--" + CONFIG) && Catalog.require("", flag, Setting::flag).isSwitch();
      if (parts.length == 1 && !isSwitch && rest.isEmpty()) {
        throw new InputException(flag + " needs a value");
      }
      flags.put(flag.substring(2), parts.length == 2 ? parts[1] : isSwitch ? "true" : rest.pop());
    }
    return flags;
  }

  /** The text to keep for a value, with any file that it names resolved against a folder. */
  static String checked(String place, Setting<?> setting, String text, Path folder) {
    try {
      String resolved = setting.resolver().apply(text.strip(), folder);
      Objects.requireNonNull(setting.parser().apply(resolved));
      return resolved;
    } catch (IllegalArgumentException e) {
      String shown =
          setting.label().equals("URL") ? text.replaceFirst("(?s)^(\\w+://)?.*@", "$1***@") : text;
      throw new InputException(place + ": '" + shown + "' " + e.getMessage(), e);
    }
  }

  static void requirePerNetwork(String place, Setting<?> setting) {
    if (!setting.group().perNetwork() && !setting.equals(ValueKeys.MISSING)) {
      throw new InputException(
          place + setting.name() + " holds for the whole job and cannot be set for one network");
    }
  }
}
