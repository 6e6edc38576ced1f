package io.lrss.network.sensor;

import io.lrss.network.state.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one detector knows of each sensor, hung on its slot. It is made when first asked for,
 * follows the sensor through a rename, and goes when the sensor retires.
 */
public final class PerSensor<T> {
  private final SensorTable table;
  private final Function<Sensor, T> blank;
  private final List<@Nullable T> bySlot = new ArrayList<>();
  private List<T> all = List.of();
  private @Nullable List<Sensor> allOf;

  /** For an owner that needs no word of a retirement. */
  public PerSensor(SensorTable table, Function<Sensor, T> blank) {
    this(table, blank, state -> {});
  }

  /** With what to do to a sensor's state just before the sensor retires. */
  public PerSensor(SensorTable table, Function<Sensor, T> blank, Consumer<T> onRetire) {
    this.table = table;
    this.blank = blank;
    table.on(
        SensorTable.Event.RETIRE,
        sensor -> {
          onRetire.accept(of(sensor));
          discard(sensor);
        });
  }

  /** A sensor's state. A retired one gets a new blank each time. */
  public T of(Sensor sensor) {
    T state = find(sensor);
    if (state == null) {
      state = blank.apply(sensor);
      set(sensor, state);
    }
    return state;
  }

  /**
   * That of each of {@link SensorTable#joined()}, so {@link Sensor#index()} is its place here too.
   */
  @SuppressWarnings("ReferenceEquality") // The table hands out a new list only when it changes.
  public List<T> all() {
    if (allOf != table.joined()) {
      all = table.joined().stream().map(this::of).toList();
      allOf = table.joined();
    }
    return all;
  }

  /** Forgets a sensor's state, so that it starts blank. */
  public void discard(Sensor sensor) {
    set(sensor, null);
  }

  private @Nullable T find(Sensor sensor) {
    return sensor.isRetired() || sensor.slot >= bySlot.size() ? null : bySlot.get(sensor.slot);
  }

  private void set(Sensor sensor, @Nullable T state) {
    while (bySlot.size() <= sensor.slot) {
      bySlot.add(null);
    }
    if (!sensor.isRetired()) {
      bySlot.set(sensor.slot, state);
      allOf = null;
    }
  }

  /** Saves or loads each sensor's fields, in a list that this section calls {@code sensors}. */
  public void store(Section state, BiConsumer<T, Section> fields) {
    List<Sensor> sensors = table.named().stream().filter(sensor -> find(sensor) != null).toList();
    Section[] sections = state.sections("sensors", sensors.size());
    for (int i = 0; i < sections.length; i++) {
      int slot = sections[i].field("slot", state.isLoading() ? Sensor.NONE : sensors.get(i).slot);
      fields.accept(of(table.bySlot(slot)), sections[i]);
    }
  }

  /** Saves or loads references to the states of sensors, some of which may have retired. */
  public List<T> references(
      Section state, String name, List<T> states, Function<T, Sensor> sensorOf) {
    List<Sensor> sensors = new ArrayList<>(states.size());
    states.forEach(own -> sensors.add(sensorOf.apply(own)));
    List<T> passed = new ArrayList<>(states.size());
    List<Sensor> stored = table.references(state, name, sensors);
    if (state.isLoading()) {
      stored.forEach(sensor -> passed.add(of(sensor)));
    }
    return state.isLoading() ? passed : states;
  }
}
