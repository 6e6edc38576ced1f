/** Benchmarks of the whole job, with a real broker and cluster in the process. Internal. */
package io.lrss.bench.pipeline;
