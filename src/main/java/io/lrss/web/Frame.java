package io.lrss.web;

/** What is held of one moment of a network. Immutable. */
interface Frame {
  /** Milliseconds since 1970. */
  double time();

  Roster roster();

  /** The heap that it takes, without its roster. */
  long bytes();
}
