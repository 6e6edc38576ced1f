package io.lrss.cli;

import java.io.PrintWriter;

/**
 * Turns the Vector API on from inside. Java's own way, {@code --add-modules}, prints a warning at
 * every start that no option silences; this is how the JDK itself adds a module for an agent.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** It must run before the kernels are first chosen. */
  static void load(PrintWriter err) {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
    } catch (ReflectiveOperationException e) {
      err.println(
          "lrss: solving is slower without the Vector API. If this Java has it, set"
              + " JAVA_OPTS=--add-modules="
              + NAME);
    }
  }
}
