package io.lrss.format.message;

import static io.lrss.format.message.MemberRole.CONTAINER;
import static io.lrss.format.message.MemberRole.DEVICE;
import static io.lrss.format.message.MemberRole.DIAGNOSTIC;
import static io.lrss.format.message.MemberRole.IDENTIFIER;
import static io.lrss.format.message.MemberRole.METADATA;
import static io.lrss.format.message.MemberRole.NETWORK;
import static io.lrss.format.message.MemberRole.POSSIBLE_TIME;
import static io.lrss.format.message.MemberRole.PROPERTY;
import static io.lrss.format.message.MemberRole.QUANTITY;
import static io.lrss.format.message.MemberRole.SENSOR;
import static io.lrss.format.message.MemberRole.TIME;
import static io.lrss.format.message.MemberRole.UNIT;
import static io.lrss.format.message.MemberRole.VALUE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.lrss.format.Excerpt;
import io.lrss.format.message.Members.Member;
import io.lrss.network.Limits;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Finds the values in one message of any shape. Paths say where things are, and where there is no
 * path the members' names do. A value takes its time and device from the objects around it.
 */
final class TreeWalker {
  private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d:\\d\\d.*");

  private final TreeSettings settings;
  private final ReadingCollector readings;
  private final DecodeListener listener;
  private final Function<JsonNode, FlagMembers> flagsOf;
  private final List<Envelopes.Layer> layers;
  private final Envelopes.Layer content;
  private final List<Value> values = new ArrayList<>();
  private final Set<String> leftOut = new LinkedHashSet<>();

  /** A value that was found, NaN for "no reading". Its field is empty if it needs no name. */
  record Value(Scope scope, String field, double number) {}

  TreeWalker(
      TreeSettings settings,
      ReadingCollector readings,
      List<Envelopes.Layer> layers,
      Function<JsonNode, FlagMembers> flagsOf) {
    this.settings = settings;
    this.flagsOf = flagsOf;
    this.readings = readings;
    listener = readings.listener();
    this.layers = layers;
    content = layers.get(layers.size() - 1);
  }

  List<Value> walk() {
    JsonNode message = content.content();
    Scope scope = new Scope(message, content.path());
    scope.time = content.time().isNumber() ? content.time() : null;
    Product product = Product.of(message);
    if (product != null) {
      scope.network = first(product.network, "--network-path").asText(null);
      scope.device = first(product.sensor, "--sensor-path").asText(null);
      scope.exactId = product.exactId(message);
      JsonNode time = first(product.time, "--time-path");
      scope.time = time.isMissingNode() ? scope.time : time;
      scope.settled = true;
    }
    for (MessagePath path : settings.values()) {
      follow(path, scope);
    }
    if (settings.values().isEmpty() && product != null) {
      JsonNode payload = Envelopes.embedded(first(product.values, "--value-path"));
      product.requireReading(message, payload);
      visit(payload, scope, false);
    } else if (settings.values().isEmpty()) {
      visit(message, scope, false);
    }
    return values;
  }

  /** The numbers that were passed over for their names. */
  Set<String> leftOut() {
    return leftOut;
  }

  private JsonNode first(List<MessagePath> candidates, String flag) {
    for (MessagePath path : candidates) {
      JsonNode node = path.resolve(content.content(), List.of());
      if (node.isContainerNode() || !node.asText("").isEmpty()) {
        listener.found(
            flag, content.path().isEmpty() ? path.text() : content.path() + "." + path.text());
        return node;
      }
    }
    return MissingNode.getInstance();
  }

  /** A path may start at the message, or inside any of its wrappers. */
  private void follow(MessagePath path, Scope scope) {
    Scope start = scope.copy();
    start.prefix = settings.values().size() > 1 ? path.lastMember() : "";
    for (Envelopes.Layer layer : layers) {
      JsonNode root = layer.content();
      MessagePath steps = root.has(path.text()) ? MessagePath.ofMember(path.text()) : path;
      if (root.has(
          MessagePath.member(
              steps.segments(), MessagePath.partsOfMember(root, steps.segments())))) {
        start.path = layer.path();
        follow(root, steps.segments(), start);
        return;
      }
    }
  }

