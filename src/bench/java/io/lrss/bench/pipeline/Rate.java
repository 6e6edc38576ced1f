package io.lrss.bench.pipeline;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;

/**
 * Windows per second of the clock, and per second of CPU of the whole process.
 *
 * @param brokerShare the part of that CPU which the broker spent on requests
 * @param runtimeShare the part outside Java's threads: the garbage collector and the JIT compiler
 */
record Rate(double perSecond, double perCpuSecond, double brokerShare, double runtimeShare) {
  /** A count of windows at one moment. Times are in nanoseconds. */
  record Mark(long windows, long clock, long cpu, long brokerCpu, long threadsCpu) {
    static Mark at(long windows) {
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      long broker = 0;
      long all = 0;
      for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
        if (thread != null) {
          long own = Math.max(0, threads.getThreadCpuTime(thread.getThreadId()));
          all += own;
          broker += thread.getThreadName().startsWith("data-plane-") ? own : 0;
        }
      }
      long cpu = ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
      return new Mark(windows, System.nanoTime(), cpu, broker, all);
    }

    Rate until(Mark end) {
      double done = 1e9 * (double) (end.windows - windows);
      double spent = (double) Math.max(end.cpu - cpu, 1);
      return new Rate(
          done / (double) (end.clock - clock),
          done / spent,
          (double) (end.brokerCpu - brokerCpu) / spent,
          Math.max(0, Math.min(1, 1 - (double) (end.threadsCpu - threadsCpu) / spent)));
    }
  }
}
