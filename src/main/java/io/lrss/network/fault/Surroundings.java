package io.lrss.network.fault;

import io.lrss.network.sensor.Sensor;
import java.util.List;

/** What the fault detector needs to know of the graph and its changes. */
interface Surroundings {
  /** The sensors that may help to predict one, nearest first. */
  List<Sensor> candidates(Sensor sensor);

  /** Whether the user's groups allow it. */
  boolean mayCompare(Sensor one, Sensor other);

  /** Whether its readings are another sensor's. */
  boolean isSwapped(Sensor sensor);

  /** Whether a change of topology is known or suspected to explain its readings. */
  boolean isChanged(Sensor sensor);
}
