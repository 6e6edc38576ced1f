package io.lrss.network.sensor;

import io.lrss.network.GraphResult;
import io.lrss.network.Step;
import io.lrss.network.quantity.Quantity;
import io.lrss.network.quantity.QuantitySettings;
import io.lrss.network.state.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A network's sensors, by ascending id, and the events of their lives. The lists that it hands out
 * are replaced only when they change, so that a user can tell by identity.
 */
public final class SensorTable {
  /** What can happen to a sensor. Listeners hear of it in the order in which they were added. */
  public enum Event {
    /** It has sent its first value. */
    JOIN,
    /** It has another unit or kind of quantity, so what was learned of its values is void. */
    RESTART,
    /** It has a new id, and perhaps a new index. */
    RENAME,
    /** It is about to be forgotten, and still has its slot. */
    RETIRE,
    /** A person says that it is right from now on. Its incidents have resolved; learn it anew. */
    ACCEPT,
    /** A person says that it was never wrong. Its incidents have resolved; trust those readings. */
    DISMISS
  }

  private final SlidingWindow window;
  private final QuantitySettings quantities;
  private final Map<String, Sensor> byId = new TreeMap<>();
  private final List<@Nullable Sensor> bySlot = new ArrayList<>();
  private final Map<Event, List<Consumer<Sensor>>> listeners = new EnumMap<>(Event.class);

  /** Restarted on loading, and not yet announced. */
  private final List<Sensor> restarted = new ArrayList<>();

  private int nextSerial;

  private List<Sensor> named = List.of();
  private List<Sensor> joined = List.of();
  private List<String> ids = List.of();
  private List<GraphResult.Node> nodes = List.of();

  /** The names in the latest step and their sensors: most steps repeat them. */
  private @Nullable List<String> matchedNames;

  private List<Sensor> matched = List.of();

  /** A table with no sensor, whose window will hold so many steps. */
  public SensorTable(int steps, QuantitySettings quantities) {
    this.quantities = quantities;
    window = new SlidingWindow(steps);
  }

  public SlidingWindow window() {
    return window;
  }

  /** Every sensor, including those that have only ever sent "no reading". */
  public List<Sensor> named() {
    return named;
  }

  /** The sensors that have sent a value. */
  public List<Sensor> joined() {
    return joined;
  }

  /** The ids of {@link #joined()}. */
  public List<String> ids() {
    return ids;
  }

  /** The ids and present statuses of {@link #joined()}. */
  public List<GraphResult.Node> nodes() {
    boolean current = nodes.size() == joined.size();
    for (int i = 0; current && i < joined.size(); i++) {
      current = nodes.get(i).status() == joined.get(i).status();
    }
    if (!current) {
      nodes = joined.stream().map(s -> new GraphResult.Node(s.id, s.status())).toList();
    }
    return nodes;
  }

  public @Nullable Sensor byId(String id) {
    return byId.get(id);
  }

  /** The sensor in a stored slot. For {@link Sensor#NONE}, that is a blank one that has retired. */
  public Sensor bySlot(int slot) {
    return slot == Sensor.NONE
        ? new Sensor("", Quantity.ANY, window)
        : Objects.requireNonNull(bySlot.get(slot));
  }

  /** Adds a listener. */
  public void on(Event event, Consumer<Sensor> listener) {
    listeners.computeIfAbsent(event, unused -> new ArrayList<>()).add(listener);
  }

  /** Tells the listeners. */
  public void announce(Event event, Sensor sensor) {
    listeners.getOrDefault(event, List.of()).forEach(listener -> listener.accept(sensor));
  }

  /** Takes the window's oldest step out of every series. */
  public void dropOldest() {
    long dropped = window.dropOldest();
    for (Sensor sensor : joined) {
      sensor.series().drop(dropped);
    }
  }

  /** Finds the sensor of each of a step's names, and adds those that are new. */
  public void name(Step step) {
    List<String> names = step.sensors();
    if (names.equals(matchedNames)) {
      return;
    }
    Map<String, Sensor> byAlias = new HashMap<>();
    for (Sensor sensor : named) {
      if (sensor.alias != null) {
        sensor.alias = names.contains(sensor.id) ? null : sensor.alias;
        byAlias.put(sensor.alias, sensor);
      }
    }
    matched = new ArrayList<>(names.size());
    int free = 0;
    for (String name : names) {
      Sensor sensor = byId.getOrDefault(name, byAlias.get(name));
      if (sensor == null) {
        sensor = new Sensor(name, quantities.of(name), window);
        sensor.serial = nextSerial++;
        while (free < bySlot.size() && bySlot.get(free) != null) {
          free++;
        }
        sensor.slot = free;
        add(sensor);
      }
      matched.add(sensor);
    }
    if (byId.size() != named.size()) {
      reindex();
    }
    matchedNames = List.copyOf(names);
  }

  private void add(Sensor sensor) {
    while (bySlot.size() <= sensor.slot) {
      bySlot.add(null);
    }
    bySlot.set(sensor.slot, sensor);
    byId.put(sensor.id, sensor);
  }

