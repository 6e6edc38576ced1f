package io.lrss.bench;

import java.io.Serializable;
import java.util.function.Supplier;

/** Something to time. It is sent to a JVM of its own, so that no other task shapes its code. */
interface Task extends Serializable {
  /** Sets up, and returns an endless source of operations. Only running one is timed. */
  Supplier<Operation> start();

  /** One timed call, with a result so that it is not optimised away. */
  interface Operation {
    Object run();
  }
}
