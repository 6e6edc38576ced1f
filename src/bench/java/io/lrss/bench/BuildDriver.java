package io.lrss.bench;

import io.lrss.network.Origin;
import io.lrss.settings.Settings;
import io.lrss.solver.GlLrss;
import io.lrss.solver.SolverSettings;
import io.lrss.solver.WarmStart;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Times a build of lrss from within its own class loader. So it may use only what every release
 * has, and take and return only the JDK's types.
 */
public final class BuildDriver {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private BuildDriver() {}

  /** The CPU nanoseconds from each JSON reading to its JSON outputs, with default settings. */
  public static long[] wholeSteps(List<byte[]> messages) throws ReflectiveOperationException {
    Class<?> type = pipelineClass();
    Class<?> output = Class.forName(type.getName() + "$Output");
    Object discard =
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {output}, (proxy, method, arguments) -> null);
    Object pipeline =
        type.getConstructor(Settings.class, output).newInstance(Settings.DEFAULTS, discard);
    Method accept = type.getMethod("accept", byte[].class, byte[].class, Origin.class);
    long[] nanos = new long[messages.size()];
    for (int k = 0; k < nanos.length; k++) {
      long start = THREADS.getCurrentThreadCpuTime();
      accept.invoke(pipeline, null, messages.get(k), new Origin("bench", 0, k));
      nanos[k] = THREADS.getCurrentThreadCpuTime() - start;
    }
    return nanos;
  }

  private static Class<?> pipelineClass() throws ClassNotFoundException {
    try {
      return Class.forName("io.lrss.local.DirectPipeline");
    } catch (ClassNotFoundException e) {
      return Class.forName("io.lrss.pipeline.DirectPipeline");
    }
  }

  /** The CPU nanoseconds of the solve of each window in turn, the first from scratch. */
  public static long[] windows(double[][] readings, int steps) {
    DMatrixRMaj all = new DMatrixRMaj(readings);
    GlLrss solver = new GlLrss(SolverSettings.DEFAULTS);
    WarmStart warm = null;
    long[] nanos = new long[all.numCols - steps + 1];
    for (int k = 0; k < nanos.length; k++) {
      DMatrixRMaj window = CommonOps_DDRM.extract(all, 0, all.numRows, k, k + steps);
      long start = THREADS.getCurrentThreadCpuTime();
      warm = solver.solve(window, warm).warmStart().slide(1);
      nanos[k] = THREADS.getCurrentThreadCpuTime() - start;
    }
    return nanos;
  }
}