  private void follow(JsonNode node, List<MessagePath.Segment> rest, Scope scope) {
    if (rest.isEmpty()) {
      visit(Envelopes.embedded(node), scope, true);
      return;
    }
    MessagePath.Segment next = rest.get(0);
    int parts = MessagePath.partsOfMember(node, rest);
    String member = MessagePath.member(rest, parts);
    rest = rest.subList(parts, rest.size());
    if (next.member() != null && node.has(member)) {
      // What a wrapper says of time and source is about the wrapper.
      boolean isWrapper =
          layers.stream()
              .limit(layers.size() - 1L)
              .anyMatch(layer -> layer.path().equals(scope.path));
      Scope inner = isWrapper ? scope : enter(node, members(node, scope), scope);
      follow(node.get(member), rest, inner.member(member));
    } else if (next.member() == null && next.index() >= 0) {
      follow(node.path(next.index()), rest, scope);
    } else if (next.member() == null && node.isArray()) {
      for (int i = 0; i < node.size(); i++) {
        follow(node.get(i), rest, element(node.get(i), i, scope));
      }
    }
  }

  /** Takes every value in a node; {@code asked} says that a path leads straight to it. */
  private void visit(JsonNode node, Scope scope, boolean asked) {
    if (node.isObject()) {
      Members members = members(node, scope);
      Scope inner = enter(node, members, scope);
      members.all().forEach(member -> visit(member, inner));
    } else if (node.isArray()
        && node.size() == 2
        && scope.path.endsWith("[]")
        && Members.isTime(node.get(0))) {
      Scope pair = scope.copy();
      pair.time = node.get(0);
      visit(node.get(1), pair, asked);
    } else if (node.isArray()) {
      if (readings.isSampling() && node.size() > 1 && settings.sensor().isEmpty()) {
        noteIfLabelled(node, scope);
      }
      for (int i = 0; i < node.size(); i++) {
        visit(node.get(i), element(node.get(i), i, scope), asked);
      }
    } else {
      add(node, scope, asked);
    }
  }

  private void visit(Member member, Scope scope) {
    MemberRole role = member.role();
    String name = member.name();
    JsonNode node = member.value();
    if (settings.namesSomething(name)
        || scope.flags.isFlag(name)
        || (role == TIME && node.isContainerNode())) {
      return;
    }
    boolean unnamed =
        role == VALUE
            || (node.isContainerNode()
                && (role == CONTAINER || role == DEVICE || role == SENSOR || role == METADATA));
    if (node.isValueNode() && Json.value(node).isEmpty()) {
      noteIfUnread(member, scope);
      return;
    }
    boolean asked = settings.fields().contains(name);
    boolean isReading = role.mayHoldReadings() || (unnamed && role != METADATA);
    if (isReading || asked || (role == METADATA && isListOfValues(node))) {
      Scope inner = scope.member(name);
      inner.unit = role == VALUE ? scope.unit : null;
      inner.prefix = unnamed ? scope.prefix : Scope.join(scope.prefix, name);
      visit(node, inner, asked);
    } else if (node.isNumber() && (role == DIAGNOSTIC || role == PROPERTY)) {
      leftOut.add(name);
    } else if (role == METADATA && node.valueStream().anyMatch(JsonNode::isObject)) {
      readings.explainNoValue(
          Excerpt.of(name)
              + " is taken to describe the message, unless --value-path leads into it");
    }
  }

  private void noteIfUnread(Member member, Scope scope) {
    boolean isColumn = member.role() == MemberRole.OTHER || member.role() == VALUE;
    if (isColumn && Json.isWrittenAmount(member.value())) {
      String cause =
          "%s is not read, because %s is text and no number. Send amounts with a decimal point and without a unit"
              .formatted(Excerpt.of(member.name()), Json.show(member.value()));
      readings.note("amount", () -> cause);
      readings.explainNoValue(cause);
    } else if (isColumn
        && scope.path.equals(content.path())
        && RowTypes.mayBeDecimal(member.name(), member.value().asText(), content.isRow())) {
      String cause =
          Excerpt.of(member.name())
              + " looks like a decimal in Base64, which cannot be read without its schema."
              + " Set decimal.handling.mode=double in Debezium, or decimal.format=NUMERIC in the JSON converter";
      readings.note("decimal", () -> cause);
      readings.explainNoValue(cause);
    }
  }

