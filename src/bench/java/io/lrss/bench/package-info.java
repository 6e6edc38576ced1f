/** The benchmarks behind every speed figure. They are not in the job jar. Internal. */
package io.lrss.bench;
