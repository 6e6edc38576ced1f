package io.lrss.cli.options;

import io.lrss.format.Excerpt;
import io.lrss.format.InputException;
import io.lrss.settings.Settings;
import io.lrss.table.layout.TableSettings;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin for commands that read tables: what to say where the file does not. */
public final class FileOptions {
  private static final int AFTER_OWN_OPTIONS = 500;

  @Option(
      names = "--time-column",
      order = AFTER_OWN_OPTIONS,
      paramLabel = "NAMES",
      description =
          "The column or columns that hold the time, by name or by position from 1; or none, to"
              + " take the rows as steps.")
  List<String> timeColumns = new ArrayList<>();

  @Option(
      names = "--time-format",
      order = AFTER_OWN_OPTIONS + 1,
      paramLabel = "PATTERN",
      description =
          "A Java date-time pattern, such as 'dd/MM/yyyy HH:mm'. A time split over columns is"
              + " joined with spaces first.")
  @Nullable String timeFormat;

  @Option(
      names = "--columns",
      order = AFTER_OWN_OPTIONS + 2,
      paramLabel = "NAMES",
      description = "Read only these columns as readings.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--sensor-column",
      order = AFTER_OWN_OPTIONS + 3,
      paramLabel = "NAMES",
      description = "In a long table, the column or columns that name the sensor; or none.")
  List<String> sensorColumns = new ArrayList<>();

  @Option(
      names = "--value-column",
      order = AFTER_OWN_OPTIONS + 4,
      paramLabel = "NAMES",
      description = "In a long table, the column or columns that hold the readings.")
  List<String> valueColumns = new ArrayList<>();

  @Option(
      names = "--separator",
      order = AFTER_OWN_OPTIONS + 5,
      paramLabel = "CHAR",
      description = "comma, semicolon, tab, space or any one character.")
  @Nullable String separator;

  @Option(
      names = "--decimal",
      order = AFTER_OWN_OPTIONS + 6,
      paramLabel = "MARK",
      description = "point or comma, for numbers such as 1,234.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      order = AFTER_OWN_OPTIONS + 7,
      paramLabel = "NAME",
      description = "The code page of a file that is not Unicode, such as windows-1251.")
  @Nullable String encoding;

  @Option(
      names = "--sheet",
      order = AFTER_OWN_OPTIONS + 8,
      paramLabel = "NAME",
      description = "The sheet of an Excel workbook, by name or by position from 1.")
  @Nullable String sheet;

  /** These options, with the settings that files share with messages. */
  public TableSettings tableSettings(Settings settings) {
    return new TableSettings(
        List.copyOf(timeColumns),
        timeFormat,
        List.copyOf(columns),
        List.copyOf(sensorColumns),
        List.copyOf(valueColumns),
        separator == null ? null : separator(separator),
        decimal == null ? null : decimal(decimal),
        encoding == null ? null : charset(encoding),
        settings.missing(),
        settings.timeZone().orElse(null),
        settings.messages().epochUnit(),
        settings.messages().flags(),
        sheet,
        settings.messages().networkName(),
        settings.messages().missingByNetwork());
  }

  private static Character separator(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> {
        if (!text.matches("[^\"\r\n]") || text.length() > 1) {
          throw refuse("--separator", text, "comma, semicolon, tab, space or one character");
        }
        yield text.charAt(0);
      }
    };
  }

  private static Character decimal(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "point", "." -> '.';
      case "comma", "," -> ',';
      default -> throw refuse("--decimal", text, "point or comma");
    };
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw refuse("--encoding", name, "the name of an encoding, such as windows-1251");
    }
  }

  private static InputException refuse(String flag, String value, String wanted) {
    return new InputException(flag + " must be " + wanted + ", not " + Excerpt.of(value));
  }
}