  /** PLC gateways call their readings "tags". */
  private static boolean isListOfValues(JsonNode node) {
    return node.isArray() && new Members(node.path(0)).find(VALUE) != null;
  }

  private void add(JsonNode node, Scope scope, boolean asked) {
    OptionalDouble number = Json.value(node);
    String field = scope.prefix;
    if (number.isEmpty()
        || !settings.keeps(field)
        || (!asked && !field.isEmpty() && Json.isCode(node))) {
      return;
    }
    String name = field.isEmpty() && scope.device != null ? scope.device : field;
    if (!asked
        && settings.fields().isEmpty()
        && MemberRole.of(name.substring(name.lastIndexOf('/') + 1)) == DIAGNOSTIC) {
      leftOut.add(name);
      return;
    }
    if (!scope.settled && settings.values().isEmpty()) {
      listener.found("--value-path", scope.path);
    }
    readings.countFound();
    Scope kept = scope.copy();
    kept.path = ""; // The paths of many deep values would outweigh the message.
    values.add(new Value(kept, field, scope.bad ? Double.NaN : number.getAsDouble()));
  }

  /** An element that nothing tells from its neighbours is named by its index. */
  private Scope element(JsonNode node, int index, Scope array) {
    Scope scope = array.element(index);
    Members members = new Members(node);
    boolean distinct =
        settings.iterates()
            || (node.isArray() && Members.isTime(node.path(0)))
            || members.find(TIME, POSSIBLE_TIME, DEVICE, SENSOR, IDENTIFIER, QUANTITY) != null
            || Alias.numberOf(node, members) != null
            || members.all().stream().anyMatch(member -> settings.namesSomething(member.name()));
    if (!distinct) {
      scope.prefix = Scope.join(scope.prefix, Integer.toString(index));
    }
    return scope;
  }

  /** Elements that are named by position change their names when one of them drops out. */
  private void noteIfLabelled(JsonNode array, Scope scope) {
    Scope first = element(array.get(0), 0, scope);
    if (first.prefix.equals(scope.prefix)) {
      return;
    }
    for (Member label : new Members(array.get(0)).all()) {
      JsonNode next = array.get(1).path(label.name());
      if (label.value().isTextual()
          && next.isTextual()
          && !next.equals(label.value())
          && Json.value(next).isEmpty()
          && !FlagMembers.mayBeOne(label.name())) {
        String cure = scope.naming.withPart(label.path(first.path), "").flagWithParts();
        readings.note(
            "position",
            () ->
                "the elements of %s are named by position, which changes when one drops out. If %s tells them apart, set %s"
                    .formatted(Excerpt.of(scope.path), Excerpt.of(label.name()), cure));
        return;
      }
    }
  }

  /** The id of a database row or of a CloudEvent is new in every message. */
  private Members members(JsonNode object, Scope scope) {
    boolean isRow = content.isRow() && scope.path.equals(content.path());
    JsonNode id = isRow ? object.path("id") : MissingNode.getInstance();
    return new Members(
        object, id.isNumber() || Members.isUuid(id.asText()) || object.has("specversion"));
  }

  /** The scope inside an object. */
  private Scope enter(JsonNode object, Members members, Scope outer) {
    Scope scope = outer.copy();
    scope.object = object;
    scope.outerFlags = outer.flags;
    scope.flags = flagsOf.apply(object);
    Member value = members.find(VALUE);
    if (value != null) {
      nameValue(object, members, scope);
    }
    Member unit = members.find(UNIT);
    scope.unit =
        value == null || unit == null
            ? null
            : Excerpt.plain(unit.value().asText(), Limits.NAME_LENGTH);
    if (scope.settled) {
      return scope;
    }
    Member time = members.find(TIME, POSSIBLE_TIME);
    if (time != null && overrules(time, scope)) {
      listener.found("--time-path", time.path(scope.path));
      String text = time.value().asText();
      JsonNode date = object.has("date") ? object.get("date") : object.path("Date");
      scope.time =
          date.isTextual() && TIME_OF_DAY.matcher(text).matches()
              ? TextNode.valueOf(date.asText() + " " + text)
              : time.value();
    }
    Member network = members.find(NETWORK);
    if (network != null) {
      listener.found("--network-path", network.path(scope.path));
      scope.network = network.value().asText();
    }
    nameDevice(members, scope, outer.object);
    return scope;
  }

