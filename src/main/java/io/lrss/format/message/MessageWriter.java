package io.lrss.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import io.lrss.format.Excerpt;
import io.lrss.format.message.JsonBuffer.Part;
import io.lrss.network.Alert;
import io.lrss.network.DenoisedStep;
import io.lrss.network.GraphResult;
import io.lrss.network.Reading;
import io.lrss.network.Rejection;
import io.lrss.solver.Graph;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Writes the output messages, each within a size limit. An id is made from its record alone, so it
 * is the same when the record is sent again. Use one writer per thread.
 */
public final class MessageWriter {
  /** Below Kafka's default limit of 1 MiB, with room for the key and the record's framing. */
  public static final int MAX_BYTES = 1_000_000;

  private static final SerializableString ID = new SerializedString("id");
  private static final SerializableString STATUS = new SerializedString("status");
  private static final SerializableString SOURCE = new SerializedString("source");
  private static final SerializableString TARGET = new SerializedString("target");
  private static final SerializableString WEIGHT = new SerializedString("weight");
  // Upper bounds on the bytes that an item takes beside its names.
  private static final int NODE_BYTES = 28;
  private static final int EDGE_BYTES = 50;
  private static final int VALUE_BYTES = 29;
  private static final int SENTENCE_LENGTH = 4000;

  /** The bytes of a graph's nodes and edges. */
  private record Written(List<GraphResult.Node> nodes, byte[] members) {}

  private final JsonBuffer buffer;

  /** A network publishes one graph for several steps, and its edges are most of all output. */
  private final Map<Graph, Written> written = new WeakHashMap<>();

  /** For a broker's default limit. */
  public MessageWriter() {
    this(MAX_BYTES);
  }

  /** For messages of at most so many bytes. */
  public MessageWriter(int maxBytes) {
    buffer = new JsonBuffer(maxBytes);
  }

  /** A graph in node-link form: one message, or several that share out its nodes and edges. */
  public List<byte[]> graph(GraphResult result) {
    Written before = written.get(result.graph());
    if (before == null || !before.nodes.equals(result.nodes())) {
      return newGraph(result);
    }
    return List.of(
        buffer.object(
            out -> {
              head(out, "graph", result.network(), result.time(), Part.WHOLE);
              window(out, result);
              buffer.repeat(out, before.members);
              diagnostics(out, result);
            }));
  }

  private List<byte[]> newGraph(GraphResult result) {
    Graph graph = result.graph();
    int nodes = result.nodes().size();
    SerializedString[] names = new SerializedString[nodes];
    for (int i = 0; i < nodes; i++) {
      names[i] = new SerializedString(result.nodes().get(i).id());
    }
    return buffer.parts(
        nodes + graph.edges(),
        i ->
            i < nodes
                ? NODE_BYTES + size(names[i])
                : EDGE_BYTES
                    + size(names[graph.source(i - nodes)])
                    + size(names[graph.target(i - nodes)]),
        (out, part) -> {
          head(out, "graph", result.network(), result.time(), part);
          window(out, result);
          int start = buffer.position(out);
          nodes(out, result.nodes(), names, part.from(), Math.min(part.to(), nodes));
          edges(out, graph, names, Math.max(part.from() - nodes, 0), part.to() - nodes);
          if (part.count() == 1) {
            written.put(graph, new Written(result.nodes(), buffer.since(out, start)));
          }
          diagnostics(out, result);
        });
  }

  private static void window(JsonGenerator out, GraphResult result) throws IOException {
    out.writeObjectFieldStart("window");
    out.writeStringField("from", result.from().toString());
    out.writeStringField("to", result.time().toString());
    out.writeNumberField("steps", result.steps());
    out.writeNumberField("fullSteps", result.fullSteps());
    out.writeEndObject();
    out.writeBooleanField("directed", false);
    out.writeBooleanField("multigraph", false);
  }

