package io.lrss.settings;

import io.lrss.format.Authority;
import java.math.BigDecimal;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parsers for settings' values. Each refusal completes the sentence "The value ...". */
final class ValueParsers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private ValueParsers() {}

  static Function<String, Integer> whole(int least, int most) {
    return text -> {
      double value = isNumber(text) ? Double.parseDouble(text) : Double.NaN;
      require(
          value >= least && value <= most && value == Math.rint(value),
          "must be a whole number from " + least + " to " + most);
      return (int) value;
    };
  }

  static boolean isNumber(String text) {
    return DECIMAL.matcher(text).matches() && Double.isFinite(Double.parseDouble(text));
  }

  static double positive(String text) {
    require(isNumber(text) && Double.parseDouble(text) > 0, "must be a number above 0");
    return Double.parseDouble(text);
  }

  static double notNegative(String text) {
    require(isNumber(text) && Double.parseDouble(text) >= 0, "must be a number from 0 up");
    return Double.parseDouble(text);
  }

  static List<String> words(String text) {
    return text.isEmpty() ? List.of() : Arrays.stream(text.split(",")).map(String::strip).toList();
  }

  static List<Double> numbers(String text) {
    require(
        words(text).stream().allMatch(ValueParsers::isNumber),
        "must be numbers with commas between");
    return words(text).stream().map(Double::valueOf).toList();
  }

  static Function<String, Duration> duration(Duration least, Duration most) {
    return text -> {
      Duration value = Durations.parse(text);
      require(
          value.compareTo(least) >= 0 && value.compareTo(most) <= 0,
          "must be from " + Durations.format(least) + " to " + Durations.format(most));
      return value;
    };
  }

  static boolean onOrOff(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "on", "yes", "1" -> true;
      case "false", "off", "no", "0" -> false;
      default -> throw new IllegalArgumentException("must be true or false");
    };
  }

  static <E extends Enum<E>> Function<String, E> oneOf(Class<E> type) {
    return text -> {
      for (E choice : type.getEnumConstants()) {
        if (spell(choice).equalsIgnoreCase(text)) {
          return choice;
        }
      }
      throw new IllegalArgumentException("must be one of " + choices(type));
    };
  }

  static String choices(Class<? extends Enum<?>> type) {
    return Arrays.stream(type.getEnumConstants())
        .map(ValueParsers::spell)
        .collect(Collectors.joining(", "));
  }

  /** A refusal never quotes the text, which may hold a password. */
  static Function<String, URI> url(String... schemes) {
    String rule =
        "must be "
            + schemes[0]
            + "://HOST:PORT or "
            + schemes[1]
            + "://HOST:PORT, with any odd character of a password written as %XX";
    return text -> {
      try {
        URI url = new URI(text);
        require(
            List.of(schemes).contains(String.valueOf(url.getScheme()))
                && Authority.of(url).filter(server -> server.port() <= 65535).isPresent()
                && url.getRawQuery() == null
                && url.getRawFragment() == null,
            rule);
        return url;
      } catch (URISyntaxException e) {
        throw new IllegalArgumentException(rule);
      }
    };
  }

  static Function<String, String> matching(String regex, String rule) {
    return text -> {
      require(text.matches(regex), rule);
      return text;
    };
  }

  /** Gives nothing for one word, such as "auto", and the parser's value otherwise. */
  static <T> Function<String, Optional<T>> unless(String word, Function<String, T> parser) {
    return text -> {
      try {
        return word.equalsIgnoreCase(text) ? Optional.empty() : Optional.of(parser.apply(text));
      } catch (IllegalArgumentException e) {
        throw word.isEmpty() ? e : new IllegalArgumentException(e.getMessage() + ", or " + word, e);
      }
    };
  }

  /** A value as a user would write it. */
  static String spell(Object value) {
    if (value instanceof Enum<?> choice) {
      return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
    if (value instanceof Double number) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value instanceof Duration duration ? Durations.format(duration) : value.toString();
  }

  static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}