  /** Adds what an object's value measures to the prefix. */
  private void nameValue(JsonNode object, Members members, Scope scope) {
    Member quantity = members.find(QUANTITY);
    String number = scope.path.endsWith("[]") ? Alias.numberOf(object, members) : null;
    if (number != null && settings.namesSomething("alias")) {
      return; // The user's path names the sensor by its alias, which is in every message.
    }
    boolean named = quantity != null && (number == null || !Alias.isDataType(quantity));
    if (quantity != null && named && !settings.namesSomething(quantity.name())) {
      scope.prefix = Scope.join(scope.prefix, quantity.value().asText());
    } else if (number != null && !named) {
      scope.prefix = Scope.join(scope.prefix, "alias" + number);
    }
    if (number != null && (quantity == null || !settings.namesSomething(quantity.name()))) {
      scope.alias = new Alias("#" + number, scope.prefix.length(), named);
    }
  }

  private void nameDevice(Members members, Scope scope, JsonNode parent) {
    JsonNode object = scope.object;
    if (readings.isSampling()) {
      scope.naming = scope.naming.withLabels(object, scope.path);
    }
    if (scope.device == null
        && object.path("src").isTextual()
        && !object.get("src").asText().isBlank()) {
      scope.source = object.get("src").textValue();
      scope.addressed = object.has("dst");
      if (scope.addressed) {
        listener.found(Naming.BY_PATH, MessagePath.append(scope.path, "src"));
      }
    }
    for (Member name : deviceNames(members, scope)) {
      String text = name.value().asText();
      if (text.equals(scope.device)) {
        continue;
      }
      if (scope.device == null && name.name().equals("id") && name.value().isNumber()) {
        scope.numbered = true;
        scope.slot =
            scope.prefix.endsWith(":" + text)
                || (scope.addressed && !scope.prefix.isEmpty() && !scope.path.endsWith("[]"));
      } else if (scope.device == null
          && name.role() == IDENTIFIER
          && !scope.prefix.isEmpty()
          && settings.sensor().isEmpty()
          && !scope.path.endsWith("[]")) {
        scope.alias = Alias.ofProbe(scope.prefix, name, parent);
      }
      if (!scope.slot || scope.source == null) {
        listener.found(Naming.BY_PATH, name.path(scope.path));
      }
      scope.device = Scope.join(scope.device, text);
      if (readings.isSampling()) {
        scope.naming = scope.naming.withPart(name.path(scope.path), text);
      }
    }
  }

  /** A guess, such as a meter's "TotalStartTime", yields to the time of the message around it. */
  private boolean overrules(Member time, Scope scope) {
    return scope.time == null
        || scope.time.equals(content.time())
        || scope.path.endsWith("[]")
        || time.role().lists(time.name());
  }

  private List<Member> deviceNames(Members members, Scope scope) {
    List<Member> names = new ArrayList<>(2);
    for (MemberRole role : List.of(DEVICE, SENSOR)) {
      Member name = members.find(role);
      if (name != null) {
        names.add(name);
      }
    }
    boolean inArray = scope.path.endsWith("[]");
    if (!names.isEmpty() || (scope.device != null && !inArray)) {
      return names;
    }
    Member name = members.find(IDENTIFIER, QUANTITY);
    boolean namesDevice =
        name != null
            && (name.role() == IDENTIFIER
                || (members.find(VALUE) == null
                    && (inArray || name.name().equalsIgnoreCase("name"))));
    return name != null && namesDevice ? List.of(name) : List.of();
  }
}
