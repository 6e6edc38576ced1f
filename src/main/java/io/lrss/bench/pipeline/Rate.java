package io.lrss.bench.pipeline;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;

/**
 * Windows per second of the clock, and per second of CPU of the whole process: the job, the broker,
 * the garbage collector and the JIT compiler.
 *
 * @param brokerShare the part of that CPU which the broker spent on requests
 */
record Rate(double perSecond, double perCpuSecond, double brokerShare) {
  /** A count of windows at one moment. Times are in nanoseconds. */
  record Mark(long windows, long clock, long cpu, long brokerCpu) {
    static Mark at(long windows) {
      long cpu = ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
      return new Mark(windows, System.nanoTime(), cpu, requestThreadsCpu());
    }

    private static long requestThreadsCpu() {
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      long sum = 0;
      for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
        if (thread != null && thread.getThreadName().startsWith("data-plane-")) {
          sum += Math.max(0, threads.getThreadCpuTime(thread.getThreadId()));
        }
      }
      return sum;
    }

    Rate until(Mark end) {
      double done = 1e9 * (double) (end.windows - windows);
      double spent = (double) Math.max(end.cpu - cpu, 1);
      return new Rate(
          done / (double) (end.clock - clock),
          done / spent,
          (double) (end.brokerCpu - brokerCpu) / spent);
    }
  }
}
