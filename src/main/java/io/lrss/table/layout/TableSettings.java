package io.lrss.table.layout;

import io.lrss.format.EpochUnit;
import io.lrss.format.QualityFlags;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a table. Whatever is null or empty is found from the file. An item of a
 * list of columns is a name, a position from 1, or several of those with commas between.
 *
 * @param timeColumns or the one word "none", to take the rows as steps
 * @param timeFormat a Java date-time pattern for those columns, joined with spaces
 * @param columns the sensors to keep
 * @param sensorColumns of a long table: those that together name the sensor; "none" for a wide one
 * @param valueColumns of a long table
 * @param separator a space stands for any run of blanks
 * @param missing further numbers that mean "no reading"
 * @param timeZone for times without an offset
 * @param sheet of a workbook: its name, or its position from 1
 * @param network the name of the network that several tables make
 * @param missingByNetwork in place of {@code missing}, for the networks that have their own
 */
public record TableSettings(
    List<String> timeColumns,
    @Nullable String timeFormat,
    List<String> columns,
    List<String> sensorColumns,
    List<String> valueColumns,
    @Nullable Character separator,
    @Nullable Character decimal,
    @Nullable Charset encoding,
    List<Double> missing,
    @Nullable ZoneId timeZone,
    EpochUnit epochUnit,
    QualityFlags goodFlags,
    @Nullable String sheet,
    @Nullable String network,
    Map<String, List<Double>> missingByNetwork) {

  /** Find everything from the file. */
  public static final TableSettings DEFAULTS =
      new TableSettings(
          List.of(),
          null,
          List.of(),
          List.of(),
          List.of(),
          null,
          null,
          null,
          List.of(),
          null,
          EpochUnit.AUTO,
          QualityFlags.NONE,
          null,
          null,
          Map.of());

  /** The settings for the tables of one network. */
  public TableSettings of(String name) {
    return new TableSettings(
        timeColumns,
        timeFormat,
        columns,
        sensorColumns,
        valueColumns,
        separator,
        decimal,
        encoding,
        missingByNetwork.getOrDefault(name, missing),
        timeZone,
        epochUnit,
        goodFlags,
        sheet,
        network,
        Map.of());
  }
}
