package io.lrss.web.history;

/** How a sensor was at one step. Where several apply, the later one is shown. */
enum SensorState {
  ABSENT,
  FINE,
  UNCHECKED,
  FILLED,
  /** Suspect or bad outside any incident, or after one that ended as uncertain. */
  FLAGGED,
  MAINTENANCE,
  CHANGED,
  SILENT,
  STUCK,
  FAULTY;

  /** What an alert of this kind makes of its sensors. One that has only joined is fine. */
  static SensorState of(String kind) {
    return switch (kind) {
      case "topology-change" -> CHANGED;
      case "sensor-silent" -> SILENT;
      case "sensor-stuck" -> STUCK;
      default -> FINE;
    };
  }
}