  private static void nodes(
      JsonGenerator out, List<GraphResult.Node> nodes, SerializedString[] names, int from, int to)
      throws IOException {
    out.writeArrayFieldStart("nodes");
    for (int i = from; i < to; i++) {
      out.writeStartObject();
      out.writeFieldName(ID);
      out.writeString(names[i]);
      out.writeFieldName(STATUS);
      out.writeString(
          switch (nodes.get(i).status()) {
            case ACTIVE -> "active";
            case SILENT -> "silent";
            case STUCK -> "stuck";
          });
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private static void edges(
      JsonGenerator out, Graph graph, SerializedString[] names, int from, int to)
      throws IOException {
    out.writeArrayFieldStart("edges");
    for (int e = from; e < to; e++) {
      out.writeStartObject();
      out.writeFieldName(SOURCE);
      out.writeString(names[graph.source(e)]);
      out.writeFieldName(TARGET);
      out.writeString(names[graph.target(e)]);
      out.writeFieldName(WEIGHT);
      // Seven digits are more than a window can tell, and weights are most of the traffic.
      out.writeNumber(Math.max((float) graph.weight(e), Float.MIN_NORMAL));
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private static void diagnostics(JsonGenerator out, GraphResult result) throws IOException {
    out.writeObjectFieldStart("parameters");
    number(out, "alpha", result.parameters().alpha());
    number(out, "beta", result.parameters().beta());
    number(out, "gamma", result.parameters().gamma());
    number(out, "noise", result.parameters().noise());
    out.writeBooleanField("refit", result.parameters().refit());
    out.writeEndObject();
    out.writeObjectFieldStart("solver");
    out.writeBooleanField("warm", result.solver().warm());
    out.writeNumberField("iterations", result.solver().iterations());
    out.writeBooleanField("converged", result.solver().converged());
    out.writeNumberField("rank", result.solver().rank());
    out.writeEndObject();
    out.writeObjectFieldStart("change");
    number(out, "score", result.change().score());
    number(out, "threshold", result.change().threshold());
    number(out, "warmUp", result.change().warmUp());
    out.writeEndObject();
  }

  /** A denoised step: one message, or several that share out its sensors. Each is a reading. */
  public List<byte[]> denoised(DenoisedStep step) {
    int filled = step.sensors().size();
    SerializedString[] names =
        encode(
            step.unfilled().isEmpty()
                ? step.sensors()
                : Stream.concat(step.sensors().stream(), step.unfilled().stream()).toList());
    return buffer.parts(
        names.length,
        i ->
            2 * (size(names[i]) + VALUE_BYTES)
                + (i < filled && step.imputed()[i] ? 2 * size(names[i]) + 3 + VALUE_BYTES : 0)
                + (i < filled && !Double.isNaN(step.expected()[i])
                    ? 2 * (size(names[i]) + VALUE_BYTES)
                    : 0)
                + qualityBytes(step, i, names[i]),
        (out, all) -> {
          Part part = new Part(all.number(), all.count(), all.from(), Math.min(all.to(), filled));
          head(out, "denoised", step.network(), step.time(), part);
          values(out, "values", names, step.values(), part);
          out.writeArrayFieldStart("imputed");
          for (int i = part.from(); i < part.to(); i++) {
            if (step.imputed()[i]) {
              out.writeString(names[i]);
            }
          }
          out.writeEndArray();
          present(out, "error", names, step.error(), part);
          present(out, "expected", names, step.expected(), part);
          present(out, "expectedError", names, step.expectedError(), part);
          out.writeObjectFieldStart("raw");
          for (int i = all.from(); i < all.to(); i++) {
            if (i < filled || !Double.isNaN(step.raw()[i])) {
              out.writeFieldName(names[i]);
              number(out, step.raw()[i]);
            }
          }
          out.writeEndObject();
          quality(out, step, names, all);
        });
  }

  private static int qualityBytes(DenoisedStep step, int sensor, SerializedString name) {
    String incident = step.incidents()[sensor];
    return (step.flags()[sensor] == DenoisedStep.Flag.GOOD ? 0 : 2 * (size(name) + VALUE_BYTES))
        + (incident == null ? 0 : size(name) + 6 + size(new SerializedString(incident)));
  }

  private static void quality(
      JsonGenerator out, DenoisedStep step, SerializedString[] names, Part part)
      throws IOException {
    out.writeObjectFieldStart("flags");
    for (int i = part.from(); i < part.to(); i++) {
      if (step.flags()[i] != DenoisedStep.Flag.GOOD) {
        out.writeFieldName(names[i]);
        out.writeNumber(step.flags()[i].code());
      }
    }
    out.writeEndObject();
    texts(out, "reasons", names, step.reasons(), part);
    texts(out, "incidents", names, step.incidents(), part);
  }

  private static void texts(
      JsonGenerator out,
      String member,
      SerializedString[] names,
      @Nullable String[] texts,
      Part part)
      throws IOException {
    out.writeObjectFieldStart(member);
    for (int i = part.from(); i < part.to(); i++) {
      if (texts[i] != null) {
        out.writeFieldName(names[i]);
        out.writeString(texts[i]);
      }
    }
    out.writeEndObject();
  }

  /** A reading in our JSON: one message, or several partial vectors. */
  public List<byte[]> reading(Reading reading) {
    SerializedString[] names = encode(reading.sensors());
    return buffer.parts(
        names.length,
        i -> size(names[i]) + VALUE_BYTES,
        (out, part) -> {
          out.writeStringField("network", reading.network());
          out.writeStringField("time", reading.time().toString());
          values(out, "values", names, reading.values(), part);
        });
  }

  /** An alert. One that is too large leaves out its least affected sensors, and says how many. */
  public byte[] alert(Alert alert) {
    for (int kept = alert.sensors().size(); ; kept /= 2) {
      List<Alert.Affected> sensors = alert.sensors().subList(0, kept);
      byte[] message = buffer.object(out -> alert(out, alert, sensors));
      if (message.length <= buffer.maxBytes() || kept == 0) {
        return message;
      }
    }
  }

  private static void alert(JsonGenerator out, Alert alert, List<Alert.Affected> sensors)
      throws IOException {
    out.writeStringField("id", alert.incident() + "/" + code(alert.status()));
    out.writeStringField("incident", alert.incident());
    out.writeStringField("network", alert.network());
    out.writeStringField("kind", code(alert.kind()));
    out.writeStringField("status", code(alert.status()));
    out.writeStringField("time", alert.time().toString());
    out.writeStringField("since", alert.since().toString());
    number(out, "score", alert.score());
    out.writeArrayFieldStart("sensors");
    for (Alert.Affected sensor : sensors) {
      out.writeStartObject();
      out.writeStringField("id", sensor.id());
      number(out, "score", sensor.score());
      if (alert.kind().isFault()) {
        number(out, "size", sensor.size());
        strings(out, "neighbours", sensor.neighbours());
        if (Double.isFinite(sensor.about())) {
          number(out, "about", sensor.about());
        }
      } else {
        strings(out, "lost", sensor.lost());
        strings(out, "gained", sensor.gained());
        if (sensor.formerly() != null) {
          out.writeStringField("formerly", sensor.formerly());
        }
      }
      out.writeEndObject();
    }
    out.writeEndArray();
    if (sensors.size() < alert.sensors().size()) {
      out.writeNumberField("omitted", alert.sensors().size() - sensors.size());
    }
    out.writeStringField("summary", Excerpt.plain(alert.summary(), SENTENCE_LENGTH));
    if (alert.intermittent()) {
      out.writeBooleanField("intermittent", true);
    }
    if (alert.swap()) {
      out.writeBooleanField("swap", true);
    }
    if (alert.outcome() != null) {
      out.writeStringField("outcome", code(alert.outcome()));
    }
    if (alert.until() != null) {
      out.writeStringField("until", alert.until().toString());
    }
    if (alert.note() != null) {
      out.writeStringField("note", alert.note());
    }
  }

  /** A rejected record. */
  public byte[] rejection(Rejection rejection) {
    // A record with several readings can be rejected once for each, so its place is not enough.
    CRC32 cause = new CRC32();
    cause.update((rejection.network() + "\n" + rejection.detail()).getBytes(UTF_8));
    String id =
        String.join(
            "/",
            rejection.origin().topic(),
            Integer.toString(rejection.origin().partition()),
            Long.toString(rejection.origin().offset()),
            Long.toHexString(cause.getValue()));
    return buffer.object(
        out -> {
          out.writeStringField("id", id);
          out.writeStringField("reason", rejection.reason().code());
          out.writeStringField("detail", Excerpt.plain(rejection.detail(), SENTENCE_LENGTH));
          if (rejection.network() != null) {
            out.writeStringField("network", rejection.network());
          }
          out.writeStringField("topic", rejection.origin().topic());
          out.writeNumberField("partition", rejection.origin().partition());
          out.writeNumberField("offset", rejection.origin().offset());
          out.writeStringField("payload", rejection.payload());
        });
  }

  private static void head(JsonGenerator out, String kind, String network, Instant at, Part part)
      throws IOException {
    String time = at.toString();
    String id = network + "/" + kind + "/" + time;
    out.writeStringField("id", part.count() == 1 ? id : id + "/" + part.number());
    out.writeStringField("network", network);
    out.writeStringField("time", time);
    if (part.count() > 1) {
      out.writeNumberField("part", part.number());
      out.writeNumberField("parts", part.count());
    }
  }

  private static void values(
      JsonGenerator out, String member, SerializedString[] names, double[] values, Part part)
      throws IOException {
    out.writeObjectFieldStart(member);
    for (int i = part.from(); i < part.to(); i++) {
      out.writeFieldName(names[i]);
      number(out, values[i]);
    }
    out.writeEndObject();
  }

  /** As {@link #values}, for only the sensors that have one. */
  private static void present(
      JsonGenerator out, String member, SerializedString[] names, double[] values, Part part)
      throws IOException {
    out.writeObjectFieldStart(member);
    for (int i = part.from(); i < part.to(); i++) {
      if (Double.isFinite(values[i])) {
        out.writeFieldName(names[i]);
        number(out, values[i]);
      }
    }
    out.writeEndObject();
  }

  private static void strings(JsonGenerator out, String member, List<String> texts)
      throws IOException {
    out.writeArrayFieldStart(member);
    for (String text : texts) {
      out.writeString(text);
    }
    out.writeEndArray();
  }

  private static void number(JsonGenerator out, String member, double value) throws IOException {
    out.writeFieldName(member);
    number(out, value);
  }

  private static void number(JsonGenerator out, double value) throws IOException {
    if (Double.isFinite(value)) {
      out.writeNumber(value);
    } else {
      out.writeNull();
    }
  }

  /** Escapes each name once, however often a message repeats it. */
  private static SerializedString[] encode(List<String> names) {
    SerializedString[] encoded = new SerializedString[names.size()];
    for (int i = 0; i < encoded.length; i++) {
      encoded[i] = new SerializedString(names.get(i));
    }
    return encoded;
  }

  private static int size(SerializedString name) {
    return name.asQuotedUTF8().length;
  }

  private static String code(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
