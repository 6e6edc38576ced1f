package io.lrss.format.message;

import io.lrss.format.EpochUnit;
import io.lrss.format.QualityFlags;
import java.net.URI;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read the records of the readings topic.
 *
 * @param networkName the one network of every record; null to let each record name its own
 * @param networkTag the tag, field or header that names the network; null for the format's own way
 * @param sensorTags the tags, fields or headers that name the device; empty for the format's way
 * @param fields the fields to keep; empty for every numeric one
 * @param missing further numbers that mean "no reading"
 * @param missingByNetwork the same, for the networks that have their own
 * @param timeZone for times without an offset
 * @param schemaRegistry it may hold a password: never print it
 * @param avroSchema the text of a schema
 * @param topic the readings topic, after which a schema registry names its subject
 */
public record MessageSettings(
    MessageFormat format,
    @Nullable String networkName,
    @Nullable String networkTag,
    List<String> sensorTags,
    List<String> fields,
    List<Double> missing,
    Map<String, List<Double>> missingByNetwork,
    QualityFlags flags,
    ZoneId timeZone,
    EpochUnit epochUnit,
    MessagePaths paths,
    @Nullable URI schemaRegistry,
    @Nullable String avroSchema,
    String topic) {

  /** Our own JSON, in UTC. */
  public static final MessageSettings DEFAULTS =
      new MessageSettings(
          MessageFormat.JSON,
          null,
          null,
          List.of(),
          List.of(),
          List.of(),
          Map.of(),
          QualityFlags.NONE,
          ZoneOffset.UTC,
          EpochUnit.AUTO,
          MessagePaths.NONE,
          null,
          null,
          "lrss.readings");

  /** Copies the lists. */
  public MessageSettings {
    sensorTags = List.copyOf(sensorTags);
    fields = List.copyOf(fields);
    missing = List.copyOf(missing);
    missingByNetwork = Map.copyOf(missingByNetwork);
  }

  /** A copy with other {@link #paths()}. */
  public MessageSettings withPaths(MessagePaths other) {
    return new MessageSettings(
        format,
        networkName,
        networkTag,
        sensorTags,
        fields,
        missing,
        missingByNetwork,
        flags,
        timeZone,
        epochUnit,
        other,
        schemaRegistry,
        avroSchema,
        topic);
  }
}