  /**
   * Appends a step to the window, and hands each sensor its reading.
   *
   * @param joinAt the first step to output a sensor for, if this is its first value
   */
  public void take(Step step, long joinAt) {
    name(step);
    window.add(step.time(), step.skipped() > 0);
    List<Sensor> newcomers = new ArrayList<>(0);
    for (int i = 0; i < matched.size(); i++) {
      Sensor sensor = matched.get(i);
      sensor.take(step.values()[i], joinAt);
      if (sensor.index == Sensor.NONE && sensor.hasJoined()) {
        newcomers.add(sensor);
      }
    }
    if (!newcomers.isEmpty()) {
      reindex();
      newcomers.forEach(sensor -> announce(Event.JOIN, sensor));
    }
  }

  /** Forgets the sensors that are no longer wanted. */
  public void retireIf(Predicate<Sensor> unwanted) {
    for (Sensor sensor : named) {
      if (unwanted.test(sensor)) {
        announce(Event.RETIRE, sensor);
        byId.remove(sensor.id);
        bySlot.set(sensor.slot, null);
        sensor.slot = Sensor.NONE;
        sensor.index = Sensor.NONE;
      }
    }
    if (byId.size() != named.size()) {
      reindex();
    }
  }

  /**
   * Gives a sensor an id that no other has. Until a reading comes under that id, those under the
   * old one are still its own, so that a rename need not be timed to the step.
   */
  public void rename(Sensor sensor, String id) {
    byId.remove(sensor.id);
    sensor.alias = sensor.alias == null ? sensor.id : sensor.alias;
    sensor.id = id;
    byId.put(id, sensor);
    reindex();
    announce(Event.RENAME, sensor);
    Quantity quantity = quantities.of(id);
    if (quantity.kind() == sensor.quantity().kind()) {
      sensor.converter().setRange(quantity);
    } else {
      restart(List.of(sensor));
    }
  }

  /**
   * Forgets the values of sensors, whose steps must all have been output, and tells the listeners.
   */
  public void restart(List<Sensor> sensors) {
    sensors.forEach(this::restart);
    sensors.forEach(sensor -> announce(Event.RESTART, sensor));
  }

  /** The stored columns keep its old readings under its old serial number. */
  private void restart(Sensor sensor) {
    sensor.serial = nextSerial++;
    sensor.restart(quantities.of(sensor.id));
  }

  private void reindex() {
    matchedNames = null;
    named = List.copyOf(byId.values());
    joined = named.stream().filter(Sensor::hasJoined).toList();
    for (int i = 0; i < joined.size(); i++) {
      joined.get(i).index = i;
    }
    List<String> current = joined.stream().map(Sensor::id).toList();
    if (!current.equals(ids)) {
      // A copy of this copy is the list itself, so those who keep one compare it at no cost.
      ids = List.copyOf(current);
      nodes = List.of();
    }
  }

  /** Saves or loads the window and the sensors, apart from what is in their {@link Columns}. */
  public void store(Section head) {
    window.store(head.section("window"));
    Section state = head.section("sensors");
    nextSerial = state.field("nextSerial", nextSerial);
    Section[] sections = state.sections("sensors", named.size());
    for (int i = 0; i < sections.length; i++) {
      if (state.isLoading()) {
        load(sections[i]);
      } else {
        sections[i].field("id", named.get(i).id);
        sections[i].field("quantity", named.get(i).quantity().kind());
        named.get(i).store(sections[i]);
      }
    }
    List<Sensor> unannounced =
        references(state, "restarted", state.isLoading() ? List.of() : restarted);
    if (state.isLoading()) {
      restarted.addAll(unannounced);
      reindex();
    }
  }

  private void load(Section state) {
    String id = state.field("id", "");
    Sensor sensor = new Sensor(id, quantities.of(id), window);
    sensor.store(state);
    add(sensor);
    if (state.field("quantity", Quantity.Kind.LEVEL) != sensor.quantity().kind()) {
      restart(sensor);
      restarted.add(sensor);
    }
  }

  /**
   * Announces the loaded sensors that the settings now give another kind of quantity. That may end
   * their incidents, so it waits until there is somewhere to send messages.
   */
  public void announceRestarts() {
    restarted.stream()
        .filter(sensor -> !sensor.isRetired())
        .forEach(sensor -> announce(Event.RESTART, sensor));
    restarted.clear();
  }

  /** Saves or loads a reference to a sensor. Any will do as the one to load over. */
  public Sensor reference(Section state, String name, Sensor sensor) {
    int slot = state.field(name, sensor.slot);
    return state.isLoading() ? bySlot(slot) : sensor;
  }

  /** The same for several. Loading gives a new list, which may be changed. */
  public List<Sensor> references(Section state, String name, List<Sensor> sensors) {
    int[] slots = new int[sensors.size()];
    Arrays.setAll(slots, k -> sensors.get(k).slot);
    int[] stored = state.field(name, slots);
    if (!state.isLoading()) {
      return sensors;
    }
    List<Sensor> loaded = new ArrayList<>(stored.length);
    for (int slot : stored) {
      loaded.add(bySlot(slot));
    }
    return loaded;
  }
}
