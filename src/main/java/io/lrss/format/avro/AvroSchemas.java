package io.lrss.format.avro;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.lrss.format.BadMessageException;
import io.lrss.format.Excerpt;
import io.lrss.network.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Parses schemas within limits. */
public final class AvroSchemas {
  /** The text of a schema may have this many characters. */
  static final int MAX_LENGTH = 1 << 20;

  /** A field takes three levels of JSON, or four in a union. */
  private static final int MAX_JSON_DEPTH = 4 * Limits.JSON_DEPTH;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(MAX_JSON_DEPTH).build())
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  private AvroSchemas() {}

  /** Returns the text, or throws an {@link IllegalArgumentException} that says what is wrong. */
  public static String check(String text) {
    parse(List.of(text));
    return text;
  }

  /** As {@link #parse(List)}, for the schema of a record, which is rejected if that fails. */
  static Schema parse(List<String> texts, String what) {
    try {
      return parse(texts);
    } catch (IllegalArgumentException e) {
      throw e.getCause() instanceof StreamConstraintsException
          ? BadMessageException.pastLimit(what, "schema depth", MAX_JSON_DEPTH)
          : BadMessageException.malformed(what + " " + e.getMessage());
    }
  }

  /** The last of some schemas, which may name the types of those before it. */
  static Schema parse(List<String> texts) {
    Schema.Parser parser =
        new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    try {
      List<Schema> schemas = new ArrayList<>();
      for (String text : texts) {
        if (text.length() > MAX_LENGTH) {
          throw new IOException("it is past the limit on schema length, " + MAX_LENGTH);
        }
        try (JsonParser nesting = JSON.createParser(text)) {
          nesting.nextToken();
          nesting.skipChildren();
        }
        schemas.add(parser.parse(text));
      }
      return schemas.get(schemas.size() - 1);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // Avro resolves names by recursion, which a long chain of types can exhaust.
      throw new IllegalArgumentException(
          "is not an Avro schema: "
              + Excerpt.plain(String.valueOf(e.getMessage()).lines().findFirst().orElse(""), 200),
          e);
    }
  }
}
