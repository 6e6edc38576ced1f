package io.lrss.settings;

import java.util.List;

/** The job's inputs and its outputs. */
public enum Topic {
  READINGS,
  GRAPHS,
  DENOISED,
  ALERTS,
  REJECTED,
  FAULTS,
  /** What people say of sensors. The job goes on without it where it may not read it. */
  ANNOTATIONS,
  /** Open incidents and answers, for lrss's own commands. The job can do without it, too. */
  STATUS,
  /** Readings from files, which a job without state takes before the live ones. */
  HISTORY;

  /** The topics that hold the job's results. */
  public static final List<Topic> OUTPUTS = List.of(GRAPHS, DENOISED, ALERTS, REJECTED, FAULTS);

  /** Those that it cannot do without. An account from before the faults topic may not use that. */
  public static final List<Topic> REQUIRED_OUTPUTS = List.of(GRAPHS, DENOISED, ALERTS, REJECTED);

  /** Its name after the prefix. */
  public String word() {
    return ValueParsers.spell(this);
  }
}
