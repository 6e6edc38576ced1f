package io.lrss.network.fault;

import io.lrss.network.sensor.Sensor;
import java.util.List;

/** What the fault detector needs to know of the graph and its changes. */
interface Surroundings {
  /** The sensors that may help to predict one, nearest first. */
  List<Sensor> candidates(Sensor sensor);

  /** Whether the user's groups allow it. */
  boolean mayCompare(Sensor one, Sensor other);

  /** Whether it is part of an open change of topology, which explains its readings. */
  boolean isChanged(Sensor sensor);

  /** Whether such a change may explain them. */
  boolean mayHaveChanged(Sensor sensor);

  /** Whether it is far outside its usual range together with sensors elsewhere. */
  boolean isUpset(Sensor sensor);
}
