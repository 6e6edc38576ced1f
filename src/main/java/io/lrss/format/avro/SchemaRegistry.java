package io.lrss.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.lrss.format.Authority;
import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * A client of Confluent's Schema Registry API, which Apicurio, Karapace and Redpanda also speak.
 */
final class SchemaRegistry {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final int MAX_REPLY_BYTES = 2 * AvroSchemas.MAX_LENGTH;
  private static final int MAX_REFERENCES = 100;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The API's codes for a subject, a version or a schema that does not exist. */
  private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);

  /** A schema's type, and its text after those of the schemas that it refers to. */
  record Registered(String type, List<String> texts) {}

  /** A subject's context, as in {@code :.plant:readings-value}. */
  private static final Pattern CONTEXT = Pattern.compile(":\\.[^:]*:");

  /** How registries refuse a subject that lacks the schema, or that the account may not read. */
  private static final Set<Integer> OTHER_SUBJECT = Set.of(400, 403, 404, 422);

  private record Answer(int status, JsonNode body) {}

  private final String base;
  private final @Nullable String credentials;
  private final String subject;

  /** The address may hold a user and a password, which no message shows. */
  SchemaRegistry(URI address, String topic) {
    base = address.toString().replaceFirst("://[^/]*@", "://").replaceFirst("/+$", "");
    credentials = Authority.of(address).orElseThrow().userInfo();
    subject = topic + "-value";
  }

  /** Asks for a schema. Only a registry that says that it has none rejects the record. */
  Registered fetch(SchemaId id) {
    JsonNode reply =
        schemaOf(id.isGuid() ? get("/schemas/guids/" + id.text()) : byNumber(id), id.unknown());
    List<String> texts = new ArrayList<>();
    addWithReferences(reply, new HashSet<>(), texts);
    return new Registered(reply.path("schemaType").asText("AVRO"), texts);
  }

  /**
   * Each context of a registry counts its own ids, and the subject chooses among them. A producer
   * need not name its subject after the topic, though.
   */
  private Answer byNumber(SchemaId id) {
    String path = "/schemas/ids/" + id.text();
    Answer answer = get(path + "?subject=" + encode(subject));
    return OTHER_SUBJECT.contains(answer.status()) ? get(path) : answer;
  }

  private void addWithReferences(JsonNode reply, Set<String> seen, List<String> texts) {
    Matcher context = CONTEXT.matcher(reply.path("subject").asText());
    for (JsonNode reference : reply.path("references")) {
      String name = reference.path("subject").asText();
      if (context.lookingAt() && !CONTEXT.matcher(name).lookingAt()) {
        name = context.group() + name;
      }
      // Records that were written with a version outlive its soft deletion.
      String path =
          "/subjects/%s/versions/%s?deleted=true"
              .formatted(encode(name), reference.path("version").asInt());
      if (seen.size() == MAX_REFERENCES) {
        throw BadMessageException.pastLimit("the schema", "schema references", MAX_REFERENCES);
      }
      if (seen.add(path)) {
        String unknown = "the schema registry does not know the subject " + Excerpt.of(name);
        addWithReferences(schemaOf(get(path), unknown), seen, texts);
      }
    }
    texts.add(reply.path("schema").asText());
    if (texts.stream().mapToInt(String::length).sum() > AvroSchemas.MAX_LENGTH) {
      throw BadMessageException.pastLimit("the schema", "schema length", AvroSchemas.MAX_LENGTH);
    }
  }

  private static String encode(String name) {
    return URLEncoder.encode(name, UTF_8).replace("+", "%20");
  }

  private JsonNode schemaOf(Answer answer, String unknown) {
    int status = answer.status();
    if (status == 200 && answer.body().path("schema").isTextual()) {
      return answer.body();
    } else if (status == 404 && NOT_FOUND.contains(answer.body().path("error_code").asInt())) {
      throw BadMessageException.malformed(unknown);
    } else if (status == 401 || status == 403) {
      throw unavailable(
          "refuses the login (HTTP %s); check the user and password in --schema-registry"
              .formatted(status));
    }
    throw unavailable(
        "gives no schema (HTTP %s)%s"
            .formatted(status, status < 500 ? "; check --schema-registry" : ""));
  }

  private Answer get(String path) {
    try {
      HttpURLConnection request =
          (HttpURLConnection) URI.create(base + path).toURL().openConnection();
      request.setConnectTimeout((int) TIMEOUT.toMillis());
      request.setReadTimeout((int) TIMEOUT.toMillis());
      request.setInstanceFollowRedirects(false);
      request.setRequestProperty(
          "Accept", "application/vnd.schemaregistry.v1+json, application/json");
      if (credentials != null) {
        request.setRequestProperty(
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
      }
      try {
        int status = request.getResponseCode();
        return new Answer(
            status, body(status < 400 ? request.getInputStream() : request.getErrorStream()));
      } finally {
        request.disconnect();
      }
    } catch (SSLException e) {
      throw unavailable("fails the TLS handshake: " + e.getMessage());
    } catch (IOException e) {
      throw unavailable("cannot be reached");
    }
  }

  /** The reply as JSON; a missing node if it is none, as a proxy's error page. */
  private static JsonNode body(@Nullable InputStream in) throws IOException {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[8192];
    for (int count; in != null && (count = in.read(buffer)) >= 0; ) {
      bytes.write(buffer, 0, count);
      if (bytes.size() > MAX_REPLY_BYTES) {
        throw BadMessageException.pastLimit("the schema", "schema length", AvroSchemas.MAX_LENGTH);
      } else if (System.nanoTime() - deadline > 0) {
        throw new SocketTimeoutException();
      }
    }
    try {
      return JSON.readTree(bytes.toByteArray());
    } catch (JsonProcessingException e) {
      return MissingNode.getInstance();
    }
  }

  private RegistryUnavailableException unavailable(String cause) {
    return new RegistryUnavailableException("the schema registry at " + base + " " + cause);
  }
}
