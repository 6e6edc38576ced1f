package io.lrss.network.watch;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The watched sensors, in the order of the readings. They are stored as positions in it. */
final class Roster {
  private List<String> ids = List.of();
  private List<WatchedSensor> sensors = List.of();

  List<WatchedSensor> sensors() {
    return sensors;
  }

  /** Matches by id. One that has left stays behind, blank, wherever it is still referred to. */
  void follow(List<String> newIds) {
    if (ids.equals(newIds)) {
      return;
    }
    Map<String, WatchedSensor> unclaimed = new HashMap<>();
    sensors.forEach(sensor -> unclaimed.put(sensor.id, sensor));
    ids = List.copyOf(newIds);
    sensors = new ArrayList<>(ids.size());
    for (String id : ids) {
      WatchedSensor known = unclaimed.remove(id);
      WatchedSensor sensor = known == null ? new WatchedSensor(id) : known;
      sensor.index = sensors.size();
      sensors.add(sensor);
    }
    for (WatchedSensor gone : unclaimed.values()) {
      gone.index = WatchedSensor.LEFT;
      gone.swings.clear();
      gone.forgetPlace();
      gone.present = new Neighbours();
      gone.reference = new Neighbours();
    }
  }

  static void writeSensor(WatchedSensor sensor, DataOutput out) throws IOException {
    out.writeInt(sensor.index);
  }

  WatchedSensor readSensor(DataInput in) throws IOException {
    int index = in.readInt();
    return index == WatchedSensor.LEFT ? new WatchedSensor("") : sensors.get(index);
  }

  void write(DataOutput out) throws IOException {
    Stored.writeNames(ids, out);
    for (WatchedSensor sensor : sensors) {
      sensor.write(out);
    }
  }

  void read(DataInput in) throws IOException {
    follow(Stored.readNames(in));
    for (WatchedSensor sensor : sensors) {
      sensor.read(in, this);
    }
  }
}
